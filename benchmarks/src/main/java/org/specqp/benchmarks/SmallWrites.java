package org.specqp.benchmarks;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.system.Txn;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.benchmarks.workload.Question;

/** Transactions that each add or remove one annotated match of a pattern. */
final class SmallWrites {
  /** In an order in which they can follow each other. */
  enum Kind {
    ADD("add a scored triple"),
    ADD_BEST("add a list's new best"),
    REMOVE_BEST("remove a list's best");

    private final String description;

    Kind(String description) {
      this.description = description;
    }

    String description() {
      return description;
    }
  }

  /** Above any score that counts things or states a confidence. */
  private static final long HIGH = 1L << 40;

  private final DatasetGraph dataset;
  private final Triple pattern;
  private final Deque<List<Triple>> best = new ArrayDeque<>();
  private long written;

  SmallWrites(DatasetGraph dataset, Triple pattern) {
    this.dataset = dataset;
    this.pattern = pattern;
  }

  void write(Kind kind) {
    Graph graph = dataset.getDefaultGraph();
    switch (kind) {
      case ADD -> Txn.executeWrite(dataset, () -> annotated(0).forEach(graph::add));
      case ADD_BEST -> {
        best.push(annotated(HIGH + written));
        Txn.executeWrite(dataset, () -> best.element().forEach(graph::add));
      }
      case REMOVE_BEST -> Txn.executeWrite(dataset, () -> best.pop().forEach(graph::delete));
    }
  }

  private List<Triple> annotated(long score) {
    written++;
    Triple triple =
        Triple.create(
            fill(pattern.getSubject()), fill(pattern.getPredicate()), fill(pattern.getObject()));
    Node reifier = NodeFactory.createBlankNode();
    return List.of(
        triple,
        Triple.create(reifier, RDF.Nodes.reifies, NodeFactory.createTripleTerm(triple)),
        Triple.create(
            reifier, NodeFactory.createURI(SQ.SCORE), NodeValue.makeInteger(score).asNode()));
  }

  private Node fill(Node term) {
    return term.isVariable() ? NodeFactory.createURI("urn:written:" + written) : term;
  }

  /** Tells whether a ranked query puts the latest write first. */
  boolean ranksNewestFirst() {
    String query =
        "SELECT * { %s BIND(<%s>() AS ?_score) } ORDER BY DESC(?_score) LIMIT 1"
            .formatted(Question.sparql(pattern), SQ.SCORE);
    Node variable = Question.variablesOf(pattern).get(0);
    return Txn.calculateRead(
        dataset,
        () -> {
          try (QueryExec execution =
              QueryExec.dataset(dataset).query(query).set(SQ.MAX_STEPS, 0).build()) {
            return fill(variable).equals(execution.select().next().get(variable.getName()));
          }
        });
  }
}
