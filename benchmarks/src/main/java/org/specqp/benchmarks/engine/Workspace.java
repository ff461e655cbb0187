package org.specqp.benchmarks.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.FileLoader;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Relaxations;
import org.specqp.benchmarks.workload.Workload;
import org.specqp.store.tdb.IndexedDatabase;

/** One workload's databases and indexes, each built when first needed and kept for later runs. */
public final class Workspace implements Closeable {
  /** How many answers of a question are kept for reference, unless more are asked for. */
  private static final int REFERENCE_DEPTH = 1_000;

  /** What it took to make a database or an index. */
  public record Cost(long triples, double seconds, long bytes) {
    private static Cost of(Properties record, String part) {
      return new Cost(
          Long.parseLong(record.getProperty(part + "triples")),
          Double.parseDouble(record.getProperty(part + "seconds")),
          Long.parseLong(record.getProperty(part + "bytes")));
    }

    private void store(Properties record, String part) {
      record.setProperty(part + "triples", String.valueOf(triples));
      record.setProperty(part + "seconds", String.valueOf(seconds));
      record.setProperty(part + "bytes", String.valueOf(bytes));
    }
  }

  private final Workload workload;
  private final Path folder;
  private final Steps steps;
  private final String data;
  private final String everything;
  private @Nullable Facts facts;

  public Workspace(Workload workload, Path work) throws IOException {
    this.workload = workload;
    folder = work.toAbsolutePath().resolve(workload.name() + ".prepared");
    steps = new Steps(folder);
    data = new DigestUtils("SHA-256").digestAsHex(workload.data()) + workload.subjectScore();
    StringBuilder rest = new StringBuilder(Files.readString(workload.rules()));
    workload.questions().forEach(question -> rest.append(question.name()).append(question.text()));
    everything = data + DigestUtils.sha256Hex(rest.toString().getBytes(UTF_8));
  }

  public Workload workload() {
    return workload;
  }

  /** Returns the folder for this workload's own files. */
  public Path folder() {
    return folder;
  }

  /** Loads the data as {@code specqp load} does. The cost is that of TDB2's part. */
  public Cost load() throws IOException {
    return Cost.of(loaded(), "data.");
  }

  /** Returns the most disk that the load took at any moment. */
  public long peakBytes() throws IOException {
    return Long.parseLong(loaded().getProperty("peakBytes"));
  }

  private Properties loaded() throws IOException {
    return steps.once("tdb2", data + " sorted", this::load);
  }

  private void load(Properties record) throws IOException {
    long start = System.nanoTime();
    long[] indexing = {start};
    LoadListener steps =
        new LoadListener() {
          @Override
          public void step(String line) {
            System.err.printf(
                Locale.ROOT, "  %.0f s: %s%n", (System.nanoTime() - start) / 1e9, line.strip());
            indexing[0] = line.equals("Indexing") ? System.nanoTime() : indexing[0];
          }
        };
    try (DiskWatch disk = new DiskWatch(folder)) {
      long triples =
          FileLoader.of(workload.data()).withListener(steps).load(tdb(), workload.settings());
      long end = System.nanoTime();
      new Cost(triples, (indexing[0] - start) / 1e9, Tdb.allocatedBytes(tdb()) - indexBytes())
          .store(record, "data.");
      new Cost(triples, (end - indexing[0]) / 1e9, indexBytes()).store(record, "index.");
      record.setProperty("peakBytes", String.valueOf(disk.peakBytes()));
    }
  }

  /** Returns the cost of Spec-QP's index: as the load built it, or as {@code again} does now. */
  public Cost index(boolean again) throws IOException {
    Properties record = loaded();
    if (!again) {
      return Cost.of(record, "index.");
    }
    long start = System.nanoTime();
    long triples =
        IndexedDatabase.rebuild(Tdb.connect(tdb()), workload.settings(), line -> {}).triples();
    Tdb.release(tdb());
    return new Cost(triples, (System.nanoTime() - start) / 1e9, indexBytes());
  }

  private long indexBytes() throws IOException {
    long bytes = 0;
    try (Stream<Path> files = Files.walk(tdb(), 2)) {
      for (Path file : files.filter(Workspace::belongsToIndex).toList()) {
        bytes += Tdb.allocatedBytes(file);
      }
    }
    return bytes;
  }

  /** Tells whether this entry of a database's folder, or of its data folder, is Spec-QP's. */
  public static boolean belongsToIndex(Path file) {
    return file.getFileName().toString().startsWith("specqp");
  }

  /** Returns the location of the indexed database. */
  public Path database() throws IOException {
    index(false);
    return tdb();
  }

  private Path tdb() {
    return folder.resolve("tdb2");
  }

  /** Opens a system. Spec-QP and stock TDB2 share their files, so close one before the other. */
  public Engine open(Contender contender) throws IOException {
    return switch (contender) {
      case SPECQP -> specQp(workload.settings());
      case PARSED -> specQp(workload.settings()).fromParsed();
      case DUCKDB -> duckDb();
      case JENA -> {
        load();
        yield new StockJena(tdb(), facts(), workload.subjectScore());
      }
      case LUCENE -> {
        Path index = folder.resolve("lucene");
        Facts source = facts();
        steps.once(
            "lucene", everything, record -> Lucene.build(index, source, workload.questions()));
        yield new Lucene(index, source);
      }
    };
  }

  public SpecQpEngine specQp(Settings settings) throws IOException {
    return new SpecQpEngine(database(), settings);
  }

  public DuckDb duckDb() throws IOException {
    return new DuckDb(facts());
  }

  private Facts facts() throws IOException {
    if (facts == null) {
      Path file = folder.resolve("duckdb").resolve("facts.duckdb");
      steps.once("duckdb", data, record -> FactsLoader.load(workload, file));
      try {
        facts = new Facts(file, new Relaxations(workload.rules()));
      } catch (SQLException e) {
        throw new IOException(e);
      }
    }
    return facts;
  }

  /** Returns the workload's own answers if they reach to k, and otherwise DuckDB's. */
  public Expected expected(Question question, int k) throws IOException {
    Path given = workload.file(question, "tsv");
    if (Files.exists(given)) {
      Expected expected = Expected.read(given, question, question.limit());
      if (expected.covers(k)) {
        return expected;
      }
    }
    steps.once("expected", everything, record -> {});
    int depth = Math.max(k, REFERENCE_DEPTH);
    Path kept = folder.resolve("expected").resolve(question.name() + "-" + depth + ".tsv");
    if (!Files.exists(kept)) {
      List<Execution> forms = duckDb().forms(question, depth);
      Expected expected = new Expected(forms.get(0).run(Execution.UNLIMITED).get(), depth);
      Path partial = Files.writeString(kept.resolveSibling("partial"), expected.toTsv(question));
      Files.move(partial, kept, StandardCopyOption.ATOMIC_MOVE);
    }
    return Expected.read(kept, question, depth);
  }

  @Override
  public void close() throws IOException {
    try {
      if (facts != null) {
        facts.close();
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }
}
