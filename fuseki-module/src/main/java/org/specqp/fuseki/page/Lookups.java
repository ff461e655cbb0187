package org.specqp.fuseki.page;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;

/**
 * The page's own queries, on the dataset as the request may see it.
 *
 * @param executions prepares a query with the dataset and the settings of the request
 */
record Lookups(DatasetGraph dataset, Function<Query, QueryExec> executions) {
  private static final Set<Node> REIFYING =
      Set.of(
          RDF.Nodes.reifies,
          RDF.Nodes.subject,
          RDF.Nodes.predicate,
          RDF.Nodes.object,
          OWL2.annotatedSource.asNode(),
          OWL2.annotatedProperty.asNode(),
          OWL2.annotatedTarget.asNode());

  private static final Map<Symbol, Object> LITERALLY =
      Map.of(
          SQ.RANK_ALL, false, SQ.MAX_STEPS, 0, SQ.SCORE_SHARE, 1, SQ.MAX_DROPPED, 0, SQ.RARITY, 0);

  /** Tells the predicates that carry scores and rules from those that state facts. */
  static boolean isBookkeeping(Node predicate) {
    return !predicate.isURI()
        || REIFYING.contains(predicate)
        || predicate.getURI().startsWith(SQ.NS);
  }

  List<Binding> select(String text) {
    return select(QueryFactory.create(text));
  }

  /** Whatever the request's settings, nothing is relaxed, and a score is the triple's own. */
  List<Binding> select(Query query) {
    return select(query, 1);
  }

  /** Like {@link #select}, but the score of a pattern with words is their fit. */
  List<Binding> fits(String text) {
    return select(QueryFactory.create(text), 0);
  }

  private List<Binding> select(Query query, int scoreShare) {
    try (QueryExec execution = executions.apply(query)) {
      // It is the request's own context, which the queries after this one need as it was.
      Context context = execution.getContext();
      Context before = context.copy();
      LITERALLY.forEach(context::set);
      context.set(SQ.SCORE_SHARE, scoreShare);
      try {
        return execution.select().stream().toList();
      } finally {
        for (Symbol key : LITERALLY.keySet()) {
          context.set(key, before.<Object>get(key));
        }
      }
    }
  }
}
