package org.specqp.fuseki;

import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.sparql.graph.GraphWrapper;
import org.apache.jena.sparql.util.Context;
import org.specqp.LimitExceededException;

/** Counts the bytes of a result that is held until it is complete, and refuses one too many. */
final class ResultBudget {
  private final long limit;
  private long spent;

  ResultBudget(Context context) {
    this.limit = Limits.resultBytes(context);
  }

  void spend(long bytes) {
    spent += bytes;
    if (spent > limit) {
      throw new LimitExceededException(
          ("The result is larger than this server's limit of %d bytes (--max-result-bytes, or <%s>);"
                  + " take it in parts, with LIMIT and OFFSET")
              .formatted(limit, Limits.MAX_RESULT_BYTES.getSymbol()));
    }
  }

  void spend(Node term) {
    if (term.isTripleTerm()) {
      spend(term.getTriple());
    } else {
      spend((term.isLiteral() ? term.getLiteralLexicalForm() : term.toString()).length() + 2L);
    }
  }

  private void spend(Triple triple) {
    spend(triple.getSubject());
    spend(triple.getPredicate());
    spend(triple.getObject());
  }

  /** Runs a CONSTRUCT query. */
  DatasetGraph construct(QueryExec execution) {
    DatasetGraph result = DatasetGraphFactory.create();
    execution.constructDataset(
        new DatasetGraphWrapper(result) {
          @Override
          public void add(Quad quad) {
            if (!contains(quad)) {
              spend(quad.asTriple());
              super.add(quad);
            }
          }
        });
    return result;
  }

  /** Runs a DESCRIBE query. */
  Graph describe(QueryExec execution) {
    Graph result = GraphFactory.createDefaultGraph();
    execution.describe(
        new GraphWrapper(result) {
          @Override
          public void add(Triple triple) {
            if (!contains(triple)) {
              spend(triple);
              super.add(triple);
            }
          }
        });
    return result;
  }
}
