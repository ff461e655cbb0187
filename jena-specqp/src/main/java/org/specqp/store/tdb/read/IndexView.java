package org.specqp.store.tdb.read;

import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.IndexRecords;

/**
 * The index as one transaction sees it.
 *
 * @param committed false if the transaction has written, so that nothing it reads may be shared
 */
public record IndexView(
    Storage storage,
    Generation generation,
    IndexRecords records,
    ListCache cache,
    long version,
    boolean committed) {
  public ScoreSettings settings() {
    return generation.settings();
  }

  /** Returns the number of a graph's predicate, or 0, under which no list has any match. */
  int relation(long graph, long predicate) {
    return committed
        ? generation.relation(graph, predicate, records)
        : records.relation(graph, predicate);
  }

  /** Asks TDB2 for the predicates between two ends; null if that takes too many triples. */
  long @Nullable [] predicatesBetween(long graph, long subject, long object, int predicates) {
    LongStream.Builder found = LongStream.builder();
    long[] allowed = {16L * predicates};
    boolean complete =
        storage.visit(
            graph == TdbTerms.UNION_GRAPH ? Terms.ANY : graph,
            subject,
            Terms.ANY,
            object,
            quad -> {
              found.add(quad[2]);
              return --allowed[0] > 0;
            });
    return complete ? found.build().distinct().toArray() : null;
  }
}
