package org.specqp.tools.mine.statistics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.XSD;
import org.specqp.store.Axis;
import org.specqp.tools.mine.source.RuleText;

/**
 * Finds whether a predicate's objects are numbers or dates, and what distance is small for them: a
 * tenth of the range of their middle half, or the usual step between two values if that is larger.
 */
public final class NearScales {
  private static final int MOST_SAMPLED = 1_000;

  /** With two values, the nearest one is the opposite. */
  private static final int LEAST_VALUES = 3;

  private static final MathContext DIGITS = new MathContext(2);
  private static final int SECONDS_PER_DAY = 86_400;

  private final List<Node> objects = new ArrayList<>();

  public NearScales(Links links, int relation, IntFunction<Node> terms) {
    int[] lists = links.listsOf(relation);
    Spread order = new Spread(lists.length);
    for (int turn = 0; turn < Math.min(lists.length, MOST_SAMPLED); turn++) {
      int list = lists[order.at(turn)];
      // A few subjects with many values each must fill the sample too.
      int wanted = Math.min(links.size(list), Math.max(1, MOST_SAMPLED / lists.length));
      Spread members = new Spread(links.size(list));
      for (int i = 0; i < wanted; i++) {
        objects.add(
            terms.apply(
                links.member(links.start(list) + members.at((turn + i) % links.size(list)))));
      }
    }
  }

  public void mine(String predicate, RuleText rules) {
    for (Axis axis : Axis.values()) {
      double[] values =
          objects.stream().mapToDouble(axis::position).filter(Double::isFinite).sorted().toArray();
      double[] distinct = Arrays.stream(values).distinct().toArray();
      if (distinct.length >= LEAST_VALUES) {
        double[] steps =
            IntStream.range(1, distinct.length)
                .mapToDouble(i -> distinct[i] - distinct[i - 1])
                .sorted()
                .toArray();
        double middleHalf = values[values.length * 3 / 4] - values[values.length / 4];
        double scale = Math.max(middleHalf / 10, steps[(steps.length - 1) / 2]);
        if (Double.isFinite(scale)) {
          rules.near(predicate, text(axis, scale), "from " + values.length + " values");
        }
      }
    }
  }

  private static String text(Axis axis, double scale) {
    if (axis == Axis.NUMBER) {
      return rounded(scale).toPlainString();
    }
    String duration =
        scale < SECONDS_PER_DAY
            ? "PT" + rounded(Math.max(scale, 0.001)).toPlainString() + "S"
            : "P" + Math.round(scale / SECONDS_PER_DAY) + "D";
    return "\"" + duration + "\"^^<" + XSD.dayTimeDuration.getURI() + ">";
  }

  private static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
  }
}
