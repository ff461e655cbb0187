package org.specqp;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.specqp.settings.Setting;

/**
 * The immutable settings of a ranked dataset. Each {@code with} method returns a changed copy, or
 * throws a {@link BadInputException} that names the setting.
 *
 * <p>A score setting that is left unset keeps the value that the database was indexed with.
 */
public final class Settings {
  /** The {@code subjectScore} that turns a remembered one off. */
  public static final String NONE = Setting.NONE;

  private static final long DEFAULT_MEMORY = Runtime.getRuntime().maxMemory() / 4;
  private static final Settings DEFAULTS = new Settings(Map.of());

  /** The values that were set, by the name of their setting. */
  private final Map<String, List<?>> values;

  private Settings(Map<String, List<?>> values) {
    this.values = values;
  }

  /** Returns the settings with no rules and every default. */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /** Replaces the rule files, which are read when the dataset is opened. */
  public Settings withRules(Path... files) {
    return with(Setting.RULES, List.of(files));
  }

  /** Names a graph of the dataset that holds rules; edits to it apply on commit. */
  public Settings withRulesGraph(String iri) {
    return with(Setting.RULES_GRAPH, List.of(iri));
  }

  /** Sets whether the rules and settings that are saved in a database's folder are left out. */
  public Settings withIgnoreSaved(boolean ignore) {
    return with(Setting.IGNORE_SAVED, List.of(ignore));
  }

  /** Takes from other settings each one that is unset here. One set to its default is set. */
  public Settings withFallback(Settings other) {
    Map<String, List<?>> merged = new HashMap<>(other.values);
    merged.putAll(values);
    return new Settings(merged);
  }

  /** Sets the default mode of queries. */
  public Settings withMode(Mode mode) {
    return with(Setting.MODE, List.of(mode));
  }

  /** Sets how many rules may apply to a pattern in a row; 0 turns relaxation off. */
  public Settings withMaxSteps(int steps) {
    return with(Setting.MAX_STEPS, List.of(steps));
  }

  /** Sets whether scores are divided by their pattern's best; false sums raw scores. */
  public Settings withNormalize(boolean normalize) {
    return with(Setting.NORMALIZE, List.of(normalize));
  }

  /**
   * Sets how much of a contribution depends on the triple's score, from 0 to 1. Near 0, the closest
   * matches come first, and scores order those that are equally close.
   */
  public Settings withScoreShare(double share) {
    return with(Setting.SCORE_SHARE, List.of(share + 0.0));
  }

  /** Sets how many patterns an answer may leave unmatched. */
  public Settings withMaxDropped(int patterns) {
    return with(Setting.MAX_DROPPED, List.of(patterns));
  }

  /** Sets how much more a pattern with few matches counts than one with many; 0 or more. */
  public Settings withRarity(double rarity) {
    return with(Setting.RARITY, List.of(rarity + 0.0));
  }

  /** Sets whether a SELECT without {@code sq:} functions, ORDER BY or aggregates is ranked. */
  public Settings withRankAll(boolean rankAll) {
    return with(Setting.RANK_ALL, List.of(rankAll));
  }

  /** Replaces the properties that give a reifier's triple its score. */
  public Settings withScoreProperties(String... iris) {
    return with(Setting.SCORE_PROPERTY, List.of(iris));
  }

  /** Scores the other triples by their subject: a property, {@link SQ#INLINKS} or {@link #NONE}. */
  public Settings withSubjectScore(String iri) {
    return with(Setting.SUBJECT_SCORE, List.of(iri));
  }

  /** Sets the score of a triple that gets none in another way. */
  public Settings withDefaultScore(double score) {
    return with(Setting.DEFAULT_SCORE, List.of(score + 0.0));
  }

  /** Sets whether a database keeps an index for {@link SQ#WORDS}, which otherwise scans. */
  public Settings withWords(boolean words) {
    return with(Setting.WORDS, List.of(words));
  }

  /** Limits the patterns in one ranked group. */
  public Settings withMaxPatterns(int limit) {
    return with(Setting.MAX_PATTERNS, List.of(limit));
  }

  /** Limits the alternatives of one pattern. */
  public Settings withMaxAlternatives(int limit) {
    return with(Setting.MAX_ALTERNATIVES, List.of(limit));
  }

  /** Limits the memory that ranking may hold for one query, in bytes. */
  public Settings withMaxMemory(long bytes) {
    return with(Setting.MAX_MEMORY, List.of(bytes));
  }

  public List<Path> rules() {
    return all(Setting.RULES);
  }

  public Optional<String> rulesGraph() {
    return given(Setting.RULES_GRAPH);
  }

  public boolean ignoreSaved() {
    return get(Setting.IGNORE_SAVED);
  }

  public Mode mode() {
    return get(Setting.MODE);
  }

  public int maxSteps() {
    return get(Setting.MAX_STEPS);
  }

  public boolean normalize() {
    return get(Setting.NORMALIZE);
  }

  public double scoreShare() {
    return get(Setting.SCORE_SHARE);
  }

  public int maxDropped() {
    return get(Setting.MAX_DROPPED);
  }

  public double rarity() {
    return get(Setting.RARITY);
  }

  public boolean rankAll() {
    return get(Setting.RANK_ALL);
  }

  /** Empty if unset. */
  public List<String> scoreProperties() {
    return all(Setting.SCORE_PROPERTY);
  }

  /** Empty if unset. */
  public Optional<String> subjectScore() {
    return given(Setting.SUBJECT_SCORE);
  }

  /** Empty if unset. */
  public OptionalDouble defaultScore() {
    return given(Setting.DEFAULT_SCORE).map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  /** Empty if unset. */
  public Optional<Boolean> words() {
    return given(Setting.WORDS);
  }

  public int maxPatterns() {
    return get(Setting.MAX_PATTERNS);
  }

  public int maxAlternatives() {
    return get(Setting.MAX_ALTERNATIVES);
  }

  public long maxMemory() {
    return given(Setting.MAX_MEMORY).orElse(DEFAULT_MEMORY);
  }

  /** Equal settings were given the same values: one set to its default differs from one unset. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && values.equals(settings.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  private <T> Settings with(Setting<T> setting, List<T> given) {
    Map<String, List<?>> changed = new HashMap<>(values);
    changed.put(setting.name(), given.stream().map(setting::checked).toList());
    return new Settings(changed);
  }

  @SuppressWarnings("unchecked") // Only with() puts anything in.
  private <T> List<T> all(Setting<T> setting) {
    return (List<T>) values.getOrDefault(setting.name(), List.of());
  }

  private <T> Optional<T> given(Setting<T> setting) {
    List<T> all = all(setting);
    return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
  }

  private <T> T get(Setting<T> setting) {
    return given(setting).orElse(Objects.requireNonNull(setting.defaultValue()));
  }
}
