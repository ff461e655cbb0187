package org.specqp.oracle;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/**
 * Literals that are equal without being the same, or the reverse, in forms that TDB2 gives back.
 */
public final class OddLiterals {
  private static final List<String> ALL =
      List.of(
          "'seven'",
          "'seven'^^xsd:token",
          "'seven'^^xsd:language",
          "'seven'^^xsd:normalizedString",
          "'seven'@en",
          "'seven'^^:type",
          "'7'",
          "'NaN'^^xsd:double",
          "'INF'^^xsd:float",
          "7",
          "7.0",
          "7.0e0",
          "true");

  private OddLiterals() {}

  static String text(Generator generator) {
    return generator.pick(ALL);
  }

  /** Returns a world that has some of them as objects, in each graph. */
  public static World addTo(World world, Generator generator) {
    List<Quad> quads = new ArrayList<>(world.quads());
    for (Node graph : Generator.GRAPHS) {
      for (int left = 6; left > 0; left--) {
        Node literal = Syntax.quads(":s :p " + text(generator) + " .").get(0).getObject();
        quads.add(Quad.create(graph, generator.entity(), generator.predicate(), literal));
      }
    }
    return new World(quads, world.rules(), world.scoring());
  }
}
