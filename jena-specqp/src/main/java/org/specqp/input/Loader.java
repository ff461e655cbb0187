package org.specqp.input;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.jena.LargeIntegers;
import org.specqp.jena.NodeFile;
import org.specqp.store.ScoreSettings;

/** Adds RDF files and tables to a dataset, all of them or none. */
public final class Loader {
  private static final int PROGRESS_STEP = 250_000;

  private final List<Path> files;
  private final @Nullable String base;
  private final @Nullable Node graph;
  private final boolean lenient;

  /** Loads these files as they are, into the graphs that they name. */
  public Loader(List<Path> files) {
    this(files, null, null);
  }

  /**
   * Loads these files, with a base IRI for bare names and relative IRIs, and a graph for what would
   * go to the default graph.
   *
   * @throws BadInputException at once, if a file is missing or its name tells no format
   */
  public Loader(List<Path> files, @Nullable String base, @Nullable Node graph) {
    this(files, base, graph, false);
  }

  private Loader(List<Path> files, @Nullable String base, @Nullable Node graph, boolean lenient) {
    for (Path file : files) {
      FileBytes.requireReadable(file);
      if (RdfFiles.syntax(file) == null && !TableFile.isTable(file)) {
        throw new Place(file.toString(), -1)
            .error(
                "the name does not tell the format; end it in .ttl, .nt, .nq, .trig, .rdf,"
                    + " .jsonld, .csv or .tsv (and .gz after that, if it is compressed)");
      }
    }
    this.files = List.copyOf(files);
    this.base = base;
    this.graph = graph;
    this.lenient = lenient;
  }

  /** Returns a loader that only warns of invalid scores and unknown {@code sq:} terms. */
  public Loader lenient() {
    return new Loader(files, base, graph, true);
  }

  /** Returns the prefixes that the files declare before their first statements. */
  public Map<String, String> prefixes() {
    Heading heading = new Heading();
    for (Path file : files) {
      Lang syntax = RdfFiles.syntax(file);
      if (syntax != null) {
        heading.read(file, syntax);
      } else if (base != null) {
        heading.prefix("", Names.namespace(base));
      }
    }
    return heading.prefixes;
  }

  /**
   * Loads the files in one write transaction, which is aborted at the first error.
   *
   * @param progress takes lines that say how far it is
   * @param warnings takes remarks on doubtful input
   * @return the number of statements read
   * @throws BadInputException with the file and the line
   */
  public long load(
      DatasetGraph target,
      ScoreSettings scores,
      Consumer<String> progress,
      Consumer<String> warnings) {
    return target.calculateWrite(
        () -> {
          NodeFile.realign(target);
          DataChecks checks = new DataChecks(target, scores, lenient, warnings);
          long total = 0;
          for (Path file : files) {
            total += new FileLoad(file, target, checks, progress, warnings).run(scores);
          }
          checks.finish();
          return total;
        });
  }

  private final class FileLoad implements RdfFiles.Sink {
    private final Path file;
    private final String name;
    private final DatasetGraph target;
    private final DataChecks checks;
    private final Consumer<String> progress;
    private final Warnings warnings;
    private final boolean isTdb2;
    private long statements;

    FileLoad(
        Path file,
        DatasetGraph target,
        DataChecks checks,
        Consumer<String> progress,
        Consumer<String> warnings) {
      this.file = file;
      this.name = file.toString();
      this.target = target;
      this.checks = checks;
      this.progress = progress;
      this.warnings = new Warnings(warnings);
      this.isTdb2 = TDBInternal.isTDB2(target);
    }

    long run(ScoreSettings scores) {
      progress.accept("Reading " + name);
      Lang syntax = RdfFiles.syntax(file);
      if (syntax != null) {
        RdfFiles.parse(file, syntax, base, this);
      } else {
        TableFile.parse(file, base, scores, checks, this);
        if (base != null && !target.prefixes().containsPrefix("")) {
          prefix("", Names.namespace(base));
        }
      }
      if (statements == 0) {
        warnings.accept(name + ": no triples in this file");
      } else {
        report("read");
      }
      warnings.finish(more -> name + ": " + more + " more warnings");
      return statements;
    }

    @Override
    public void quad(Quad parsed, long line) {
      Quad quad =
          graph != null && parsed.isDefaultGraph() ? Quad.create(graph, parsed.asTriple()) : parsed;
      if (quad.isUnionGraph()) {
        throw new Place(name, line).error("the union of all graphs cannot be written to");
      }
      checks.check(quad, name, line);
      target.add(isTdb2 ? withValueKept(quad, line) : quad);
      if (++statements % PROGRESS_STEP == 0) {
        report("so far");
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
    public void warning(String message) {
      warnings.accept(message);
    }

    private void report(String state) {
      String noun = statements == 1 ? "statement" : "statements";
      progress.accept(String.format(Locale.ROOT, "  %,d %s %s", statements, noun, state));
    }
  }

  /** Collects prefixes, and stops the parser at the first statement. */
  private static final class Heading implements RdfFiles.Sink {
    private final Map<String, String> prefixes = new HashMap<>();
    private boolean reachedStatement;

    void read(Path file, Lang syntax) {
      reachedStatement = false;
      try {
        RdfFiles.parse(file, syntax, null, this);
      } catch (BadInputException e) {
        if (!reachedStatement) {
          throw e;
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
