package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * The table of a ranked group's answers.
 *
 * @param why the variable for explanations, if they are asked for
 * @param graph a graph's name or a variable, or null for whichever graph is active
 * @param notes what the rewrites did for it, or why they could do nothing, if the query is
 *     explained
 */
public record RankedTable(
    RankedGroup group,
    Var score,
    @Nullable Var why,
    @Nullable Node graph,
    Demand demand,
    List<String> notes) {

  public RankedTable(
      RankedGroup group, Var score, @Nullable Var why, @Nullable Node graph, Demand demand) {
    this(group, score, why, graph, demand, List.of());
  }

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
    return new RankedTable(group, score, why, name, demand, notes);
  }

  public RankedTable joinedWith(List<Triple> plain) {
    return new RankedTable(group.joinedWith(plain), score, why, graph, demand, notes);
  }

  public RankedTable with(Demand other) {
    return new RankedTable(group, score, why, graph, other, notes);
  }

  public RankedTable noting(String remark) {
    return new RankedTable(
        group,
        score,
        why,
        graph,
        demand,
        Stream.concat(notes.stream(), Stream.of(remark)).toList());
  }
}
