package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Queries.lines;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Queries;

/** What Jena's own operators hold in a ranked query counts towards maxMemory, and nothing more. */
class MemoryLimitTest {
  /** Has 90,000 rows, and holds next to nothing to make them. */
  private static final String PAIRS = "?x :p ?a " + Queries.BIND + " ?y :p ?b";

  private static final DatasetGraph DATASET =
      Backend.BUILT_INDEX.open(
          IntStream.range(0, 300)
              .mapToObj(n -> ":s%d :p %d .".formatted(n, n))
              .collect(Collectors.joining("\n")),
          "",
          Settings.defaults().withMaxMemory(1_000_000));

  private static List<String> run(String query) {
    return lines(DATASET, query.replace("@", PAIRS));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { @ } ORDER BY ?score",
        "SELECT * { ?x :p ?a . ?y :p 1 . ?z :p ?c BIND(sq:score() AS ?score) } ORDER BY ?score",
        "SELECT DISTINCT ?x ?y { @ }",
        "SELECT ?x ?y { @ } GROUP BY ?x ?y",
        "SELECT (COUNT(DISTINCT *) AS ?n) { @ }",
        "SELECT (COUNT(DISTINCT ?y) AS ?n) { @ } GROUP BY ?x",
        "SELECT (GROUP_CONCAT(?b) AS ?all) { @ }",
        "SELECT (MEDIAN(?b) AS ?middle) { @ }",
        "SELECT * { { @ } { SELECT * { @ } LIMIT 100000 } }",
        "SELECT * { ?x :p 1 OPTIONAL { SELECT * { @ } LIMIT 100000 } }",
        "SELECT * { ?x :p 1 MINUS { @ } }"
      })
  void whatIsHeldCounts(String query) {
    assertThatThrownBy(() -> run(query))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("maxMemory");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT (COUNT(*) AS ?n) (MAX(?b) AS ?most) { @ }                 | 90000 299
          SELECT (COUNT(DISTINCT ?y) AS ?n) { @ }                          | 300
          SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?y { @ } }             | 300
          SELECT (SUM(?n) AS ?m) { SELECT (COUNT(*) AS ?n) { @ } GROUP BY ?y } | 90000
          SELECT (COUNT(*) AS ?n) { @ FILTER(?b < 0) }                     | 0
          """)
  void whatOnlyPassesThroughDoesNot(String query, String row) {
    assertThat(run(query)).containsExactly(row);
  }

  @Test
  void longLiteralsCountByTheirLength() {
    String query = "SELECT * { ?x :p ?a %s BIND(CONCAT('%s', STR(?a)) AS ?text) } ORDER BY ?a";

    assertThat(run(query.formatted(Queries.BIND, "short"))).hasSize(300);
    assertThatThrownBy(() -> run(query.formatted(Queries.BIND, "long".repeat(1000))))
        .isInstanceOf(LimitExceededException.class);
  }
}
