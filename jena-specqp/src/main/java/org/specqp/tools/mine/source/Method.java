package org.specqp.tools.mine.source;

/** The evidence that rules are derived from. */
public enum Method {
  COMBINED,
  COOCCURRENCE,
  OVERLAP,
  HIERARCHY
}
