package org.specqp.benchmarks.workload;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;

/** One row: the values of a question's variables, in their order, and its score. */
public record Answer(List<String> terms, double score) {
  /** Returns the N-Triples text by which the systems' terms are compared. */
  public static String text(Node term) {
    return term.isURI() ? "<" + term.getURI() + ">" : NodeFmtLib.strNT(term);
  }
}
