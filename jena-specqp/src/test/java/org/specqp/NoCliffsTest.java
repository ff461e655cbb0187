package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Syntax;

/** Orders, groups and bounds stop a query early where they can, and change no row. */
class NoCliffsTest extends CountedQueries {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT ?x (MAX(?s) AS ?b) { $ } GROUP BY ?x ORDER BY DESC(?b) LIMIT 10 | s4000 2 | 10 | known by its best answer
          SELECT ?x { $ } GROUP BY ?x ORDER BY DESC(MAX(?s)) OFFSET 5 LIMIT 10 | s3995 | 10 | best answer is made for each (?x)
          SELECT ?x (MAX(?s) AS ?b) { $ } GROUP BY ?x HAVING(?x != :s4000) ORDER BY DESC(?b) LIMIT 3 | s3999 1.99975 | 3 | known by its best
          SELECT ?x (MAX(?s) AS ?b) { $ } GROUP BY ?x HAVING(MAX(?s) > 1.9996) ORDER BY DESC(?b) | s4000 2 | 2 | stops below the score
          SELECT ?x (MIN(-?s) AS ?b) (SAMPLE(?hub) AS ?h) { $ } GROUP BY ?x ORDER BY ?b LIMIT 3 | s4000 -2 hub0 | 3 | known by its best
          SELECT ?x (MAX(sq:score()) AS ?b) { ?x :in ?h . ?h :to ?y } GROUP BY ?x ORDER BY DESC(?b) ?x LIMIT 3 | s4000 2 | 3 | known by its best
          SELECT DISTINCT ?x { $ } ORDER BY DESC(?s) LIMIT 10 | s4000 | 10 | best answer is made for each (?x)
          SELECT (MAX(?s) AS ?b) { $ } | 2 | 1 | only the best answer is aggregated
          SELECT ?x { @ FILTER(?s > 1.999) } | s4000 | 2 | stops below the score
          SELECT ?x { @ FILTER(?s > 2) } ORDER BY DESC(?s) LIMIT 10 | '' | 0 | stops below the score
          SELECT ?x { @ FILTER(1.9992 <= ?s && ?x != :s4000) } ORDER BY ?x | s3999 | 1 | stops below the score
          SELECT ?x { { SELECT ?x (?s * 100 AS ?p) { @ } } FILTER(?p >= 199.92) } | s4000 | 2 | stops below the score
          SELECT (COUNT(*) AS ?n) { ?x :tag :red, :round FILTER(sq:score() = 2) } | 1 | 1 | stops below the score
          SELECT ?x { @ } ORDER BY DESC(?s / 2) LIMIT 10 | s4000 | 10 | follows the score
          SELECT ?x { @ } ORDER BY (1 - ?s) LIMIT 10 | s4000 | 10 | follows the score
          SELECT ?x { @ BIND(FLOOR(?s * 100 - 0.001) AS ?p) } ORDER BY DESC(?p) ?x LIMIT 3 | s3981 | 3 | ties with the last
          SELECT ?x (xsd:integer(sq:score() * 1000) AS ?p) { ?x :tag :red } ORDER BY DESC(?p) LIMIT 3 | s4000 1000 | 3 | follows the score
          SELECT ?x { VALUES ?min { 1.999 } @ FILTER(?s > ?min) } | s4000 | 2 | stops below the score
          SELECT ?x { @ BIND(2 AS ?n) FILTER(?s / ?n > xsd:double('0.9995')) } | s4000 | 2 | stops below the score
          SELECT ?x { BIND(2 AS ?n) @ BIND(?s / ?n AS ?p) } ORDER BY DESC(?p) LIMIT 3 | s4000 | 3 | follows the score
          SELECT ?x { @ } ORDER BY DESC(<http://www.w3.org/2005/xpath-functions#round>(?s, 4)) LIMIT 3 | s4000 | 3 | follows the score
          SELECT ?x (MAX(?s) AS ?b) (SAMPLE(?l) AS ?n) { $ OPTIONAL { ?x rdfs:label ?l } } GROUP BY ?x ORDER BY DESC(?b) LIMIT 3 | s4000 2 - | 3 | known by its best
          SELECT ?x { @ FILTER(STRENDS(STR(?x), '9')) } ORDER BY DESC(?s) LIMIT 3 | s3999 | 3 | reads on until enough pass
          SELECT ?x { @ MINUS { ?x :in :hub0 } } ORDER BY DESC(?s) LIMIT 3 | s3999 | 3 | proved exact
          SELECT ?x { { ?x :popularity ?p } @ } ORDER BY DESC(?s) LIMIT 3 | s4000 | 3 | proved exact
          """)
  void itStopsEarlyAndSaysWhy(String query, String first, int rows, String note) {
    assertCheap(query, first, rows, note);
  }

  @Test
  void aSampleThatTheBestRowLacksIsTakenFromAnother() {
    assertThat(
            lines(
                dataset,
                "SELECT ?h (MAX(?s) AS ?b) (SAMPLE(?k) AS ?n) { ?x :in ?h BIND(sq:score() AS ?s) OPTIONAL { ?x :kind ?k } } GROUP BY ?h ORDER BY DESC(?b) LIMIT 1"))
        .containsExactly("hub0 1 leaf");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$ FILTER NOT EXISTS { ?x :kind ?k }",
        "$ MINUS { ?x :kind ?k }",
        "SELECT ?x (MAX(?t) AS ?s) { ?x :in ?hub . ?hub :to ?y BIND(sq:score() AS ?t) } GROUP BY ?x"
      })
  void graphsAreMergedByScoreWhateverRunsInThem(String inner) {
    String data =
        IntStream.rangeClosed(1, 600)
            .mapToObj(
                n ->
                    ":g%2$d { :s%1$d :in :hub {| sq:score %1$d |} . :hub :to :t }"
                        .formatted(n, n % 2))
            .collect(Collectors.joining("\n"));
    DatasetGraph graphs =
        Backend.BUILT_INDEX.open(
            data + " :g0 { :s600 :kind :leaf }", "", Settings.defaults().withNormalize(false));
    String query =
        text(
            "SELECT ?x ?g { GRAPH ?g { "
                + inner
                + " } FILTER(?x != :s600) } ORDER BY DESC(?s) LIMIT 3");
    assertThat(lines(graphs, query)).containsExactly("s599 g1", "s598 g0", "s597 g1");
    assertThat(work(explain(graphs, query))).isLessThan(100);
  }

  /** Selecting first would take thousands of reads, whatever the estimate says. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT ?x { @ } ORDER BY DESC(?s * -1) LIMIT 1 | s1 | an ORDER BY
          SELECT ?x { @ } ORDER BY DESC(1 / ?s) LIMIT 1 | s1 | an ORDER BY
          SELECT ?x { @ } ORDER BY DESC(?s * 0) ?x LIMIT 1 | s1 | an ORDER BY
          SELECT ?x { @ } ORDER BY DESC(?s / 'two') ?x LIMIT 1 | s1 | an ORDER BY
          SELECT ?x { @ } ORDER BY DESC(?s + ?unbound) ?x LIMIT 1 | s1 | an ORDER BY
          SELECT ?x { @ OPTIONAL { ?x :by ?b BIND(9 AS ?n) } } ORDER BY DESC(?s + ?n) LIMIT 1 | s3 | an ORDER BY
          SELECT ?x { @ } ORDER BY DESC(FLOOR(?s / 9 * RAND())) ?x LIMIT 1 | s1 | an ORDER BY
          SELECT ?h (MAX(?s) AS ?b) (COUNT(*) AS ?n) { ?x :in ?h BIND(sq:score() AS ?s) } GROUP BY ?h ORDER BY DESC(?b) LIMIT 1 | hub0 1 2000 | a GROUP BY
          SELECT ?h (MIN(?s) AS ?b) { ?x :in ?h BIND(sq:score() AS ?s) } GROUP BY ?h ORDER BY DESC(?b) LIMIT 1 | hub0 0.0005 | a GROUP BY
          SELECT ?h (MAX(?s) AS ?b) { ?x :in ?h BIND(sq:score() AS ?s) } GROUP BY ?h ORDER BY ?b LIMIT 1 | hub1 0.99975 | a GROUP BY
          SELECT ?k (MAX(?s) AS ?b) { @ } GROUP BY (FLOOR(RAND()) AS ?k) ORDER BY DESC(?b) | 0 2 | a GROUP BY
          SELECT ?h { ?x :in ?h BIND(sq:score() AS ?s) } GROUP BY ?h HAVING(MAX(?s) < 1) | hub1 | a GROUP BY
          SELECT ?x { VALUES ?n { 1 -1 } @ } ORDER BY (?s * ?n) LIMIT 1 | s4000 | an ORDER BY
          SELECT ?x { VALUES ?n { 1 UNDEF } @ } ORDER BY (?s * ?n) DESC(?x) LIMIT 1 | s999 | an ORDER BY
          SELECT (COUNT(*) AS ?n) { @ FILTER(?s NOT IN (2)) } | 3999 | an aggregate
          """)
  void otherwiseItReadsEverythingAndSaysWhy(String query, String row, String clause) {
    assertThat(lines(dataset, text(query))).containsExactly(row);
    assertThat(explain(dataset, text(query)).toString())
        .containsPattern("it reads every answer, in any order, for .*" + clause)
        .doesNotContain("stops below");
  }

