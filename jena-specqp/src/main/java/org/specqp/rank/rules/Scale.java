package org.specqp.rank.rules;

import javax.xml.datatype.DatatypeConstants;
import javax.xml.datatype.Duration;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Axis;
import org.specqp.store.Scores;

/**
 * The distance at which a near value counts half.
 *
 * @param halving in the units of the axis
 */
public record Scale(Axis axis, double halving) {
  private static final double SECONDS_PER_MONTH = 365.2425 * 86_400 / 12;

  /**
   * Reads a number or a duration, in which months are of average length; null unless it is above 0.
   */
  public static @Nullable Scale of(Node term) {
    double number = Scores.parse(term);
    if (number >= 0 || !term.isLiteral() || !term.getLiteral().isWellFormed()) {
      return number > 0 ? new Scale(Axis.NUMBER, number) : null;
    }
    NodeValue value = NodeValue.makeNode(term);
    double seconds = value.isDuration() ? seconds(value.getDuration()) : 0;
    return seconds > 0 && Double.isFinite(seconds) ? new Scale(Axis.TIME, seconds) : null;
  }

  private static double seconds(Duration duration) {
    double months =
        12 * field(duration, DatatypeConstants.YEARS) + field(duration, DatatypeConstants.MONTHS);
    double hours =
        24 * field(duration, DatatypeConstants.DAYS) + field(duration, DatatypeConstants.HOURS);
    double minutes = 60 * hours + field(duration, DatatypeConstants.MINUTES);
    return duration.getSign()
        * (months * SECONDS_PER_MONTH + 60 * minutes + field(duration, DatatypeConstants.SECONDS));
  }

  private static double field(Duration duration, DatatypeConstants.Field field) {
    Number value = duration.getField(field);
    return value == null ? 0 : value.doubleValue();
  }

  boolean measures(Node term) {
    return term.isLiteral() && !Double.isNaN(axis.position(term));
  }

  /** Returns how much a value counts at this distance. It never rises with the distance. */
  public double closeness(double distance) {
    return Math.pow(0.5, Math.abs(distance) / halving);
  }
}
