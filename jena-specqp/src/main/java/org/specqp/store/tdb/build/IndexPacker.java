package org.specqp.store.tdb.build;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.jena.query.TxnType;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.specqp.LoadListener;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.Keys;

/** Packs the data's scores into a new base. */
public final class IndexPacker {
  private static final int PROGRESS_STEP = 1 << 16;

  private final Storage storage;
  private final ScoreSettings settings;
  private final LoadListener listener;
  private final KnownTriples known;
  private final double statements;

  /** Indexes any database, and says how far it is in lines that come ever more rarely. */
  public IndexPacker(Storage storage, ScoreSettings settings, Consumer<String> progress) {
    this(storage, settings, new Lines(progress), KnownTriples.readBack(storage), Double.NaN);
  }

  /** Indexes a database that has just been loaded with so many statements. */
  public IndexPacker(
      Storage storage,
      ScoreSettings settings,
      LoadListener listener,
      KnownTriples known,
      double statements) {
    this.storage = storage;
    this.settings = settings;
    this.listener = listener;
    this.known = known;
    this.statements = statements;
  }

  /** Writes the index of a database on disk that nobody else uses, and leaves it closed. */
  public BuildReport writeFiles() throws IOException {
    DatasetGraphTDB data = storage.dataset();
    IndexFiles files = Objects.requireNonNull(IndexFiles.of(data.getLocation()));
    files.remember(settings);
    files.clear();
    data.begin(TxnType.READ);
    try (Draft draft = new Draft(files, settings)) {
      BuildReport report = writeTo(draft);
      draft.publish().release();
      return report;
    } finally {
      data.end();
    }
  }

  /** Writes the base of the data as the thread's transaction sees it. */
  public BuildReport writeTo(Draft draft) throws IOException {
    LongConsumer progress = done -> listener.progress("scoring", done, done / statements);
    try (IndexBuilder builder =
        new IndexBuilder(storage, settings, known, draft.scratch(), progress)) {
      builder.scoreAll();
      listener.step("  sorting and writing the index");
      draft.write(storage.stamp(), sink -> builder.writeTo(watched(sink, builder)));
      return builder.report();
    }
  }

  private Keys.Sink watched(Keys.Sink sink, IndexBuilder builder) {
    double size = (double) builder.size();
    long triples = builder.report().triples();
    long[] count = {0};
    return (tag, first, second, third) -> {
      if (tag < Keys.VALUES && ++count[0] % PROGRESS_STEP == 0) {
        listener.progress("writing", (long) (count[0] / size * triples), count[0] / size);
      }
      sink.accept(tag, first, second, third);
    };
  }

  private static final class Lines implements LoadListener {
    private static final long MILLION = 1_000_000;

    private final Consumer<String> reader;
    private long due = 1;

    Lines(Consumer<String> reader) {
      this.reader = reader;
    }

    @Override
    public void step(String line) {
      due = Long.MAX_VALUE;
      reader.accept(line.strip());
    }

    @Override
    public void progress(String step, long statements, double share) {
      if (statements / MILLION >= due) {
        reader.accept("scored " + statements / MILLION + " million statements");
        due *= 2;
      }
    }
  }
}
