package org.specqp.tools.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.sys.Names;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.params.StoreParamsCodec;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexState;
import org.specqp.store.tdb.IndexedDatabase;

/** Loads files into the database of a folder, and leaves it indexed. */
public final class DatabaseLoad {
  static final String SETTINGS = "specqp.properties";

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
    Outcome outcome =
        WriteFailures.explain(
            location, "Nothing was loaded", () -> folder.exists() ? add(folder) : create(folder));
    DatabaseWords.update(location, settings, listener);
    return outcome;
  }

  private Outcome create(DatabaseFolder folder) throws IOException {
    folder.requireRoomForOne();
    ScoreSettings scores = ScoreSettings.DEFAULTS.overriddenBy(settings);
    try (Staging staging = new Staging(folder)) {
      Path staged = staging.begin();
      StoreParams layout =
          Objects.requireNonNullElse(
              StoreParamsCodec.read(Location.create(folder.path())),
              StoreParams.getDftStoreParams());
      Outcome outcome;
      try (BulkLoad load = new BulkLoad(staged, layout, null, scores, listener, memory)) {
        Loader.Reading reading = loader.read(load, scores, listener);
        load.scoreBy(reading.scores(scores));
        outcome = load.finish(reading::finish);
      }
      // The user's own stays as it is.
      Files.deleteIfExists(staged.resolve(Names.TDB_CONFIG_FILE));
      staging.publish();
      return outcome;
    }
  }

  private Outcome add(DatabaseFolder folder) throws IOException {
    boolean wasOpen = folder.lock().isLockedHere();
    DatasetGraph data = folder.connect();
    try {
      Staging.clear(folder.path());
      boolean hadData =
          data.calculateRead(() -> data.contains(Node.ANY, Node.ANY, Node.ANY, Node.ANY));
      Outcome outcome = add(TDBInternal.getDatabaseContainer(data));
      return hadData ? new Outcome(outcome.statements(), outcome.summary().afterAdding()) : outcome;
    } finally {
      if (!wasOpen) {
        TDBInternal.expel(data, true);
      }
    }
  }

  private Outcome add(DatasetGraphSwitchable data) throws IOException {
    ScoreSettings scores = IndexedDatabase.settingsFor(data, settings);
    try (Addition addition = new Addition(data, scores, listener, memory)) {
      Loader.Reading reading = loader.read(addition, scores, listener);
      if (addition.isMerge()) {
        return addition.merge(reading);
      }
      if (!scores.equals(IndexedDatabase.settingsFor(data, Settings.defaults())) || isSmall(data)) {
        return new Outcome(addition.commit(reading), index(data, scores));
      }
      IndexedDatabase indexed = IndexedDatabase.of(data, settings);
      indexed.await();
      long statements = addition.commit(reading);
      return new Outcome(
          statements,
          indexed.state() == IndexState.READY
              ? IndexSummary.ofAddition(statements)
              : index(data, scores));
    }
  }

  private static boolean isSmall(DatasetGraph data) {
    return LiveData.nodeFile(TDBInternal.requireStorage(data)).toFile().length()
        <= SMALL_DATABASE_BYTES;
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
