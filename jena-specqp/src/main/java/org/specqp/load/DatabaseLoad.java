package org.specqp.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.dboe.base.file.FileException;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.SpecQPException;
import org.specqp.input.Loader;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexState;
import org.specqp.store.tdb.IndexedDatabase;

/** Loads files into the database of a folder, and leaves it indexed. */
public final class DatabaseLoad {
  static final String SETTINGS = "specqp.properties";
  static final String NODES = "nodes-data.obj";

  /** Up to this size of its terms, a database is indexed anew in about the time to open it. */
  private static final long SMALL_DATABASE_BYTES = 1 << 20;

  private final Loader loader;
  private final Settings settings;
  private final LoadListener listener;
  private final BulkLoad.Memory memory;

  /** How many statements were read, and what to tell the user of the database. */
  public record Outcome(long statements, IndexSummary summary) {}

  public DatabaseLoad(Loader loader, Settings settings, LoadListener listener) {
    this(loader, settings, listener, BulkLoad.Memory.ofHeap());
  }

  DatabaseLoad(Loader loader, Settings settings, LoadListener listener, BulkLoad.Memory memory) {
    this.memory = memory;
    this.loader = loader;
    this.settings = settings;
    this.listener = listener;
  }

  public Outcome into(Path location) {
    DatabaseFolder folder = new DatabaseFolder(location);
    try {
      return folder.exists() ? add(folder) : create(folder);
    } catch (IOException
        | UncheckedIOException
        | FileException
        | RuntimeIOException
        | InternalError e) {
      throw failure(location, e);
    }
  }

  private static SpecQPException failure(Path location, Throwable cause) {
    // Jena reports a full disk as a write that fell short, and Java as a fault of mapped memory.
    String reason = ExceptionUtils.getRootCauseMessage(cause);
    if (Stream.of("No space", "short write", "unsafe memory access").anyMatch(reason::contains)) {
      reason = "No space left on device";
    }
    return new SpecQPException(
        "%s: could not write the database (%s). Nothing was loaded; check the free space and the permissions."
            .formatted(location, reason),
        cause);
  }

  private Outcome create(DatabaseFolder folder) throws IOException {
    folder.requireRoomForOne();
    try (Staging staging = new Staging(folder)) {
      Path staged = staging.begin();
      Path layout = folder.path().resolve("tdb.cfg");
      Outcome outcome;
      if (Files.exists(layout)) {
        // Only Jena knows the files of a layout of the user's own.
        Files.copy(layout, staged.resolve(layout.getFileName()));
        outcome = add(new DatabaseFolder(staged));
      } else {
        outcome =
            new BulkLoad(loader, ScoreSettings.DEFAULTS.overriddenBy(settings), listener, memory)
                .into(staged);
      }
      staging.publish();
      return outcome;
    }
  }

  private Outcome add(DatabaseFolder folder) throws IOException {
    boolean wasOpen = folder.lock().isLockedHere();
    DatasetGraph data = folder.connect();
    try {
      Staging.clear(folder.path());
      ScoreSettings scores = IndexedDatabase.settingsFor(data, settings);
      boolean hadData =
          data.calculateRead(() -> data.contains(Node.ANY, Node.ANY, Node.ANY, Node.ANY));
      Outcome outcome =
          scores.equals(IndexedDatabase.settingsFor(data, Settings.defaults()))
                  && isSmallBeside(data)
              ? addWithIndex(data, scores)
              : addAndIndex(data, scores);
      return hadData ? new Outcome(outcome.statements(), outcome.summary().afterAdding()) : outcome;
    } finally {
      if (!wasOpen) {
        TDBInternal.expel(data, true);
      }
    }
  }

  /** Tells whether changing the index costs less than building it. Streams are taken as small. */
  private boolean isSmallBeside(DatasetGraph data) {
    Path storage = Path.of(TDBInternal.requireStorage(data).getLocation().getDirectoryPath());
    long bytes = storage.resolve(NODES).toFile().length();
    return bytes > SMALL_DATABASE_BYTES && loader.bytes() < bytes / 10;
  }

  private Outcome addWithIndex(DatasetGraph data, ScoreSettings scores) {
    IndexedDatabase indexed = IndexedDatabase.of(data, settings);
    indexed.await();
    long statements = loader.load(data, scores, listener);
    if (indexed.state() != IndexState.READY) {
      return new Outcome(statements, index(data, scores));
    }
    return new Outcome(statements, IndexSummary.ofAddition(statements));
  }

  private Outcome addAndIndex(DatasetGraph data, ScoreSettings scores) {
    return new Outcome(loader.load(data, scores, listener), index(data, scores));
  }

  private IndexSummary index(DatasetGraph data, ScoreSettings scores) {
    listener.step("Indexing");
    try {
      return IndexSummary.of(
          IndexedDatabase.rebuild(data, settings, line -> listener.step("  " + line)),
          scores,
          data);
    } catch (RuntimeException | VirtualMachineError e) {
      listener.warning("the data is loaded but not indexed; finish with 'specqp index'");
      throw e;
    }
  }
}
