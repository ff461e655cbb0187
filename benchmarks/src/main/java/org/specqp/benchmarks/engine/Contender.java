package org.specqp.benchmarks.engine;

import java.util.Locale;

/** The systems that can be compared. */
public enum Contender {
  SPECQP("Spec-QP"),
  PARSED("Spec-QP from a parsed query"),
  JENA("stock TDB2"),
  DUCKDB("DuckDB"),
  LUCENE("Lucene");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  /** Returns the name for tables and charts. */
  public String title() {
    return title;
  }

  /** Returns the name for options and TSV files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
