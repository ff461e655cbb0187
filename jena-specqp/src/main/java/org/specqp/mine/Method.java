package org.specqp.mine;

/** The evidence that rules are derived from. */
public enum Method {
  COMBINED,
  COOCCURRENCE,
  OVERLAP,
  HIERARCHY
}
