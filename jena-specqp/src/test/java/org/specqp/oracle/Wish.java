package org.specqp.oracle;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.graph.Triple;

/** A pattern with its annotations, of which either may be null. */
public record Wish(Triple pattern, Double boost, Boolean required) {
  public static List<Wish> plain(List<Triple> patterns) {
    return patterns.stream().map(pattern -> new Wish(pattern, null, null)).toList();
  }

  public static String text(List<Wish> wishes) {
    return wishes.stream().map(Wish::text).collect(Collectors.joining());
  }

  private String text() {
    String notes =
        (boost == null ? "" : "sq:boost " + boost + " ; ")
            + (required == null ? "" : "sq:required " + required);
    return Syntax.text(pattern) + (notes.isEmpty() ? "" : " {| " + notes + " |}") + " . ";
  }
}
