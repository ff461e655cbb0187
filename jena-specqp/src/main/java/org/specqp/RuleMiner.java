package org.specqp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.jena.query.Dataset;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.dataset.RankedDataset;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.tools.mine.Mining;
import org.specqp.tools.mine.source.Method;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Derives rules from the triples in all graphs of a dataset, and writes them as sorted Turtle. A
 * miner is immutable: each {@code with} method returns a changed copy, or throws a {@link
 * BadInputException} that names the setting.
 *
 * <pre>{@code RuleMiner.combined().mine(dataset, Path.of("rules.ttl"));}</pre>
 */
public final class RuleMiner {
  private final Method method;
  private final Thresholds thresholds;
  private final List<String> predicates;
  private final Consumer<String> progress;

  private RuleMiner(
      Method method, Thresholds thresholds, List<String> predicates, Consumer<String> progress) {
    this.method = method;
    this.thresholds = thresholds;
    this.predicates = predicates;
    this.progress = progress;
  }

  private static RuleMiner of(Method method) {
    return new RuleMiner(method, Thresholds.defaults(method), List.of(), line -> {});
  }

  /**
   * Mines the best rules that it can: similar patterns, predicates, inverses, chains, suggested
   * values, near numbers and dates, and narrower terms. A weight says how often the substitute is
   * right, so the rules do best with a {@code scoreShare} near 0.
   */
  public static RuleMiner combined() {
    return of(Method.COMBINED);
  }

  /** Relates the objects of one predicate: subjects with both, over subjects with the first. */
  public static RuleMiner cooccurrence() {
    return of(Method.COOCCURRENCE);
  }

  /** Relates predicates, and inverses: the share of the second's pairs that the first has. */
  public static RuleMiner overlap() {
    return of(Method.OVERLAP);
  }

  /** Relates a class, property or concept to its equivalents and to everything above it. */
  public static RuleMiner hierarchy() {
    return of(Method.HIERARCHY);
  }

  /**
   * Keeps only so many rules, the heaviest, for each {@code sq:from}. The default is 10, or 20 for
   * {@link #combined}, where it limits similar patterns and chains.
   */
  public RuleMiner withTop(int rules) {
    return with(
        new Thresholds(
            rules, thresholds.minWeight(), thresholds.minSupport(), thresholds.maxShare()));
  }

  /** Leaves out lighter rules. The default is 0.05, or 0.002 for {@link #combined}. */
  public RuleMiner withMinWeight(double weight) {
    return with(
        new Thresholds(thresholds.top(), weight, thresholds.minSupport(), thresholds.maxShare()));
  }

  /**
   * Leaves out rules with less evidence: subjects with both objects, pairs with both predicates, or
   * triples that use a hierarchy's target or a term below it. For {@link #combined} it is the right
   * answers seen. The default is 2, or 0 for a hierarchy.
   */
  public RuleMiner withMinSupport(long count) {
    return with(
        new Thresholds(thresholds.top(), thresholds.minWeight(), count, thresholds.maxShare()));
  }

  /**
   * Leaves out co-occurring targets that more than this share of the predicate's subjects have. The
   * default is 0.8, and 1 keeps them all.
   */
  public RuleMiner withMaxShare(double share) {
    if (method != Method.COOCCURRENCE) {
      throw new BadInputException("maxShare applies only to the method cooccurrence");
    }
    return with(
        new Thresholds(thresholds.top(), thresholds.minWeight(), thresholds.minSupport(), share));
  }

  /**
   * Mines rules only for these predicates. {@link #hierarchy} follows them alone, and one that is
   * not a standard hierarchy property is taken to lead to a broader term.
   */
  public RuleMiner withPredicates(String... iris) {
    return new RuleMiner(method, thresholds, List.of(iris), progress);
  }

  /** Reports each stage, and every few seconds how far it has come, as a line of text. */
  public RuleMiner withProgress(Consumer<String> listener) {
    return new RuleMiner(method, thresholds, predicates, Objects.requireNonNull(listener));
  }

  /**
   * Writes the rules and returns how many there are. It reads in the caller's transaction, or else
   * in one of its own. The writer is flushed and left open.
   */
  public long mine(Dataset dataset, Writer out) {
    DatasetGraph data = dataset.asDatasetGraph();
    return new Mining(method, thresholds, predicates, progress).run(data, scoreSettings(data), out);
  }

  /** The dataset's own score properties are bookkeeping, and no evidence for a rule. */
  private static ScoreSettings scoreSettings(DatasetGraph data) {
    RankedDataset ranked = RankedDataset.find(data);
    if (ranked != null) {
      return ranked.scoreSettings();
    }
    return TDBInternal.isBackedByTDB(data)
        ? IndexedDatabase.settingsFor(data, Settings.defaults())
        : ScoreSettings.DEFAULTS;
  }

  /** Writes the rules to a file, which is replaced only once they are complete. */
  public long mine(Dataset dataset, Path file) {
    Path draft = file.resolveSibling(file.getFileName() + "." + System.nanoTime() + ".tmp");
    try {
      try {
        long rules;
        try (Writer out = Files.newBufferedWriter(draft)) {
          rules = mine(dataset, out);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        return rules;
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write rules to " + file, e);
    }
  }

  private RuleMiner with(Thresholds changed) {
    return new RuleMiner(method, changed, predicates, progress);
  }
}
