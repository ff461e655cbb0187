package org.specqp.cli;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.specqp.Mode;
import org.specqp.Settings;
import picocli.CommandLine.Option;

/** The settings and limits of ranked queries. */
final class QueryFlags implements Flags {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,15})\\s*(?:([kmg])i?)?b?");

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description = "exact (default), speculative, paper or trinit.")
  @Nullable String mode;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Rules applied to a pattern in a row; 0 turns relaxation off. Default: 1.")
  @Nullable Integer maxSteps;

  @Option(
      names = "--normalize",
      arity = "0..1",
      paramLabel = "true|false",
      description = "Divide scores by their pattern's best. Default: true.")
  @Nullable Boolean normalize;

  @Option(names = "--no-normalize", description = "Sum raw scores, as for confidences.")
  boolean noNormalize;

  @Option(
      names = "--rank-all",
      arity = "0..1",
      paramLabel = "true|false",
      description = "Rank a SELECT that has no sq: function, ORDER BY or aggregate.")
  @Nullable Boolean rankAll;

  @Option(
      names = "--max-patterns",
      paramLabel = "N",
      description = "Limit the patterns in a ranked group. Default: 64.")
  @Nullable Integer maxPatterns;

  @Option(
      names = "--max-alternatives",
      paramLabel = "N",
      description = "Limit the alternatives of a pattern. Default: 10000.")
  @Nullable Integer maxAlternatives;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description = "Limit a query's memory for ranking, as in 512m. Default: 1/4 of the heap.")
  @Nullable String maxMemory;

  @Override
  public Settings applyTo(Settings given, Iris iris) {
    if (noNormalize && Boolean.TRUE.equals(normalize)) {
      throw new UsageException("give --normalize or --no-normalize, not both");
    }
    Settings settings = noNormalize ? given.withNormalize(false) : given;
    if (normalize != null) {
      settings = settings.withNormalize(normalize);
    }
    if (mode != null) {
      settings = settings.withMode(Mode.parse(mode));
    }
    if (maxSteps != null) {
      settings = settings.withMaxSteps(maxSteps);
    }
    if (rankAll != null) {
      settings = settings.withRankAll(rankAll);
    }
    if (maxPatterns != null) {
      settings = settings.withMaxPatterns(maxPatterns);
    }
    if (maxAlternatives != null) {
      settings = settings.withMaxAlternatives(maxAlternatives);
    }
    return maxMemory == null ? settings : settings.withMaxMemory(bytes(maxMemory));
  }

  private static long bytes(String size) {
    Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new UsageException("--max-memory needs a size such as 512m or 2g, not " + size);
    }
    int unit = parts.group(2) == null ? 0 : "kmg".indexOf(parts.group(2)) + 1;
    // The cast saturates, so an absurd size means no limit.
    return (long) Math.scalb(Double.parseDouble(parts.group(1)), 10 * unit);
  }
}
