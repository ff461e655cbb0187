package org.specqp.host;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.Settings;
import org.specqp.rules.RuleReader;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.store.tdb.build.BuildReport;

/** Builds and checks what belongs to a plain dataset, without making it a ranked one. */
public final class Maintenance {
  private Maintenance() {}

  /** Builds a TDB2 database's index anew, whatever state it is in. */
  public static IndexSummary rebuildIndex(
      DatasetGraph tdb, Settings settings, Consumer<String> progress) {
    BuildReport report = IndexedDatabase.rebuild(tdb, settings, progress);
    return new IndexSummary(report, IndexedDatabase.settingsFor(tdb, settings), tdb);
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
