package org.specqp.jena;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.specqp.oracle.Queries.lines;

import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.join.Join;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionBase0;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.Test;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;

/**
 * What stock Jena gets wrong in plain queries, and ranked ones therefore do without it. A failure
 * here means that a workaround can go.
 */
class ArqDefectsTest {
  private static final DatasetGraph STOCK = DatabaseMgr.createDatasetGraph();

  static {
    Datasets.add(
        STOCK,
        Syntax.quads(
            ":a :p :x . :b :p :x . :c :p :y . :d :p :z . :e :p :z . GRAPH :g { :a :p :y }"));
  }

  /** {@code Feeding}; the right count is 5. */
  @Test
  void aDistinctOnTheRightRemovesTheLeftsDuplicates() {
    assertThat(
            lines(
                STOCK,
                "SELECT ?c { { SELECT ?c { ?b :p ?c } } { SELECT DISTINCT ?c { ?z :p ?c } } }"))
        .hasSize(3);
  }

  /** {@code Feeding}; ?y should be unbound. */
  @Test
  void anOuterRowReachesABind() {
    assertThat(lines(STOCK, "SELECT ?y { :c :p ?x { { ?z :p :y BIND(?x AS ?y) } ?x ^:p ?z } }"))
        .containsExactly("y");
  }

  /** {@code PushGraphIntoPatterns}. */
  @Test
  void graphAroundValuesLeavesItsVariableUnbound() {
    assertThat(lines(STOCK, "SELECT * { GRAPH ?g { VALUES ?x { :a } } }"))
        .singleElement()
        .asString()
        .contains("-");
  }

  /** {@code Variables} and {@code PlaceFilters}; the right count is 1. */
  @Test
  void aFilterMovesOntoAnUndefinedValue() {
    assertThat(lines(STOCK, "SELECT * { VALUES ?x { UNDEF } ?x :p :y FILTER(?x != :a) }"))
        .isEmpty();
  }

  /** {@code QueryIterFirstOfEach}. */
  @Test
  void aDistinctThatSpillsLosesItsOrder() {
    assertThat(
            lines(
                STOCK,
                "SELECT DISTINCT ?s { ?s :p ?o } ORDER BY DESC(?o) DESC(?s)",
                new Context().set(ARQ.spillToDiskThreshold, 2L)))
        .containsExactly("e", "d", "a", "b", "c");
  }

  /** {@code OpHashJoin}. */
  @Test
  void aHashJoinThatIsClosedUnreadThrows() {
    assumeThat(ARQ.VERSION).as("mended in 6.2.0").startsWith("5.");
    QueryIterator join =
        Join.hashJoin(QueryIterRoot.create(null), QueryIterRoot.create(null), null);
    assertThatThrownBy(join::close).isInstanceOf(NullPointerException.class);
  }

  /** {@link FailureInFilter}. */
  @Test
  void aFilterSwallowsAnyFailure() {
    assumeThat(ARQ.VERSION).as("put has another signature in 6.2.0").startsWith("5.");
    FunctionRegistry functions = new FunctionRegistry();
    functions.put(
        Syntax.NS + "fail",
        iri ->
            new FunctionBase0() {
              @Override
              public NodeValue exec() {
                throw new IllegalStateException();
              }
            });
    assertThat(
            lines(
                STOCK,
                "SELECT * { ?s :p ?o FILTER(:fail() || BOUND(?s)) }",
                new Context().set(ARQConstants.registryFunctions, functions)))
        .isEmpty();
  }
}
