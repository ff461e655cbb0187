package org.specqp.tools.load;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.jena.dboe.base.record.RecordFactory;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.sys.SystemTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.LoadListener;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordFile;
import org.specqp.util.RecordSorter;
import org.specqp.util.Workers;

/**
 * Sorts a load's ids into each of TDB2's indexes, several at a time, merges them with the data that
 * the load starts from, and packs them.
 */
final class TablePacker {
  /** The columns of the records of {@link Ids}. */
  private static final String COLUMNS = "SPOG";

  private static final int MOST_THREADS = 3;
  private static final int PROGRESS_STEP = 1 << 14;

  private final StoreParams layout;
  private final @Nullable LiveData base;
  private final Ids ids;
  private final Path storage;
  private final int runRecords;

  /** How many times a record has gone into a sorter or a tree. */
  private final AtomicLong moves = new AtomicLong();

  TablePacker(Ids ids, @Nullable LiveData base, StoreParams layout, Path storage, int runRecords) {
    this.base = base;
    this.layout = layout;
    this.ids = ids;
    this.storage = storage;
    this.runRecords = runRecords;
  }

  /**
   * Packs all indexes that have records, and runs one more task meanwhile.
   *
   * @return the number of statements, repeats included
   */
  long pack(Workers.Task also, LoadListener listener) {
    long triples = ids.triples().size() + (base == null ? 0 : base.triples());
    long quads = ids.quads().size() + (base == null ? 0 : base.quads());
    long statements = triples + quads;
    long terms = ids.hashes().size() + (base == null ? 0 : base.terms());
    double allMoves =
        terms
            + (double) (triples + ids.triples().size()) * layout.getTripleIndexes().length
            + (double) (quads + ids.quads().size()) * layout.getQuadIndexes().length;
    Runnable report =
        () -> {
          double share = moves.get() / allMoves;
          listener.progress("sorting", (long) (share * statements), share);
        };
    int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors() + 1);
    try (Workers workers = new Workers(threads)) {
      workers.start(also);
      boolean mayRepeat = ids.epochs() > 1 || (base != null && ids.hashes().size() > 0);
      if (terms > 0) {
        workers.start(this::packNodes);
      }
      if (mayRepeat) {
        workers.await(0, report);
      }
      for (String order : triples == 0 ? new String[0] : layout.getTripleIndexes()) {
        workers.start(() -> packTuples(ids.triples(), order));
      }
      for (String order : quads == 0 ? new String[0] : layout.getQuadIndexes()) {
        workers.start(() -> packTuples(ids.quads(), order));
      }
      workers.await(0, report);
    }
    return statements;
  }

  /** A term keeps the first of its ids. */
  private void packNodes() {
    try (RecordSorter hashes = ids.hashes();
        RecordSorter repeats = new RecordSorter(storage, runRecords)) {
      RecordCursor all = base == null ? hashes.sorted() : new Union(base.hashes(), hashes.sorted());
      write(
          layout.getNodeTableBaseName(),
          new RecordFactory(SystemTDB.LenNodeHash, NodeId.SIZE),
          new Distinct(all, 2, (first, later) -> repeats.add(later[2], first[2], 0, 0)));
      if (repeats.size() > 0) {
        ids.withoutRepeats(repeats.sorted());
      }
    }
  }

  private void packTuples(RecordFile tuples, String order) {
    int[] columns = (order + "G").chars().map(COLUMNS::indexOf).toArray();
    try (RecordSorter sorter = new RecordSorter(storage, runRecords)) {
      for (int run = 0; run < tuples.runs(); run++) {
        int count = 0;
        for (RecordCursor cursor = tuples.run(run); cursor.next(); ) {
          long[] tuple = cursor.record();
          sorter.add(tuple[columns[0]], tuple[columns[1]], tuple[columns[2]], tuple[columns[3]]);
          moved(++count);
        }
      }
      RecordCursor all =
          base == null ? sorter.sorted() : new Union(base.tuples(order), sorter.sorted());
      write(
          order,
          new RecordFactory(order.length() * NodeId.SIZE, 0),
          new Distinct(all, order.length(), (first, later) -> {}));
    }
  }

  private void write(String name, RecordFactory records, RecordCursor sorted) {
    TreeFiles.write(storage, name, SystemTDB.BlockSize, records, sorted);
  }

  /** Takes a count that may wrap around. */
  private void moved(int count) {
    if (count % PROGRESS_STEP == 0) {
      moves.addAndGet(PROGRESS_STEP);
    }
  }

  /** Passes on the first of the records that agree in their leading fields. */
  private final class Distinct implements RecordCursor {
    private final RecordCursor sorted;
    private final int fields;
    private final BiConsumer<long[], long[]> repeats;
    private final long[] current = new long[4];
    private boolean started;
    private int count;

    Distinct(RecordCursor sorted, int fields, BiConsumer<long[], long[]> repeats) {
      this.sorted = sorted;
      this.fields = fields;
      this.repeats = repeats;
    }

    @Override
    public boolean next() {
      while (sorted.next()) {
        moved(++count);
        long[] record = sorted.record();
        long difference = 0;
        for (int i = 0; i < fields; i++) {
          difference |= record[i] ^ current[i];
        }
        if (difference != 0 || !started) {
          started = true;
          System.arraycopy(record, 0, current, 0, current.length);
          return true;
        }
        repeats.accept(current, record);
      }
      return false;
    }

    @Override
    public long[] record() {
      return current;
    }
  }
}
