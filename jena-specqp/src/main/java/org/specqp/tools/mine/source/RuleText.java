package org.specqp.tools.mine.source;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.specqp.tools.file.TurtleRules;

/** Makes a paragraph of Turtle of the rules that have the same {@code sq:from}. */
public final class RuleText {
  private static final MathContext DIGITS = new MathContext(4);

  /** At a {@code scoreShare} of 0.01, an exact match gives 0.99 or more. */
  private static final double HEAVIEST = 0.98;

  private static final double SQUEEZED_FROM = 0.9;

  private final SortedText text;
  private final List<Line> lines = new ArrayList<>();
  private long count;

  private record Line(String to, double weight, boolean binds, String evidence) {
    String text(String from) {
      return TurtleRules.rule(from, to, RuleText.weight(weight), binds, evidence);
    }
  }

  public RuleText(SortedText text) {
    this.text = text;
  }

  public static String weight(double weight) {
    return BigDecimal.valueOf(weight).round(DIGITS).stripTrailingZeros().toPlainString();
  }

  /** Squeezes the highest weights, in their order, so that no substitute passes an exact match. */
  public static double belowExact(double weight) {
    double squeeze = (HEAVIEST - SQUEEZED_FROM) / (1 - SQUEEZED_FROM);
    return Math.min(weight, SQUEEZED_FROM + (weight - SQUEEZED_FROM) * squeeze);
  }

  /** Returns nothing if a term cannot be spelled. */
  public static Optional<String> pattern(
      Optional<String> subject, Optional<String> predicate, Optional<String> object) {
    return subject.isPresent() && predicate.isPresent() && object.isPresent()
        ? Optional.of(TurtleRules.pattern(subject.get(), predicate.get(), object.get()))
        : Optional.empty();
  }

  public long count() {
    return count;
  }

  public void offer(String to, double weight, boolean binds, String evidence) {
    lines.add(new Line(to, weight, binds, evidence));
  }

  /** Writes what was offered, unless what it stands in for cannot be spelled. */
  public void finish(Optional<String> from) {
    if (from.isPresent() && !lines.isEmpty()) {
      lines.sort(
          Comparator.<Line>comparingDouble(line -> -line.weight())
              .thenComparing(line -> line.text("")));
      StringBuilder paragraph = new StringBuilder();
      lines.forEach(line -> paragraph.append(line.text(from.get())));
      text.add(paragraph.toString());
      count += lines.size();
    }
    lines.clear();
  }

  public void near(String predicate, String scale, String evidence) {
    text.add(TurtleRules.near(predicate, scale, weight(HEAVIEST), evidence));
    count++;
  }
}
