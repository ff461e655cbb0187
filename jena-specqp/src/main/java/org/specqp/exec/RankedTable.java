package org.specqp.exec;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Limit;

/**
 * The table of a ranked group's answers, as the rest of the query needs it.
 *
 * @param columns where the group's variables go, then the score, and the explanation if it is asked
 *     for. Each is a variable, or a value that Jena has substituted for one.
 * @param graph a graph's name or a variable, or null for whichever graph is active
 * @param allowed the only values, by column, that the rest of the query can use
 * @param ordered whether rows must come best first over all of the input
 */
public record RankedTable(
    RankedGroup group,
    List<Node> columns,
    @Nullable Node graph,
    Map<Integer, Set<Node>> allowed,
    Limit limit,
    boolean ordered) {
  public Node scoreColumn() {
    return columns.get(group.variables().size());
  }

  public RankedTable with(List<Node> newColumns, @Nullable Node newGraph) {
    return new RankedTable(group, newColumns, newGraph, allowed, limit, ordered);
  }

  public RankedTable allowing(Map<Var, Set<Node>> values) {
    Map<Integer, Set<Node>> byColumn = new HashMap<>();
    for (int column = 0; column < group.variables().size(); column++) {
      if (columns.get(column) instanceof Var variable && values.containsKey(variable)) {
        byColumn.put(column, values.get(variable));
      }
    }
    return new RankedTable(group, columns, graph, byColumn, limit, ordered);
  }

  public RankedTable limitedTo(Limit needed) {
    return new RankedTable(group, columns, graph, allowed, needed, ordered);
  }

  public RankedTable inOrder() {
    return new RankedTable(group, columns, graph, allowed, limit, true);
  }
}
