package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.specqp.oracle.Queries.lines;

import java.util.List;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.expr.NodeValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Syntax;

/**
 * A shortcut through the plain parts of a ranked query changes no row, with an index or without.
 */
class PlainRowsTest {
  private static final String DATA =
      """
      :a :in :h . :b :in :h . :h :name 'hub' . :cfg :default 9e0 .
      :a :code 'en'^^xsd:language . :b :code 'en' . :c :code 'en'^^xsd:token . :d :code 'en'^^xsd:NCName .
      :e :code 'en'@en . :f :code 'en'^^xsd:anyURI . :a :num 3 . :b :num 3.0 .
      :g { :a :num 3 ; :in :h }
      """;

  private static final List<DatasetGraph> DATASETS =
      List.of(
          Backend.BUILT_INDEX.open(DATA, "", Settings.defaults()),
          Backend.SCAN.open(DATA, "", Settings.defaults()));

  private static void assertRows(String query, String... rows) {
    String text =
        "PREFIX afn: <http://jena.apache.org/ARQ/function#> "
            + query.replace("@", "BIND(sq:score() AS ?s)");
    DATASETS.forEach(
        dataset -> assertThat(lines(dataset, text)).as(text).containsExactlyInAnyOrder(rows));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BNODE()",
        "UUID()",
        "STRUUID()",
        "RAND()",
        "afn:struuid()",
        "afn:uuid()",
        "<java:org.apache.jena.sparql.function.library.uuid>()",
        "CALL(afn:uuid)"
      })
  void aFunctionThatIsNotKnownToBeStableRunsOnceForEachRow(String call) {
    String count = "SELECT (COUNT(DISTINCT ?u) AS ?n) (COUNT(*) AS ?rows) { %s }";
    String bind = " BIND(" + call + " AS ?u) ";
    assertRows(count.formatted("?x :in ?h @ { ?h :name ?l" + bind + "}"), "1 2");
    assertRows(count.formatted("?x :in ?h @ OPTIONAL { ?h :name ?l" + bind + "}"), "1 2");
    assertRows(count.formatted("?x :in ?h @ {" + bind + "}"), "1 2");
    assertRows(count.formatted("?x :in ?h @ { ?h :name ?l" + bind + "?x :in ?h }"), "1 2");
    assertRows(count.formatted("?x :in ?h @ { ?x :in ?k { ?k :name ?l" + bind + "} }"), "1 2");
    assertRows(count.formatted("?x :in ?h { ?h :name ?l @" + bind + "}"), "1 2");
    assertRows(
        count.formatted("?x :in ?h @ VALUES ?l { 'hub' UNDEF } { ?h :name ?l" + bind + "}"), "1 4");
    assertRows(count.formatted("?x :in ?h @ LATERAL { ?h :name ?l" + bind + "}"), "2 2");
    assertRows(count.formatted("SELECT DISTINCT ?h ?u { ?x :in ?h @" + bind + "}"), "2 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"?c = 'en'", "'en'^^xsd:token = ?c", "?c IN ('en', :none)", "?c = LCASE('EN')"})
  void aStringEqualsThoseOfEveryStringType(String condition) {
    assumeStringTypesCompare();
    assertRows("SELECT ?x { ?x :code ?c @ FILTER(" + condition + ") }", "a", "b", "c", "d");
    assertRows(
        "SELECT ?x { :h :name ?l @ ?x :code ?c FILTER(" + condition + ") }", "a", "b", "c", "d");
    assertRows("SELECT ?x { ?x :in ?h @ ?x :code ?c FILTER(" + condition + ") }", "a", "b");
  }

  @Test
  void anEqualityBetweenVariablesComparesValues() {
    assertRows("SELECT ?y { :a :code ?c @ ?y :code ?d FILTER(sameTerm(?c, ?d)) }", "a");
    assertRows("SELECT ?y { :a :num ?c @ OPTIONAL { ?y :num ?d FILTER(?c = ?d) } }", "a", "b");
    assertRows("SELECT ?y { :a :num ?c @ ?y :num ?d FILTER(sameTerm(?d, 03)) }");
    assumeStringTypesCompare();
    assertRows("SELECT ?y { :a :code ?c @ ?y :code ?d FILTER(?c = ?d) }", "a", "b", "c", "d");
  }

  /** They do in Jena 5.6.0's evaluator, and not in that of 6.2.0. */
  private static void assumeStringTypesCompare() {
    assumeTrue(NodeValue.makeNode("en", XSDDatatype.XSDtoken).isString());
  }

  @Test
  void aRowThatPassesEitherSideOfADisjunctionComesOnce() {
    String query = "SELECT ?x { :h :name ?l @ ?x :in ?h FILTER(%s) }";
    assertRows(query.formatted("?x = :a || ?h = :h"), "a", "b");
    assertRows(query.formatted("(?x = :a && ?x > 1) || ?h = :h || ?x = :b"), "a", "b");
  }

  @Test
  void aGraphThatMatchesByValueGivesEachRowOnce() {
    assumeStringTypesCompare();
    Graph graph = ModelFactory.createDefaultModel().getGraph();
    Syntax.quads(DATA).forEach(quad -> graph.add(quad.asTriple()));
    assertThat(
            lines(
                DatasetGraphFactory.wrap(graph),
                "SELECT ?x { :h :name ?l BIND(sq:score() AS ?s) ?x :code ?c FILTER(?c = 'en') }"))
        .containsExactlyInAnyOrder("a", "b", "c", "d");
  }

  @Test
  void aFloorDoesNotEmptyAnAggregateWithoutKeys() {
    String best = "{ SELECT (MAX(?s) AS ?m) { ?x :in ?h @ } }";
    assertRows("SELECT ?m { " + best + " :cfg :default ?m FILTER(?m > 4) }");
    assertRows("SELECT ?m { " + best + " VALUES ?m { 9e0 } FILTER(?m > 4) }");
    assertRows("SELECT ?m { " + best + " FILTER(?m > 0.5) }", "1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<urn:x-arq:UnionGraph>",
        "<urn:x-arq:DefaultGraph>",
        "<urn:x-arq:DefaultGraphNode>"
      })
  void aGraphVariableStandsForNamedGraphsOnly(String name) {
    for (String where :
        List.of(
            "?x :in ?h @ GRAPH ?g { ?x :num 3 }",
            "?x :in ?h @ GRAPH ?g { ?x :in+ ?h }",
            "GRAPH ?g { ?x :in ?h @ }")) {
      assertRows("SELECT ?x { %s FILTER(?g = %s) }".formatted(where, name));
      assertRows("SELECT ?x { VALUES ?g { %s :g } %s }".formatted(name, where), "a");
    }
  }
}
