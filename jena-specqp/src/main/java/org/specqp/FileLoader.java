package org.specqp;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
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
import org.specqp.dataset.assembler.SavedSetup;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.load.DatabaseLoad;
import org.specqp.tools.load.Loader;
import org.specqp.tools.table.ReadOptions;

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

  private static final String AUTO_BASE = "http://example.org/";

  private final Inputs inputs;
  private final ReadOptions options;
  private final LoadListener listener;
  private final boolean auto;

  /** Finds the files once, since a stream that has been looked into cannot be opened again. */
  private static final class Inputs {
    final List<Path> paths;
    final @Nullable String format;
    final @Nullable Charset encoding;
    final InputStream stream;
    private @Nullable List<DataFile> found;

    Inputs(
        List<Path> paths, @Nullable String format, @Nullable Charset encoding, InputStream stream) {
      this.paths = List.copyOf(paths);
      this.format = format;
      this.encoding = encoding;
      this.stream = stream;
    }

    synchronized List<DataFile> files() {
      if (found == null) {
        found =
            DataFile.find(paths, format, stream).stream().map(file -> file.in(encoding)).toList();
      }
      return found;
    }
  }

  private FileLoader(Inputs inputs, ReadOptions options, LoadListener listener, boolean auto) {
    this.inputs = inputs;
    this.options = options;
    this.listener = listener;
    this.auto = auto;
  }

  /**
   * Loads these files. {@code -} is standard input, and {@code a.zip/b.csv} and {@code
   * a.xlsx/Sheet2} are parts of a file.
   */
  public static FileLoader of(Path... files) {
    return new FileLoader(
        new Inputs(List.of(files), null, null, System.in),
        ReadOptions.NONE,
        new LoadListener() {},
        false);
  }

  /** Reads this stream for the file {@code -}, and leaves it open. */
  public FileLoader withInput(InputStream stream) {
    return with(new Inputs(inputs.paths, inputs.format, inputs.encoding, stream));
  }

  /**
   * Names the syntax, such as {@code nq} or {@code tsv}, of the files whose names tell none. If all
   * names tell one, it overrules them.
   */
  public FileLoader withFormat(String format) {
    return with(new Inputs(inputs.paths, DataFile.format(format), inputs.encoding, inputs.stream));
  }

  /** Names the encoding, such as {@code windows-1251}, of the text files that mark none. */
  public FileLoader withEncoding(String name) {
    Charset charset;
    try {
      charset = Charset.forName(name.strip().replace(' ', '-'));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--encoding "
              + name
              + " is not known; give a name such as windows-1251, GBK or Shift_JIS",
          e);
    }
    return with(new Inputs(inputs.paths, inputs.format, charset, inputs.stream));
  }

  /** Reads relative IRIs, and the bare names of tables, against an IRI. */
  public FileLoader withBase(String iri) {
    return with(options.withBase(iri("--base", iri).getURI()));
  }

  /** Puts what would go to the default graph into a named one. */
  public FileLoader withGraph(String iri) {
    return with(options.withGraph(iri("--graph", iri)));
  }

  /**
   * Gives the role of each column of the tables: {@code subject}, {@code predicate}, {@code
   * object}, {@code score}, or {@code -} to skip it. A header is still passed over.
   */
  public FileLoader withColumns(String... roles) {
    return with(options.withColumns(List.of(roles)));
  }

  /** Gives the predicate of the tables that have none. */
  public FileLoader withTablePredicate(String iri) {
    return with(options.withTablePredicate(iri("--table-predicate", iri)));
  }

  /** Reads each row of the tables as an entity that this column names, with the others' values. */
  public FileLoader withKey(String column) {
    return with(options.withKey(column));
  }

  /** Divides the cells of a table of entities into several values, at this separator. */
  public FileLoader withSplit(String separator) {
    return with(options.withSplit(separator));
  }

  /**
   * Says, as {@code --as} does, what a column of a table of entities holds: {@code number}, {@code
   * boolean}, {@code date}, {@code dmy}, {@code mdy}, {@code resource}, {@code text}, {@code
   * prose}, {@code label} or {@code skip}.
   */
  public FileLoader withColumnKind(String column, String kind) {
    return with(options.withKind(column, kind));
  }

  /** Only warns of invalid scores and unknown {@code sq:} terms, as in restoring a backup. */
  public FileLoader withLenient(boolean lenient) {
    return with(options.withLenient(lenient));
  }

  /** Loads the rest of a table, N-Triples or N-Quads, and warns of the lines that are left out. */
  public FileLoader withSkipBadLines(boolean skip) {
    return with(options.withSkipsBadLines(skip));
  }

  /** Skips bad lines, and writes them to a file, which is replaced. */
  public FileLoader withBadLinesFile(Path file) {
    for (Path path : inputs.paths) {
      if (isWithin(path, file)) {
        throw new BadInputException(
            "--bad-lines "
                + file
                + " would replace a file that is to be loaded; give another name");
      }
    }
    return with(options.withSkipsBadLines(true).withBadLinesFile(file));
  }

  private static boolean isWithin(@Nullable Path part, Path file) {
    try {
      return part != null
          && Files.isRegularFile(file)
          && (Files.exists(part) ? Files.isSameFile(part, file) : isWithin(part.getParent(), file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Has {@link #load(Path, Settings)} go on until the database gives good answers with no setting.
   * It takes in-links as scores if the data has none, indexes words, mines rules, and saves those
   * and the recommended query settings in the folder. With no files, it does that for a database
   * that is there. If all files are tables, the base is {@code http://example.org/} unless given.
   */
  public FileLoader withAuto(boolean on) {
    return new FileLoader(inputs, options, listener, on);
  }

  /** Reports warnings and progress here, and not to the log. */
  public FileLoader withListener(LoadListener other) {
    return new FileLoader(inputs, options, other, auto);
  }

  private FileLoader with(ReadOptions changed) {
    return new FileLoader(inputs, changed, listener, auto);
  }

  private FileLoader with(Inputs changed) {
    return new FileLoader(changed, options, listener, auto);
  }

  private boolean choosesBase() {
    return auto && options.base() == null && inputs.files().stream().allMatch(DataFile::isTable);
  }

  private ReadOptions effectiveOptions() {
    return choosesBase() ? options.withBase(AUTO_BASE) : options;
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
    return Loader.prefixes(inputs.files(), effectiveOptions().base());
  }

  /**
   * Loads into a TDB2 database, and indexes it with the score settings. A new database is built by
   * sorting, which is much faster than adding to one, and appears whole or not at all.
   *
   * @return the number of statements read
   * @throws BadInputException with the file and the line, and with the database unchanged
   */
  public long load(Path location, Settings settings) {
    if (!auto) {
      long statements = loadPlainly(location, options, settings);
      if (Files.exists(new SavedSetup(location).rules())) {
        listener.step(
            "The saved rules are from before this load; 'specqp index --auto' mines again.");
      }
      return statements;
    }
    long statements = 0;
    if (!inputs.paths.isEmpty()) {
      if (choosesBase()) {
        listener.step("Bare names go under " + AUTO_BASE + "; --base changes that");
      }
      ReadOptions read = effectiveOptions();
      statements =
          loadPlainly(
              location,
              AutoSetup.mayChooseScores(settings) ? read.withInlinksIfUnscored() : read,
              AutoSetup.withWords(settings));
    }
    new AutoSetup(location, settings, listener).run(/* indexed= */ !inputs.paths.isEmpty());
    return statements;
  }

  private long loadPlainly(Path location, ReadOptions read, Settings settings) {
    DatabaseLoad.Outcome outcome =
        new DatabaseLoad(new Loader(inputs.files(), read), settings, listener).into(location);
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
    if (auto) {
      throw new BadInputException("withAuto saves rules in a database's folder; load into a Path");
    }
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
