package org.specqp;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Supplier;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.tdb2.DatabaseMgr;
import org.specqp.dataset.RankedDataset;
import org.specqp.dataset.assembler.AssemblerFile;
import org.specqp.dataset.assembler.SavedSetup;
import org.specqp.query.engine.InitSpecQP;
import org.specqp.query.explain.Explainer;

/**
 * Opens datasets whose queries can be ranked and relaxed. They are ordinary Jena datasets in every
 * other way.
 *
 * <pre>{@code
 * Dataset dataset = SpecQP.open(Path.of("db"), Settings.defaults().withRules(Path.of("rules.ttl")));
 * dataset.executeRead(() -> {
 *   try (QueryExecution execution = QueryExecution.dataset(dataset).query(query).build()) {
 *     ResultSetFormatter.out(execution.execSelect());
 *   }
 * });
 * }</pre>
 */
public final class SpecQP {
  static {
    JenaSystem.init();
    InitSpecQP.register();
  }

  private SpecQP() {}

  /**
   * Opens a TDB2 database, or creates one, and indexes it if its index is missing or behind. Rules
   * that its folder holds are added to the given ones, and its saved settings fill those unset.
   *
   * @throws BadInputException if a rule is invalid, or a newer release wrote the index
   */
  public static Dataset open(Path location, Settings settings) {
    return DatasetFactory.wrap(
        wrap(DatabaseMgr.connectDatasetGraph(location.toString()), settings));
  }

  /**
   * Builds the one {@code sq:Dataset} of an assembler file, which may be a Fuseki configuration.
   *
   * @throws BadInputException if the file has a mistake, or not exactly one such dataset
   */
  public static Dataset assemble(Path file) {
    return AssemblerFile.read(file).open();
  }

  /**
   * Returns a ranked view of a dataset, to be used in its place. TDB2 is indexed as by {@link
   * #open}; any other dataset is scanned, which gives the same answers more slowly.
   */
  public static Dataset wrap(Dataset dataset, Settings settings) {
    return DatasetFactory.wrap(wrap(dataset.asDatasetGraph(), settings));
  }

  /** Like {@link #wrap(Dataset, Settings)}. */
  public static DatasetGraph wrap(DatasetGraph dataset, Settings settings) {
    return RankedDataset.wrap(dataset, SavedSetup.under(settings, dataset));
  }

  /** Runs a query to its end and says how it was answered. */
  public static Explanation explain(Dataset dataset, String query) {
    Supplier<Explanation> run =
        () -> explain(QueryExec.dataset(dataset.asDatasetGraph()).query(query).build());
    return dataset.supportsTransactions() ? dataset.calculateRead(run) : run.get();
  }

  /**
   * Runs an execution that has not started to its end, in the caller's transaction, and closes it.
   */
  public static Explanation explain(QueryExecution execution) {
    return explain(QueryExec.adapt(execution));
  }

  /** Like {@link #explain(QueryExecution)}. */
  public static Explanation explain(QueryExec execution) {
    return Explainer.explain(execution);
  }

  /**
   * Compares a ranked dataset's index with its data, and describes the first differences. There are
   * none if the two agree, or if the dataset is scanned.
   */
  public static List<String> check(Dataset dataset) {
    RankedDataset ranked = RankedDataset.find(dataset.asDatasetGraph());
    if (ranked == null) {
      throw new IllegalArgumentException("Not a dataset from SpecQP.open or SpecQP.wrap");
    }
    return ranked.check();
  }

  /** Returns the version of this library. */
  public static String version() {
    Properties properties = new Properties();
    try (InputStream stream = SpecQP.class.getResourceAsStream("version.properties")) {
      properties.load(Objects.requireNonNull(stream));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "unknown");
  }
}
