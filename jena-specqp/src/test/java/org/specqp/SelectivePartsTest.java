package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.lines;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;

/** A part of a query that few answers pass is run first, and changes no row. */
class SelectivePartsTest extends CountedQueries {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "?x :tag :rare",
        "{ SELECT ?x { ?x :tag :rare } }",
        "{ SELECT DISTINCT ?x { ?x :kind ?y } }",
        "{ SELECT ?x { ?x :tag :rare } LIMIT 9 }",
        "{ SELECT ?x (COUNT(*) AS ?n) { ?x :kind ?k } GROUP BY ?x }",
        "FILTER EXISTS { ?x :tag :rare }",
        "FILTER(EXISTS { ?x :tag :none } || EXISTS { ?x :kind ?k })",
        "?x :by ?a . ?a :name 'Twig'",
        "?x :by ?a FILTER(?a IN (:twig, :root))",
        "?x :kind/:under+ :root",
        "?x (:tag|:kind) :rare",
        "{ ?x :tag :rare } UNION { ?x :tag :none }",
        "?x :popularity ?p FILTER(?p < 4)",
        "?x :popularity ?p FILTER(?p >= 1 && ?p <= 3)",
        "?x :on ?d FILTER(?d < '2021-01-01'^^xsd:date)",
        "?x :by ?a . ?a :name ?n FILTER(CONTAINS(?n, 'wig'))",
        "VALUES ?x { :s1 :s2 :s3 }",
        "?x <http://jena.apache.org/text#query> 'blue'",
        "(?x ?hit) <http://jena.apache.org/text#query> (rdfs:label 'blue' 9)"
      })
  void aSelectivePartDrivesTheJoinWhereverItIsWritten(String part) {
    for (String where : List.of("@ " + part, "{ @ } " + part, "{ " + part + " } @")) {
      String query = "SELECT ?x ?s { " + where + " } ORDER BY DESC(?s) LIMIT 10";
      if (!where.startsWith("{ FILTER")) {
        assertCheap(query, "s3 0.0015", 3, "a selective part drove the join");
        assertThat(lines(dataset, text(query)))
            .containsExactly("s3 0.0015", "s2 0.001", "s1 0.0005");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ OPTIONAL { ?x rdfs:label ?l } FILTER(CONTAINS(?l, 'lu'))",
        "@ OPTIONAL { ?x :kind ?k } OPTIONAL { ?x :none ?n } FILTER(BOUND(?k))",
        "?x :popularity ?p . @ FILTER(?p < 4)"
      })
  void aConditionSelectsThroughAnOptionalOrARankedPattern(String where) {
    assertCheap(
        "SELECT ?x { " + where + " } ORDER BY DESC(?s) LIMIT 10",
        "s3",
        3,
        "a selective part drove the join");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "!BOUND(?k)",
        "COALESCE(?k, 1) = 1",
        "?k = :leaf || ?s > 0",
        "IF(?s > 1, true, ?k = 1)"
      })
  void anOptionalStaysOneIfItsConditionCanDoWithoutIt(String condition) {
    assertCheap(
        "SELECT ?x { @ OPTIONAL { ?x :kind ?k } FILTER("
            + condition
            + ") } ORDER BY DESC(?s) LIMIT 1",
        "s4000",
        1,
        "proved exact");
  }

  @Test
  void aRankedPatternThatMayBeRelaxedDoesNotSelect() {
    DatasetGraph relaxed =
        Backend.BUILT_INDEX.open(
            ":a :v 1 . :b :w 2 . :c :v 9 .",
            "[] sq:from :v ; sq:to :w ; sq:weight 0.5 .",
            Settings.defaults());
    assertThat(lines(relaxed, "SELECT ?x { ?x :v ?n FILTER(?n < 5) } ORDER BY DESC(sq:score())"))
        .containsExactly("a", "b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?x :in/:to :t2",
        "?x :in ?h . ?h :to :t2",
        "?x :popularity ?p FILTER(?p > 3)",
        "?x (:tag|:kind) :red"
      })
  void aPartThatSelectsLittleIsOnlyChecked(String part) {
    assertCheap(
        "SELECT ?x { @ " + part + " } ORDER BY DESC(?s) LIMIT 5", "s4000", 5, "proved exact");
  }

  @Test
  void pagesStayTheSameWhenASelectionEndsTheRace() {
    String query =
        text(
            "SELECT ?x { ?x :tag :red, :round BIND(sq:score() AS ?s) ?x (:popularity|:none) ?p FILTER(?p < 9 || ?p > 3960) ?x (:in|:none) :hub1 } ORDER BY DESC(?s)");
    Context tied = new Context().set(SQ.SCORE_SHARE, 0);
    List<String> pages = new ArrayList<>();
    for (int offset = 0; offset < 30; offset += 6) {
      pages.addAll(lines(dataset, query + " LIMIT 6 OFFSET " + offset, tied));
    }
    assertThat(pages).hasSize(24).doesNotHaveDuplicates().isEqualTo(lines(dataset, query, tied));
  }

  @Test
  void aChoiceOfLinksGivesARowForEachThatHolds() {
    assertThat(lines(dataset, text("SELECT (COUNT(*) AS ?n) { @ ?x (:tag|^:tag|:tag|:by) :rare }")))
        .containsExactly("6");
    assertThat(lines(dataset, text("SELECT (COUNT(*) AS ?n) { @ :leaf (:kind|^:kind) ?x }")))
        .containsExactly("3");
  }

  @Test
  void aRangeHoldsInfinitiesAndNumbersOfEveryType() {
    DatasetGraph numbers =
        Backend.BUILT_INDEX.open(
            ":a :v 'INF'^^xsd:double . :b :v '0.1'^^xsd:float . :c :v 0.1 . :d :v '7' . :e :v -3 . :a :p :o . :b :p :o . :c :p :o . :d :p :o . :e :p :o .",
            "",
            Settings.defaults());
    String query = "SELECT ?x { ?x :p :o BIND(sq:score() AS ?s) ?x :v ?n FILTER(%s) } ORDER BY ?x";
    assertThat(lines(numbers, query.formatted("?n > 0"))).containsExactly("a", "b", "c");
    assertThat(lines(numbers, query.formatted("?n <= 0.1"))).containsExactly("b", "c", "e");
  }
}
