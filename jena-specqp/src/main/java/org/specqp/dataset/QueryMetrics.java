package org.specqp.dataset;

import java.util.concurrent.atomic.LongAdder;

/** Totals over the ranked queries that a dataset has answered. */
public final class QueryMetrics {
  private final LongAdder queries = new LongAdder();
  private final LongAdder nanos = new LongAdder();
  private final LongAdder reads = new LongAdder();
  private final LongAdder probes = new LongAdder();

  public void record(long queryNanos, long queryReads, long queryProbes) {
    queries.increment();
    nanos.add(queryNanos);
    reads.add(queryReads);
    probes.add(queryProbes);
  }

  public long queries() {
    return queries.sum();
  }

  public long nanos() {
    return nanos.sum();
  }

  public long reads() {
    return reads.sum();
  }

  public long probes() {
    return probes.sum();
  }
}
