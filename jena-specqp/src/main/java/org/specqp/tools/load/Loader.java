package org.specqp.tools.load;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.LoadListener;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.jena.LargeIntegers;
import org.specqp.jena.NodeFile;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.DataChecks;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.RdfFiles;
import org.specqp.tools.file.Warnings;
import org.specqp.tools.table.CellTerms;
import org.specqp.tools.table.ReadOptions;
import org.specqp.tools.table.TableFile;

/** Reads RDF files and tables, checks them, and passes their statements on. */
public final class Loader {
  private static final int PROGRESS_STEP = 1 << 14;

  private final List<DataFile> files;
  private final ReadOptions options;

  /** Takes what the files hold. */
  public interface Target {
    void add(Quad quad);

    PrefixMap prefixes();

    /** Tells whether the statements go to TDB2, which cannot hold every integer. */
    boolean isTdb2();
  }

  /** Files that have been read to their ends, of which some checks need the loaded data. */
  public static final class Reading {
    private final DataChecks checks;
    private final boolean inlinksIfUnscored;
    private long statements;
    private long bytes;
    private boolean sawScore;

    private Reading(DataChecks checks, boolean inlinksIfUnscored) {
      this.inlinksIfUnscored = inlinksIfUnscored;
      this.checks = checks;
    }

    /** Returns the settings to index the files with: in-links, if asked for and nothing scores. */
    public ScoreSettings scores(ScoreSettings given) {
      return inlinksIfUnscored && !sawScore
          ? given.overriddenBy(Settings.defaults().withSubjectScore(SQ.INLINKS))
          : given;
    }

    /** Makes the last checks, in a transaction, and returns the number of statements read. */
    public long finish(DatasetGraph loaded) {
      checks.finish(loaded);
      return statements;
    }
  }

  public Loader(List<DataFile> files, ReadOptions options) {
    options.check();
    this.files = List.copyOf(files);
    this.options = options;
  }

  /** Returns the prefixes that files declare before their first statements. */
  public static Map<String, String> prefixes(List<DataFile> files, @Nullable String base) {
    Heading heading = new Heading();
    for (DataFile file : files) {
      Lang syntax = RdfFiles.syntax(file.format());
      try {
        if (syntax != null) {
          heading.read(file, syntax);
        } else {
          TableFile.prefixes(file, warning -> {}).forEach(heading::prefix);
          Optional.ofNullable(base).ifPresent(iri -> heading.prefix("", CellTerms.namespace(iri)));
        }
      } catch (IOException e) {
        throw FileBytes.unreadable(file.name(), e);
      }
    }
    return heading.prefixes;
  }

  /** Returns the stored size of the files, or -1 if one is a stream. */
  public long bytes() {
    return files.stream().anyMatch(file -> file.size() < 0)
        ? -1
        : files.stream().mapToLong(DataFile::size).sum();
  }

  /**
   * Loads the files in one write transaction, which is aborted at the first error.
   *
   * @return the number of statements read
   * @throws BadInputException with the file and the line
   */
  public long load(DatasetGraph data, ScoreSettings scores, LoadListener listener) {
    Supplier<Long> work =
        () -> {
          DatasetGraph base =
              data instanceof DatasetGraphWrapper wrapper ? wrapper.getBase() : data;
          NodeFile.realign(base);
          DataChecks checks = new DataChecks(data, scores, options.lenient(), listener::warning);
          Target target = new InDataset(data, base instanceof DatasetGraphTDB);
          return read(target, scores, checks, listener).finish(data);
        };
    return data.supportsTransactions() ? data.calculateWrite(work) : work.get();
  }

  /** Reads the files into something that cannot be queried yet. */
  public Reading read(Target target, ScoreSettings scores, LoadListener listener) {
    return read(
        target,
        scores,
        new DataChecks(null, scores, options.lenient(), listener::warning),
        listener);
  }

  private Reading read(
      Target target, ScoreSettings scores, DataChecks checks, LoadListener listener) {
    if ((options.describesTables() || options.key() != null)
        && files.stream().noneMatch(DataFile::isTable)) {
      String flags = options.key() == null ? "--columns and --table-predicate do" : "--key does";
      listener.warning(flags + " nothing, since no file is a table");
    }
    Reading reading = new Reading(checks, options.inlinksIfUnscored());
    Path bad = options.badLinesFile();
    try (Writer copy = bad == null ? Writer.nullWriter() : Files.newBufferedWriter(bad)) {
      for (DataFile file : files) {
        BadLines badLines = new BadLines(options.skipsBadLines(), listener::warning, copy);
        reading.statements += new FileLoad(file, target, reading, listener).run(scores, badLines);
        reading.bytes += file.size();
      }
    } catch (IOException e) {
      throw new BadInputException(
          "--bad-lines "
              + bad
              + " cannot be written; name a file in a folder that you may write to",
          e);
    }
    return reading;
  }

