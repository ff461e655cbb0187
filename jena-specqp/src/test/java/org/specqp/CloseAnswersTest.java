package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;

/** Worked examples of scoreShare, maxDropped, near rules and sq:binds, and what they cost. */
class CloseAnswersTest {
  private static final String DATA =
      """
      :ada a :singer {| sq:score 1 |} ; :plays :piano ; :year 1999 ; :livesIn :usa ; :born '2000-01-31'^^xsd:date .
      :bo a :vocalist {| sq:score 90 |} ; :plays :piano ; :year 2004 ; :born '2000-03-01T00:00:00'^^xsd:dateTime .
      :cy a :singer {| sq:score 10 |} ; :year '2009'^^xsd:gYear ; :speaks :welsh .
      """;
  private static final String RULES =
      """
      [] sq:from :singer ; sq:to :vocalist ; sq:weight 0.5 .
      [] sq:near :year ; sq:scale 5 .
      [] sq:near :born ; sq:scale 'P30D'^^xsd:dayTimeDuration ; sq:weight 0.9 .
      [] sq:from (_:s :speaks :english) ; sq:to (_:s :livesIn :usa) ; sq:weight 0.8 ; sq:binds true .
      [] sq:from (_:s :speaks :english) ; sq:to () ; sq:weight 0.3 ; sq:binds true .
      """;

  private static DatasetGraph open(Backend backend, double share, int dropped) {
    return backend.open(
        DATA, RULES, Settings.defaults().withScoreShare(share).withMaxDropped(dropped));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ?x a :singer                           | 1    | 0 | cy 1, bo 0.5, ada 0.1
          ?x a :singer                           | 0.01 | 0 | cy 1, ada 0.991, bo 0.5
          ?x a :singer ; :plays :piano           | 0.01 | 0 | ada 1.991, bo 1.5
          ?x a :singer ; :plays :piano           | 0.01 | 1 | ada 1.991, bo 1.5, cy 1
          ?x :year 1999                          | 1    | 0 | ada 1, bo 0.5, cy 0.25
          ?x :born "2000-01-31"^^xsd:date        | 1    | 0 | ada 1, bo 0.45
          :ada :speaks ?x                        | 1    | 0 | english 0.8
          :cy :speaks ?x                         | 1    | 0 | welsh 1, english 0.3
          ?x :speaks :english                    | 1    | 0 | ada 0.8
          ?x :livesIn ?y . ?y :year ?z           | 1    | 1 | ''
          ?x :speaks :welsh . :ada :plays :drums | 1    | 1 | cy 1
          :bo :plays :harp . :ada :plays :drums  | 1    | 2 | ''
          """)
  void everyStoreGivesTheContractsAnswers(
      String patterns, double share, int dropped, String expected) {
    String query = top(patterns, 5).replace("SELECT *", "SELECT ?x ?score");
    for (Backend backend : Backend.values()) {
      assertThat(String.join(", ", lines(open(backend, share, dropped), query)))
          .isEqualTo(expected);
    }
  }

  @Test
  void whyAndTheExplanationShowWhatWasDone() {
    DatasetGraph dataset = open(Backend.BUILT_INDEX, 0.5, 1);
    String query =
        "SELECT (sq:why() AS ?why) { ?x :year 1999 ; :plays :piano . :ada :speaks ?l FILTER(?x = :cy) }";
    assertThat(lines(dataset, query))
        .singleElement()
        .asString()
        .contains(
            "\"dropped\":true",
            "\"near\":\"<http://example.org/year>\"",
            "\"weight\":0.25",
            "2009",
            "\"binds\":true");
    assertThat(explain(dataset, query).toString())
        .contains(
            "scoreShare 0.5, maxDropped 1",
            "may be dropped",
            "or near it, halving at 5",
            "?l = :english if :ada :livesIn :usa");
  }

  @Test
  void aNearRuleReadsNoMoreAmongManyValuesThanAmongFew() {
    List<Long> reads = new ArrayList<>();
    for (int values : List.of(100, 5000)) {
      String data =
          IntStream.range(0, values)
              .mapToObj(n -> ":s%1$d :price %1$d . :shop :price %1$d .".formatted(n))
              .collect(Collectors.joining("\n"));
      DatasetGraph dataset =
          Backend.BUILT_INDEX.open(data, "[] sq:near :price ; sq:scale 9 .", Settings.defaults());
      Datasets.update(dataset, "INSERT DATA { :new :price 50.25 }");
      assertThat(lines(dataset, top("?x :price 50.3", 10)).get(0)).startsWith("new ");
      reads.add(
          explain(dataset, top("?x :price 50.3", 10)).reads()
              + explain(dataset, top(":shop :price 50.3", 1)).reads());
    }
    assertThat(reads.get(1)).isEqualTo(reads.get(0)).isLessThan(60);
  }

  @Test
  void droppingPrunesByBoundsAndRunsNoQueryForEachSubset() {
    String data =
        IntStream.range(0, 3000)
            .mapToObj(
                n ->
                    ":s%d :tag :t%d, :t%d ; :popularity %d ."
                        .formatted(n, n % 12, n % 11, 100_000 / (n + 1)))
            .collect(Collectors.joining("\n"));
    Settings settings =
        Settings.defaults().withSubjectScore(Syntax.NS + "popularity").withMaxDropped(11);
    String star =
        IntStream.range(0, 12)
            .mapToObj(n -> "?x :tag :t" + n + " . ")
            .collect(Collectors.joining());
    Explanation run = explain(Backend.BUILT_INDEX.open(data, "", settings), top(star, 5));
    assertThat(run.isExact()).isTrue();
    assertThat(run.reads()).isLessThan(300);
  }
}
