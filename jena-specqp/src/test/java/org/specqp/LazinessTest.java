package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;
import static org.specqp.oracle.Syntax.integer;
import static org.specqp.oracle.Syntax.iri;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.iterator.QueryIteratorCheck;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;

/** Counted reads show that queries stop early; limits and cancellation stop the others. */
@Timeout(120)
class LazinessTest {
  private static final int SUBJECTS = 5000;

  /** Has a million answers, all tied. */
  private static final String THROUGH_HUB = "?a :into ?hub . ?hub :outTo ?b .";

  private static final String STAR = "?x :tag :red ; :tag :round .";
  private static final String ENDLESS =
      "SELECT * { ?x :tag ?a . ?y :tag ?b . ?z :tag ?c %s FILTER(STRLEN(STR(?z)) < ?score) }"
          .formatted(Queries.BIND);
  private static DatasetGraph tdb;
  private static DatasetGraph dataset;

  @BeforeAll
  static void load() {
    StringBuilder data = new StringBuilder();
    for (int n = 0; n < SUBJECTS; n++) {
      data.append(":s%d :tag :red, :round ; :popularity %d .\n".formatted(n, n + 1));
      data.append(n < 1000 ? ":s%d :into :hub . :hub :outTo :t%d .\n".formatted(n, n) : "");
    }
    tdb = DatabaseMgr.createDatasetGraph();
    Datasets.add(tdb, Syntax.quads(data + ":s4999 rdfs:label 'last' ."));
    Scoring scoring = new Scoring(List.of(Scoring.SCORE), Scoring.POPULARITY, 1);
    dataset = SpecQP.wrap(tdb, scoring.settings());
  }

  private static void assertCheap(DatasetGraph target, String query, int rows, long most) {
    assertThat(lines(target, query)).hasSize(rows);
    Explanation explanation = explain(target, query);
    assertThat(explanation.usedIndex()).isTrue();
    assertThat(explanation.reads() + explanation.probes()).as("reads and probes").isLessThan(most);
    assertThat(explanation.answerObjects()).as("answer objects").isLessThan(most);
  }

  @Test
  void theTopOfAMillionTiedJoinsStopsEarly() {
    StringBuilder data = new StringBuilder();
    IntStream.range(0, 1000)
        .forEach(n -> data.append(":s%d :into :hub . :hub :outTo :t%d .\n".formatted(n, n)));
    DatasetGraph tied = Backend.BUILT_INDEX.open(data.toString(), "", Settings.defaults());
    assertCheap(tied, top(THROUGH_HUB, 10), 10, 300);
    assertCheap(tied, top("?a :into :hub . :hub :outTo ?b", 10), 10, 300);
  }

  @Test
  @Tag("ci")
  void theTopOfAMillionTiedTriplesStopsEarly(@TempDir Path folder) {
    DatasetGraph stock = Datasets.stock(folder);
    stock.executeWrite(
        () -> {
          for (int n = 0; n < 1_000_000; n++) {
            stock.add(Quad.defaultGraphIRI, iri("s" + n / 1000), iri("p"), integer(n % 1000));
          }
        });
    DatasetGraph tied = SpecQP.wrap(stock, Settings.defaults());
    assertCheap(tied, top("?s :p ?o", 10), 10, 100);
    assertCheap(tied, top("?s :p ?o . ?s :p 7", 10), 10, 300);
    Datasets.release(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { @ } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ } ORDER BY DESC(?score) OFFSET 20 LIMIT 10",
        "SELECT * { @ } ORDER BY DESC(?score) ?x LIMIT 10",
        "SELECT DISTINCT ?x { @ } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ FILTER(!STRENDS(STR(?x), '7')) } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ OPTIONAL { ?x rdfs:label ?l } } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ OPTIONAL { ?x rdfs:label ?l } FILTER(!BOUND(?l)) } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ MINUS { ?x rdfs:label ?l } } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ FILTER NOT EXISTS { ?x rdfs:label ?l } } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { @ ?x :popularity ?p } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { { SELECT ?x ?score { @ } } } ORDER BY DESC(?score) LIMIT 10",
        "SELECT * { { SELECT * { @ } ORDER BY DESC(?score) LIMIT 10 } ?x :popularity ?p }",
        "SELECT * { { @ } UNION { @ } } ORDER BY DESC(?score) LIMIT 10"
      })
  void aTopTenStopsEarly(String query) {
    assertCheap(dataset, query.replace("@", STAR + Queries.BIND), 10, 400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "VALUES ?x { :s49 :nobody } @",
        "@ VALUES ?x { :s49 :nobody }",
        "@ FILTER(?x = :s49)",
        "@ FILTER(?x IN (:s49, :nobody))",
        "{ ?x :popularity 50 } @"
      })
  void aSelectiveRestrictionIsProbedAndKeepsItsScore(String where) {
    String query =
        "SELECT ?x ?score { %s } ORDER BY DESC(?score) LIMIT 10"
            .formatted(where.replace("@", STAR + Queries.BIND));
    assertThat(lines(dataset, query)).containsExactly("s49 0.02");
    assertCheap(dataset, query, 1, 50);
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aTimeoutStopsAnEndlessQuery(Mode mode) {
    QueryExecBuilder builder =
        Queries.prepare(dataset, ENDLESS, new Context().set(SQ.MODE, mode))
            .timeout(50, TimeUnit.MILLISECONDS);
    assertThatThrownBy(() -> lines(dataset, builder)).isInstanceOf(QueryCancelledException.class);
  }

  @Test
  void abortStopsAQueryAndLeavesNoIteratorOpen() {
    Context strict = new Context().set(QueryIteratorCheck.failOnOpenIterator, true);
    dataset.executeRead(
        () -> {
          try (QueryExec execution = Queries.prepare(dataset, ENDLESS, strict).build()) {
            CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(execution::abort);
            assertThatThrownBy(() -> execution.select().hasNext())
                .isInstanceOf(QueryCancelledException.class);
          }
        });
    assertThat(lines(dataset, top(STAR, 1), strict)).containsExactly("s4999 2");
  }

  @Test
  void eachLimitIsNamedWhenAQueryPassesIt() {
    String rules = "[] sq:from :red ; sq:to :pink, :rose ; sq:weight 0.5 .";
    Map.of(
            "maxPatterns", Settings.defaults().withMaxPatterns(1),
            "maxAlternatives", Settings.defaults().withMaxAlternatives(2),
            "maxMemory", Settings.defaults().withMaxMemory(100_000))
        .forEach(
            (name, settings) ->
                assertThatThrownBy(
                        () ->
                            lines(
                                Datasets.wrap(tdb, rules, settings),
                                Queries.ranked(STAR + "?y :tag :red . ?x :into ?h")))
                    .isInstanceOf(LimitExceededException.class)
                    .hasMessageContaining(name));
  }
}
