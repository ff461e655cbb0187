package org.specqp.tools.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.dboe.base.file.BinaryDataFileRandomAccess;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.specqp.jena.NodeFileReader;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/**
 * The data of one commit, on its way to a new storage. The terms that statements use are copied
 * byte for byte and in their order. So no term is respelt or hashed again, and every tree is still
 * sorted when its ids have been renumbered.
 */
final class LiveData {
  /** How many ids are remembered, so that a common term is seldom sorted twice. */
  private static final int RECENT_BITS = 16;

  private final StoredData commit;
  private final Renumbering ids;
  private final long[] counts = new long[2];
  private long terms;

  /** Starts the file of nodes of a new storage. The scratch folder is on the same disk. */
  LiveData(StoredData commit, Path nodes, Path scratch, int runRecords) throws IOException {
    this.commit = commit;
    try (RecordSorter used = new RecordSorter(scratch, runRecords)) {
      for (int table = 0; table < counts.length; table++) {
        counts[table] = collect(commit.statements().get(table).records(), table + 3, used);
      }
      this.ids = copyTerms(used.sorted(), nodes, scratch);
    }
  }

  static Path folder(DatasetGraphTDB storage) {
    return Path.of(storage.getLocation().getDirectoryPath());
  }

  static Path nodeFile(DatasetGraphTDB storage) {
    return folder(storage).resolve(Encoder.fileName(storage.getStoreParams()));
  }

  private static long collect(RecordCursor statements, int width, RecordSorter used) {
    // One more than each id, since an id can be 0.
    long[] recent = new long[1 << RECENT_BITS];
    long count = 0;
    for (; statements.next(); count++) {
      for (int i = 0; i < width; i++) {
        long id = statements.record()[i];
        int slot = (int) ((id * Ids.SCATTER) >>> (Long.SIZE - RECENT_BITS));
        if (id >= 0 && recent[slot] != id + 1) {
          recent[slot] = id + 1;
          used.add(id, 0, 0, 0);
        }
      }
    }
    return count;
  }

  private Renumbering copyTerms(RecordCursor used, Path nodes, Path scratch) throws IOException {
    Path original = nodeFile(commit.storage());
    // Not TDB2's own handle, which queries would have to share.
    BinaryDataFile file = new BinaryDataFileRandomAccess(original.toString());
    file.open();
    try (FileChannel from = FileChannel.open(original);
        FileChannel to =
            FileChannel.open(nodes, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        Renumbering.Builder moves = new Renumbering.Builder(scratch, Encoder.PADDING)) {
      for (ByteBuffer padding = ByteBuffer.allocate(Encoder.PADDING); padding.hasRemaining(); ) {
        to.write(padding);
      }
      NodeFileReader reader = new NodeFileReader(file);
      for (boolean more = used.next(); more; ) {
        long start = used.record()[0];
        long end = start;
        for (; more && used.record()[0] <= end; more = used.next()) {
          if (used.record()[0] == end) {
            end = reader.end(end);
            terms++;
          }
        }
        moves.add(start, end - start);
        while (start < end) {
          start += from.transferTo(start, end - start, to);
        }
      }
      return moves.build();
    } finally {
      file.close();
    }
  }

  StoredData commit() {
    return commit;
  }

  Renumbering ids() {
    return ids;
  }

  long triples() {
    return counts[0];
  }

  long quads() {
    return counts[1];
  }

  long terms() {
    return terms;
  }

  /** Returns the two halves of each live term's hash, and its new id. */
  RecordCursor hashes() {
    return new Renumbered(commit.terms().records(), 2, 3);
  }

  /** Returns the statements of a tree such as POS, with their new ids. */
  RecordCursor tuples(String order) {
    return new Renumbered(commit.order(order).records(), 0, order.length());
  }

  /** Renumbers some fields, and skips the records of terms that were dropped. */
  private final class Renumbered implements RecordCursor {
    private final RecordCursor records;
    private final int from;
    private final int to;
    private final long[] previous = {-1, -1, -1, -1};
    private final long[] current = new long[4];

    Renumbered(RecordCursor records, int from, int to) {
      this.records = records;
      this.from = from;
      this.to = to;
    }

    @Override
    public boolean next() {
      while (records.next()) {
        long[] record = records.record();
        System.arraycopy(record, 0, current, 0, from);
        for (int i = from; i < to; i++) {
          if (record[i] != previous[i] || record[i] < 0) {
            previous[i] = record[i];
            current[i] = ids.of(record[i]);
          }
        }
        if (current[from] != Renumbering.DROPPED) {
          return true;
        }
      }
      return false;
    }

    @Override
    public long[] record() {
      return current;
    }
  }
}
