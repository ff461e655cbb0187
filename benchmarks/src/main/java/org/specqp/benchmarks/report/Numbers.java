package org.specqp.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Averages, which are NaN over nothing, and the way that figures are written. */
public final class Numbers {
  /** Stands where nothing was measured. */
  public static final String NONE = "-";

  private Numbers() {}

  public static <T> double mean(Collection<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).average().orElse(Double.NaN);
  }

  public static <T> double geometricMean(Collection<T> items, ToDoubleFunction<T> value) {
    return Math.exp(mean(items, item -> Math.log(value.applyAsDouble(item))));
  }

  public static <T> double deviation(Collection<T> items, ToDoubleFunction<T> value) {
    double mean = mean(items, value);
    return Math.sqrt(mean(items, item -> Math.pow(value.applyAsDouble(item) - mean, 2)));
  }

  public static double median(Collection<Double> values) {
    double[] sorted = values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Returns the lowest value that so many in a hundred do not pass. */
  public static double percentile(Collection<Double> values, int rank) {
    double[] sorted = values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    return sorted[(sorted.length * rank + 99) / 100 - 1];
  }

  /** Writes three significant digits, which is as much as a timing can claim. */
  public static String rounded(double value) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  public static String fixed(double value, int decimals) {
    return Double.isNaN(value) ? NONE : String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  public static String times(double ratio) {
    return Double.isFinite(ratio) ? rounded(ratio) + "×" : NONE;
  }
}
