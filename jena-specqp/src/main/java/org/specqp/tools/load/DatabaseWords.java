package org.specqp.tools.load;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.store.words.index.WordIndex;

/** Looks after the word index of a database that need not be open. */
final class DatabaseWords {
  private static final String STEP = "Indexing words";

  private DatabaseWords() {}

  /** Starts or stops keeping an index if the settings say so, and brings a kept one up to date. */
  static void update(Path location, Settings settings, LoadListener listener) {
    if (settings.words().orElse(false) || WordIndex.isKept(location)) {
      if (settings.words().orElse(true)) {
        listener.step(STEP);
      }
      open(location, data -> WordIndex.update(data, settings, false));
    }
  }

  /** Builds the index of a copy, if its original keeps one. */
  static void build(DatasetGraphTDB original, DatasetGraphTDB copy, LoadListener listener) {
    if (WordIndex.isKept(original)) {
      listener.step(STEP);
      WordIndex.build(copy);
    }
  }

  private static void open(Path location, Consumer<DatasetGraph> action) {
    DatabaseFolder folder = new DatabaseFolder(location);
    boolean wasOpen = folder.lock().isLockedHere();
    DatasetGraph data = folder.connect();
    try {
      action.accept(data);
    } finally {
      if (!wasOpen) {
        TDBInternal.expel(data, true);
      }
    }
  }
}
