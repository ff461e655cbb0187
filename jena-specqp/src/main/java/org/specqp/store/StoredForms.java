package org.specqp.store;

import org.apache.jena.graph.Node;

/** The two questions that operators ask about {@link org.specqp.jena.StoredForms}. */
public final class StoredForms {
  private StoredForms() {}

  public static boolean varies(Node object) {
    return org.specqp.jena.StoredForms.varies(object);
  }

  public static boolean isDecimal(Node term) {
    return org.specqp.jena.StoredForms.isDecimal(term);
  }
}
