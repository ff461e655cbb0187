package org.specqp;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIx;
import org.jspecify.annotations.Nullable;

/**
 * The immutable settings of a ranked dataset. Each {@code with} method returns a changed copy, or
 * throws a {@link BadInputException} that names the setting.
 *
 * <p>A score setting that is left unset keeps the value that the database was indexed with.
 */
public final class Settings {
  /** The {@code subjectScore} that turns a remembered one off. */
  public static final String NONE = "none";

  private static final Settings DEFAULTS = new Settings(new Values());

  private final Values values;

  private Settings(Values values) {
    this.values = values;
  }

  /** Returns the settings with no rules and every default. */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /** Replaces the rule files, which are read when the dataset is opened. */
  public Settings withRules(Path... files) {
    return with(copy -> copy.rules = List.of(files));
  }

  /** Names a graph of the dataset that holds rules; edits to it apply on commit. */
  public Settings withRulesGraph(String iri) {
    return with(copy -> copy.rulesGraph = absolute("rulesGraph", iri));
  }

  /** Sets the default mode of queries. */
  public Settings withMode(Mode mode) {
    return with(copy -> copy.mode = Objects.requireNonNull(mode));
  }

  /** Sets how many rules may apply to a pattern in a row; 0 turns relaxation off. */
  public Settings withMaxSteps(int steps) {
    requireAtLeast("maxSteps", steps, 0);
    return with(copy -> copy.maxSteps = steps);
  }

  /** Sets whether scores are divided by their pattern's best; false sums raw scores. */
  public Settings withNormalize(boolean normalize) {
    return with(copy -> copy.normalize = normalize);
  }

  /** Sets whether a SELECT without {@code sq:} functions, ORDER BY or aggregates is ranked. */
  public Settings withRankAll(boolean rankAll) {
    return with(copy -> copy.rankAll = rankAll);
  }

  /** Replaces the properties that give a reifier's triple its score. */
  public Settings withScoreProperties(String... iris) {
    List<String> checked = Arrays.stream(iris).map(iri -> absolute("scoreProperty", iri)).toList();
    return with(copy -> copy.scoreProperties = checked);
  }

  /** Scores the other triples by their subject: a property, {@link SQ#INLINKS} or {@link #NONE}. */
  public Settings withSubjectScore(String iri) {
    return with(
        copy -> copy.subjectScore = iri.equals(NONE) ? NONE : absolute("subjectScore", iri));
  }

  /** Sets the score of a triple that gets none in another way. */
  public Settings withDefaultScore(double score) {
    if (!Double.isFinite(score) || score < 0) {
      throw new BadInputException("defaultScore must be a finite number, 0 or more, not " + score);
    }
    return with(copy -> copy.defaultScore = OptionalDouble.of(score + 0.0));
  }

  /** Limits the patterns in one ranked group. */
  public Settings withMaxPatterns(int limit) {
    requireAtLeast("maxPatterns", limit, 1);
    return with(copy -> copy.maxPatterns = limit);
  }

  /** Limits the alternatives of one pattern. */
  public Settings withMaxAlternatives(int limit) {
    requireAtLeast("maxAlternatives", limit, 1);
    return with(copy -> copy.maxAlternatives = limit);
  }

  /** Limits the memory that ranking may hold for one query, in bytes. */
  public Settings withMaxMemory(long bytes) {
    requireAtLeast("maxMemory", bytes, 1);
    return with(copy -> copy.maxMemory = bytes);
  }

  public List<Path> rules() {
    return values.rules;
  }

  public Optional<String> rulesGraph() {
    return Optional.ofNullable(values.rulesGraph);
  }

  public Mode mode() {
    return values.mode;
  }

  public int maxSteps() {
    return values.maxSteps;
  }

  public boolean normalize() {
    return values.normalize;
  }

  public boolean rankAll() {
    return values.rankAll;
  }

  /** Empty if unset. */
  public List<String> scoreProperties() {
    return values.scoreProperties;
  }

  /** Empty if unset. */
  public Optional<String> subjectScore() {
    return Optional.ofNullable(values.subjectScore);
  }

  /** Empty if unset. */
  public OptionalDouble defaultScore() {
    return values.defaultScore;
  }

  public int maxPatterns() {
    return values.maxPatterns;
  }

  public int maxAlternatives() {
    return values.maxAlternatives;
  }

  public long maxMemory() {
    return values.maxMemory;
  }

  private Settings with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new Settings(copy);
  }

  private static void requireAtLeast(String name, long value, long least) {
    if (value < least) {
      throw new BadInputException(name + " must be " + least + " or more, not " + value);
    }
  }

  private static String absolute(String name, String iri) {
    String problem =
        name + " must be a full IRI such as http://example.org/name, not \"" + iri + "\"";
    try {
      if (IRIx.create(iri).isRelative()) {
        throw new BadInputException(problem);
      }
    } catch (IRIException e) {
      throw new BadInputException(problem, e);
    }
    return iri;
  }

  /** Changed only before a {@code Settings} takes it into its final field. */
  private static final class Values {
    List<Path> rules = List.of();
    @Nullable String rulesGraph;
    Mode mode = Mode.EXACT;
    int maxSteps = 1;
    boolean normalize = true;
    boolean rankAll;
    List<String> scoreProperties = List.of();
    @Nullable String subjectScore;
    OptionalDouble defaultScore = OptionalDouble.empty();
    int maxPatterns = 64;
    int maxAlternatives = 10_000;
    long maxMemory = Runtime.getRuntime().maxMemory() / 4;

    Values copy() {
      Values copy = new Values();
      copy.rules = rules;
      copy.rulesGraph = rulesGraph;
      copy.mode = mode;
      copy.maxSteps = maxSteps;
      copy.normalize = normalize;
      copy.rankAll = rankAll;
      copy.scoreProperties = scoreProperties;
      copy.subjectScore = subjectScore;
      copy.defaultScore = defaultScore;
      copy.maxPatterns = maxPatterns;
      copy.maxAlternatives = maxAlternatives;
      copy.maxMemory = maxMemory;
      return copy;
    }
  }
}
