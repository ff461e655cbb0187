package org.specqp.tools.load;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.specqp.store.tdb.build.KnownTriples;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordFile;

/** The triples of triple terms as ids, on disk. Look-ups in ascending order read it only once. */
final class TripleTermFile implements KnownTriples, AutoCloseable {
  private static final int BLOCK = 128;

  private final RecordFile blocks;
  private final long[] firstIds;
  private final long[] terms = new long[BLOCK];
  private final long[] parts = new long[3 * BLOCK];
  private int size;

  /** Takes records of a term and its three parts, in the order of the terms' ids. */
  TripleTermFile(RecordFile sorted, Path scratch) {
    blocks = new RecordFile(scratch);
    firstIds = new long[Math.toIntExact((sorted.size() + BLOCK - 1) / BLOCK)];
    try {
      for (int run = 0; run < sorted.runs(); run++) {
        for (RecordCursor cursor = sorted.run(run); cursor.next(); ) {
          add(cursor.record());
        }
      }
      blocks.endRun();
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  private void add(long[] record) {
    if (blocks.size() % BLOCK == 0) {
      firstIds[blocks.runs()] = record[0];
    }
    blocks.add(record[0], record[1], record[2], record[3]);
    if (blocks.size() % BLOCK == 0) {
      blocks.endRun();
    }
  }

  @Override
  public @Nullable IdTriple tripleOf(long reifier, long term) {
    if (size == 0 || term < terms[0] || term > terms[size - 1]) {
      int found = Arrays.binarySearch(firstIds, term);
      if (found == -1) {
        return null;
      }
      read(found >= 0 ? found : -found - 2);
    }
    int at = Arrays.binarySearch(terms, 0, size, term) * 3;
    return at < 0 ? null : new IdTriple(parts[at], parts[at + 1], parts[at + 2]);
  }

  private void read(int block) {
    if (size > 0 && terms[0] == firstIds[block]) {
      return;
    }
    size = 0;
    for (RecordCursor cursor = blocks.run(block); cursor.next(); size++) {
      terms[size] = cursor.record()[0];
      System.arraycopy(cursor.record(), 1, parts, size * 3, 3);
    }
  }

  @Override
  public void close() {
    blocks.close();
  }
}
