package org.specqp.exec;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * The table of a ranked group's answers.
 *
 * @param why the variable for explanations, if they are asked for
 * @param graph a graph's name or a variable, or null for whichever graph is active
 */
public record RankedTable(
    RankedGroup group, Var score, @Nullable Var why, @Nullable Node graph, Demand demand) {
  /**
   * Returns the group's variables, then the score and whichever of the explanation and the graph it
   * binds.
   */
  public List<Var> columns() {
    List<Var> columns = new ArrayList<>(group.variables());
    columns.add(score);
    if (why != null) {
      columns.add(why);
    }
    if (graph instanceof Var name) {
      columns.add(name);
    }
    return columns;
  }

  public RankedTable in(Node name) {
    return new RankedTable(group, score, why, name, demand);
  }

  public RankedTable joinedWith(List<Triple> plain) {
    return new RankedTable(group.joinedWith(plain), score, why, graph, demand);
  }

  public RankedTable with(Demand other) {
    return new RankedTable(group, score, why, graph, other);
  }
}
