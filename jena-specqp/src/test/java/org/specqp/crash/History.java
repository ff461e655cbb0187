package org.specqp.crash;

import static org.specqp.oracle.Syntax.integer;
import static org.specqp.oracle.Syntax.iri;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.Scoring;

/** An endless series of commits that the writer and its checker can both work out. */
final class History {
  static final Scoring SCORING = new Scoring(List.of(Scoring.SCORE), Scoring.INLINKS, 1);
  static final Node COUNTER = iri("counter");

  /** Each commit takes back what the one so many before it added. */
  private static final int LIFETIME = 20;

  private History() {}

  static void apply(long commit, Consumer<Quad> delete, Consumer<Quad> add) {
    if (commit > LIFETIME) {
      statements(commit - LIFETIME).forEach(delete);
    }
    statements(commit).forEach(add);
    delete.accept(counter(commit - 1));
    add.accept(counter(commit));
  }

  static long commitsIn(DatasetGraph dataset) {
    return Datasets.quads(dataset).stream()
        .filter(quad -> quad.getPredicate().equals(COUNTER))
        .mapToLong(quad -> Long.parseLong(quad.getObject().getLiteralLexicalForm()))
        .max()
        .orElse(0);
  }

  private static Quad counter(long commit) {
    return Quad.create(Quad.defaultGraphIRI, COUNTER, COUNTER, integer(commit));
  }

  private static List<Quad> statements(long commit) {
    Generator generator = Generator.of(new Random(commit * 7919));
    List<Quad> quads = new ArrayList<>();
    for (int count = 0; count < 10; count++) {
      quads.addAll(generator.statement(generator.pick(Generator.GRAPHS), 1_000_000));
    }
    return quads;
  }
}
