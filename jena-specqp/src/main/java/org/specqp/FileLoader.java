package org.specqp;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIx;
import org.apache.jena.query.Dataset;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.dataset.RankedDataset;
import org.specqp.input.DataFile;
import org.specqp.input.Loader;
import org.specqp.input.ReadOptions;
import org.specqp.load.DatabaseLoad;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;

/**
 * Loads RDF files and tables, all of them or none, as {@code specqp load} does. A loader is
 * immutable: each {@code with} method returns a changed copy, or throws a {@link
 * BadInputException}. Messages name the command line's flags, which these methods match.
 *
 * <pre>{@code
 * FileLoader.of(Path.of("ratings.csv"))
 *     .withBase("http://example.org/")
 *     .withColumns("subject", "object", "score")
 *     .withTablePredicate("http://example.org/rated")
 *     .load(Path.of("db"), Settings.defaults());
 * }</pre>
 */
public final class FileLoader {
  static {
    JenaSystem.init();
  }

  private final Inputs inputs;
  private final ReadOptions options;
  private final LoadListener listener;

  /** Finds the files once, since a stream that has been looked into cannot be opened again. */
  private static final class Inputs {
    final List<Path> paths;
    final @Nullable String format;
    final InputStream stream;
    private @Nullable List<DataFile> found;

    Inputs(List<Path> paths, @Nullable String format, InputStream stream) {
      this.paths = List.copyOf(paths);
      this.format = format;
      this.stream = stream;
    }

    synchronized List<DataFile> files() {
      if (found == null) {
        found = DataFile.find(paths, format, stream);
      }
      return found;
    }
  }

  private FileLoader(Inputs inputs, ReadOptions options, LoadListener listener) {
    this.inputs = inputs;
    this.options = options;
    this.listener = listener;
  }

  /**
   * Loads these files. {@code -} is standard input, and {@code a.zip/b.csv} and {@code
   * a.xlsx/Sheet2} are parts of a file.
   */
  public static FileLoader of(Path... files) {
    return new FileLoader(
        new Inputs(List.of(files), null, System.in), ReadOptions.NONE, new LoadListener() {});
  }

  /** Reads this stream for the file {@code -}, and leaves it open. */
  public FileLoader withInput(InputStream stream) {
    return new FileLoader(new Inputs(inputs.paths, inputs.format, stream), options, listener);
  }

  /**
   * Names the syntax, such as {@code nq} or {@code tsv}, of the files whose names tell none. If all
   * names tell one, it overrules them.
   */
  public FileLoader withFormat(String format) {
    return new FileLoader(
        new Inputs(inputs.paths, DataFile.format(format), inputs.stream), options, listener);
  }

  /** Reads relative IRIs, and the bare names of tables, against an IRI. */
  public FileLoader withBase(String iri) {
    String base = iri("--base", iri).getURI();
    return with(
        new ReadOptions(
            base, options.graph(), options.columns(), options.tablePredicate(), options.lenient()));
  }

  /** Puts what would go to the default graph into a named one. */
  public FileLoader withGraph(String iri) {
    Node graph = iri("--graph", iri);
    return with(
        new ReadOptions(
            options.base(), graph, options.columns(), options.tablePredicate(), options.lenient()));
  }

  /**
   * Gives the role of each column of the tables: {@code subject}, {@code predicate}, {@code
   * object}, {@code score}, or {@code -} to skip it. A header is still passed over.
   */
  public FileLoader withColumns(String... roles) {
    List<String> columns = ReadOptions.roles(List.of(roles));
    return with(
        new ReadOptions(
            options.base(), options.graph(), columns, options.tablePredicate(), options.lenient()));
  }

  /** Gives the predicate of the tables that have none. */
  public FileLoader withTablePredicate(String iri) {
    Node predicate = iri("--table-predicate", iri);
    return with(
        new ReadOptions(
            options.base(), options.graph(), options.columns(), predicate, options.lenient()));
  }

  /** Only warns of invalid scores and unknown {@code sq:} terms, as in restoring a backup. */
  public FileLoader withLenient(boolean lenient) {
    return with(
        new ReadOptions(
            options.base(), options.graph(), options.columns(), options.tablePredicate(), lenient));
  }

  /** Reports warnings and progress here, and not to the log. */
  public FileLoader withListener(LoadListener other) {
    return new FileLoader(inputs, options, other);
  }

  private FileLoader with(ReadOptions changed) {
    return new FileLoader(inputs, changed, listener);
  }

  private static Node iri(String flag, String text) {
    try {
      if (IRIx.create(text).isRelative()) {
        throw new BadInputException(flag + " needs a full IRI, not " + text);
      }
    } catch (IRIException e) {
      throw new BadInputException(flag + " needs an IRI: " + e.getMessage(), e);
    }
    return NodeFactory.createURI(text);
  }

  /** Returns the prefixes that the files declare before their first statements. */
  public Map<String, String> prefixes() {
    return Loader.prefixes(inputs.files(), options.base());
  }

  /**
   * Loads into a TDB2 database, and indexes it with the score settings. A new database is built by
   * sorting, which is much faster than adding to one, and appears whole or not at all.
   *
   * @return the number of statements read
   * @throws BadInputException with the file and the line, and with the database unchanged
   */
  public long load(Path location, Settings settings) {
    DatabaseLoad.Outcome outcome =
        new DatabaseLoad(new Loader(inputs.files(), options), settings, listener).into(location);
    outcome.summary().describe(listener::summary, listener::warning);
    return outcome.statements();
  }

  /**
   * Adds to a dataset in one write transaction. Scores are checked by the settings, and where those
   * are unset, by the dataset's own.
   *
   * @return the number of statements read
   * @throws BadInputException with the file and the line
   */
  public long load(Dataset dataset, Settings settings) {
    return load(dataset.asDatasetGraph(), settings);
  }

  /** Like {@link #load(Dataset, Settings)}. */
  public long load(DatasetGraph dataset, Settings settings) {
    RankedDataset ranked = RankedDataset.find(dataset);
    ScoreSettings own =
        ranked != null
            ? ranked.scoreSettings()
            : TDBInternal.isTDB2(dataset)
                ? IndexedDatabase.settingsFor(dataset, settings)
                : ScoreSettings.DEFAULTS;
    return new Loader(inputs.files(), options).load(dataset, own.overriddenBy(settings), listener);
  }
}