  @Test
  void aKeyThatIsUnboundOrFailsIsAGroupOfItsOwn() {
    assertThat(
            lines(
                dataset,
                text(
                    "SELECT ?k (MAX(?s) AS ?b) { @ OPTIONAL { ?x :kind ?k } } GROUP BY ?k ORDER BY DESC(?b)")))
        .containsExactly("- 2", "leaf 0.0015");
    assertThat(
            lines(
                dataset,
                text("SELECT ?k (MAX(?s) AS ?b) { @ } GROUP BY (?x + 1 AS ?k) ORDER BY DESC(?b)")))
        .containsExactly("- 2");
  }

  @Test
  void aJoinOfEveryAnswerReadsEachListOnce() {
    Explanation run = explain(dataset, text("SELECT (SUM(?s) AS ?sum) { @ }"));
    assertThat(run.reads()).isLessThanOrEqualTo(2 * SUBJECTS);
    assertThat(run.answerObjects()).isEqualTo(SUBJECTS);
    assertThat(run.probes()).isLessThanOrEqualTo(SUBJECTS);
  }

  @Test
  void totalsOverAPathDoNotMakeItsAnswers() {
    String query =
        text(
            "SELECT ?x (SUM(?s) AS ?sum) (COUNT(*) AS ?n) { $ } GROUP BY ?x ORDER BY DESC(?sum) LIMIT 1");
    assertThat(lines(dataset, query)).containsExactly("s4000 400 200");
    assertThat(work(explain(dataset, query))).isLessThan(5 * SUBJECTS);
  }

