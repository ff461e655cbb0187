package org.specqp.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.rank.rules.RuleReader;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.store.tdb.build.BuildReport;
import org.specqp.store.words.index.WordIndex;
import org.specqp.tools.load.DatabaseFolder;
import org.specqp.tools.load.IndexSummary;

/** Builds and checks what belongs to a plain dataset, without making it a ranked one. */
public final class Maintenance {
  private Maintenance() {}

  /** Builds a TDB2 database's index anew, whatever state it is in. */
  public static void rebuildIndex(DatasetGraph tdb, Settings settings, LoadListener listener) {
    BuildReport report = IndexedDatabase.rebuild(tdb, settings, line -> listener.step("  " + line));
    WordIndex.update(tdb, settings, true);
    IndexSummary.of(report, IndexedDatabase.settingsFor(tdb, settings), tdb)
        .describe(listener::summary, listener::warning);
  }

  /** Builds the index anew, without a summary. */
  public static void rebuildIndex(DatasetGraph tdb, Settings settings, Consumer<String> steps) {
    IndexedDatabase.rebuild(tdb, settings, steps);
    WordIndex.update(tdb, settings, true);
  }

  /** Tells whether a folder holds a TDB2 database. */
  public static boolean isDatabase(Path folder) {
    return new DatabaseFolder(folder).exists();
  }

  /** Connects to a TDB2 database, or says why there is none, and never makes one. */
  public static DatasetGraph openDatabase(Path folder) {
    return new DatabaseFolder(folder).open();
  }

  /** Returns the differences between a TDB2 database's index, as it is, and its data. */
  public static List<String> checkIndex(DatasetGraph tdb) {
    return IndexedDatabase.check(tdb);
  }

  /** Returns a warning if the settings name a rules graph that has no triples. */
  public static Optional<String> checkRulesGraph(DatasetGraph data, Settings settings) {
    return settings
        .rulesGraph()
        .flatMap(iri -> data.calculateRead(() -> RuleReader.warningOfEmptyGraph(data, iri)));
  }
}
