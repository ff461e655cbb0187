package org.specqp.benchmarks.forms;

import org.specqp.benchmarks.workload.Question;

/**
 * One spelling of one kind of query.
 *
 * @param question the bare query that it is built around
 * @param sparql has a number as its last column
 * @param sql the same, with {@code @} for the question's answers
 */
public record Form(Kind kind, String spelling, Question question, String sparql, String sql) {
  /** What a query asks for, and what its time is held against. */
  public enum Kind {
    BEST_PER_ENTITY("best per entity"),
    THRESHOLD("threshold"),
    RESCALED("rescaled score"),
    RAW_SCORE("raw score"),
    /** Held against its own fastest spelling. */
    SELECTIVE("selective part"),
    RANGE("range"),
    /** Held against DuckDB on one thread. */
    EVERY_ANSWER("every answer");

    private final String title;

    Kind(String title) {
      this.title = title;
    }

    @Override
    public String toString() {
      return title;
    }
  }
}