  @Test
  void aNumberBesideTheScoreIsJoinedOnIds() {
    String query =
        text(
            "SELECT ?x (?s - ?p / 100 AS ?key) { @ ?x :popularity ?p } ORDER BY DESC(?key) LIMIT 2");
    assertThat(lines(dataset, query)).containsExactly("s1 -0.0095", "s2 -0.019");
    assertThat(explain(dataset, query).toString()).contains("joined on ids");
  }

  @Test
  void longListsThatSeldomMeetAreNotProbedOneByOne() {
    DatasetGraph plain = DatasetGraphFactory.create();
    for (int n = 0; n < 60_000; n++) {
      Node subject = Syntax.iri("s" + n);
      for (int tag = 0; tag < 2; tag++) {
        if (n % 2 == tag || n % 7001 == 0) {
          plain.getDefaultGraph().add(subject, Syntax.iri("tag"), Syntax.iri("t" + tag));
        }
      }
    }
    DatasetGraph ranked = SpecQP.wrap(plain, Settings.defaults().withMaxDropped(1));
    String query =
        "SELECT ?x { ?x :tag :t0, :t1 BIND(sq:score() AS ?s) } ORDER BY DESC(?s) LIMIT 9";
    assertThat(lines(ranked, query))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 9).mapToObj(n -> "s" + 7001 * n).toList());
    assertThat(explain(ranked, query).probes()).isLessThan(10_000);
  }

  @Test
  void aStarThatIsReadWholeMakesNoProbe() {
    String query = text("SELECT (SUM(?p) AS ?sum) { @ ?x :popularity ?p }");
    assertThat(lines(dataset, query)).containsExactly("8002000");
    assertThat(explain(dataset, query).probes()).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {80_000, 300_000, 1_000_000})
  void aStarThatDoesNotFitIsReadInShares(long maxMemory) {
    DatasetGraph small = SpecQP.wrap(dataset, Settings.defaults().withMaxMemory(maxMemory));
    assertThat(
            lines(small, text("SELECT (SUM(?p) AS ?sum) (COUNT(*) AS ?n) { @ ?x :popularity ?p }")))
        .containsExactly("8002000 4000");
  }

  @ParameterizedTest
  @ValueSource(strings = {":o%d", "%d"})
  void askingForTheRawScoreReadsOnlyTheTop(String object) {
    String data =
        IntStream.range(1, 1500)
            .mapToObj(
                n ->
                    (":s%1$d :%2$s " + object.replace("%d", "%1$d") + " {| sq:score %1$d |} .")
                        .formatted(n, n < 500 ? "other" : "p"))
            .collect(Collectors.joining("\n"));
    DatasetGraph annotated = Backend.BUILT_INDEX.open(data, "", Settings.defaults());
    String query =
        "SELECT ?a ?raw { ?a :p ?b {| sq:score ?raw |} BIND(sq:score() AS ?s) } ORDER BY DESC(?s) LIMIT 2";
    assertThat(lines(annotated, query)).containsExactly("s1499 1499", "s1498 1498");
    assertThat(work(explain(annotated, query))).isLessThan(50);
  }
}
