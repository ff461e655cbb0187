package org.specqp.tools.file;

/** Spells rules as Turtle, a line each, from terms that are spelled already. */
public final class TurtleRules {
  private TurtleRules() {}

  public static String pattern(String subject, String predicate, String object) {
    return "(" + subject + " " + predicate + " " + object + ")";
  }

  /** The remark is one line, or empty. */
  public static String rule(String from, String to, String weight, boolean binds, String remark) {
    return line(
        "sq:from " + from + " ; sq:to " + to, weight + (binds ? " ; sq:binds true" : ""), remark);
  }

  public static String near(String predicate, String scale, String weight, String remark) {
    return line("sq:near " + predicate + " ; sq:scale " + scale, weight, remark);
  }

  private static String line(String sides, String weight, String remark) {
    return "[] "
        + sides
        + " ; sq:weight "
        + weight
        + (remark.isEmpty() ? " ." : " . # ")
        + remark
        + "\n";
  }
}