  /** Adds the flag that would help, which the readers do not know of, since rules have none. */
  private static BadInputException withAdvice(BadInputException e, @Nullable Lang syntax) {
    if (e.getCause() instanceof CharacterCodingException) {
      return new BadInputException(e.getMessage() + DataFile.ENCODING_ADVICE, e);
    }
    boolean ofOneLine = String.valueOf(e.getMessage()).contains(", line ");
    return syntax != null && RdfFiles.isLineBased(syntax) && ofOneLine ? BadLines.withAdvice(e) : e;
  }

  private record InDataset(DatasetGraph data, boolean isTdb2) implements Target {
    @Override
    public void add(Quad quad) {
      data.add(quad);
    }

    @Override
    public PrefixMap prefixes() {
      return data.prefixes();
    }
  }

  private final class FileLoad implements RdfFiles.Sink {
    private final DataFile file;
    private final String name;
    private final Target target;
    private final Reading reading;
    private final LoadListener listener;
    private final Warnings warnings;
    private final long allBytes = bytes();
    private long statements;

    FileLoad(DataFile file, Target target, Reading reading, LoadListener listener) {
      this.file = file;
      this.name = file.name();
      this.target = target;
      this.reading = reading;
      this.listener = listener;
      this.warnings = new Warnings(listener::warning);
    }

    long run(ScoreSettings scores, BadLines badLines) {
      listener.step("Reading " + name);
      Lang syntax = RdfFiles.syntax(file.format());
      String base = options.base();
      try {
        if (syntax != null) {
          if (badLines.skips() && !RdfFiles.isLineBased(syntax)) {
            warning(name + ": --skip-bad-lines serves only tables, N-Triples and N-Quads");
          }
          RdfFiles.parse(file, syntax, base, this, badLines);
        } else {
          TableFile.parse(file, options, scores, reading.checks, this, badLines);
          if (base != null && !target.prefixes().containsPrefix("")) {
            prefix("", CellTerms.namespace(base));
          }
        }
      } catch (BadInputException e) {
        throw withAdvice(e, syntax);
      }
      badLines.finish(name, statements);
      if (statements == 0) {
        warnings.accept(name + ": no triples in this file");
      } else {
        String noun = statements == 1 ? "statement" : "statements";
        listener.step(String.format(Locale.ROOT, "  %,d %s read", statements, noun));
      }
      warnings.finish(more -> name + ": " + more + " more warnings");
      return statements;
    }

    @Override
    public void quad(Quad parsed, long line) {
      Node graph = options.graph();
      Quad quad =
          graph != null && parsed.isDefaultGraph() ? Quad.create(graph, parsed.asTriple()) : parsed;
      if (quad.isUnionGraph()) {
        throw new Place(name, line).error("the union of all graphs cannot be written to");
      }
      reading.checks.check(quad, name, line);
      reading.sawScore = reading.sawScore || reading.checks.isScore(quad);
      target.add(target.isTdb2() ? withValueKept(quad, line) : quad);
      if (++statements % PROGRESS_STEP == 0) {
        double share =
            allBytes <= 0 || file.position() == 0
                ? Double.NaN
                : Math.min(1, (double) (reading.bytes + file.position()) / allBytes);
        listener.progress("reading", reading.statements + statements, share);
      }
    }

    private Quad withValueKept(Quad quad, long line) {
      Node decimal = LargeIntegers.asDecimal(quad.getObject());
      if (decimal == null) {
        return quad;
      }
      warning(
          new Place(name, line)
              .say(
                  NodeFmtLib.strTTL(quad.getObject())
                      + ": TDB2 cannot hold an xsd:integer beyond 64 bits, so the number is stored"
                      + " as an xsd:decimal; match it by value, with FILTER"));
      return Quad.create(quad.getGraph(), quad.getSubject(), quad.getPredicate(), decimal);
    }

    @Override
    public void prefix(String prefix, String iri) {
      target.prefixes().add(prefix, iri);
    }

    @Override
    public void note(String line) {
      listener.note(line);
    }

    @Override
    public void warning(String message) {
      warnings.accept(message);
    }
  }

  /** Collects prefixes, and stops the parser at the first statement. */
  private static final class Heading implements RdfFiles.Sink {
    private final Map<String, String> prefixes = new HashMap<>();
    private boolean reachedStatement;

    void read(DataFile file, Lang syntax) throws IOException {
      reachedStatement = false;
      try {
        RdfFiles.parse(file.size() < 0 ? file.head() : file, syntax, null, this);
      } catch (BadInputException e) {
        // N-Triples has no prefixes, and its first line may be one to skip.
        if (!reachedStatement && file.size() >= 0 && !RdfFiles.isLineBased(syntax)) {
          throw withAdvice(e, syntax);
        }
      }
    }

    @Override
    public void quad(Quad quad, long line) {
      reachedStatement = true;
      throw new BadInputException("the prefixes end here");
    }

    @Override
    public void prefix(String prefix, String iri) {
      prefixes.putIfAbsent(prefix, iri);
    }

    @Override
    public void warning(String message) {
      // The load itself reports it.
    }
  }
}
