package org.specqp.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.input.Loader;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;

/** The data files that a command was given. */
public final class DataFiles {
  private final Loader loader;

  /** Takes a base IRI for bare names, and a graph for what would go to the default graph. */
  public DataFiles(List<Path> files, @Nullable String base, @Nullable Node graph, boolean lenient) {
    Loader strict = new Loader(files, base, graph);
    this.loader = lenient ? strict.lenient() : strict;
  }

  /** Returns the prefixes that the files declare before their first statements. */
  public Map<String, String> prefixes() {
    return loader.prefixes();
  }

  /**
   * Loads all of the files or none, and checks their scores as an index with these settings would.
   */
  public void loadInto(
      DatasetGraph target,
      Settings settings,
      Consumer<String> progress,
      Consumer<String> warnings) {
    ScoreSettings scores =
        TDBInternal.isTDB2(target)
            ? IndexedDatabase.settingsFor(target, settings)
            : ScoreSettings.DEFAULTS.overriddenBy(settings);
    loader.load(target, scores, progress, warnings);
  }
}
