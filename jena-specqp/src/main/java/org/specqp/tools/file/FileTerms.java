package org.specqp.tools.file;

import java.util.concurrent.ThreadLocalRandom;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.system.FactoryRDFCaching;

/**
 * Makes the terms of one file. Its blank nodes are a random scope plus a label or a count, which
 * needs no table of labels and no hashing: every annotation and every rule brings several.
 */
public final class FileTerms extends FactoryRDFCaching {
  private final String scope = Long.toHexString(ThreadLocalRandom.current().nextLong());
  private final String labelled = scope.concat("L");
  private final String counted = scope.concat("N");
  private long count;

  /** Tells whether a node was made for this file without a label. */
  boolean isAnonymous(Node node) {
    return node.isBlank() && node.getBlankNodeLabel().startsWith(counted);
  }

  @Override
  public Node createBlankNode() {
    return NodeFactory.createBlankNode(counted.concat(Long.toHexString(count++)));
  }

  @Override
  public Node createBlankNode(String label) {
    return NodeFactory.createBlankNode(labelled.concat(label));
  }
}
