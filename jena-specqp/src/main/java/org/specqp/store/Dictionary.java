package org.specqp.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.specqp.util.Budget;

/** Numbers terms as one query meets them. */
public final class Dictionary implements Terms {
  private final Map<Node, Integer> ids = new HashMap<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Budget budget;

  public Dictionary(Budget budget) {
    this.budget = budget;
  }

  @Override
  public long id(Node term) {
    Integer id = ids.get(term);
    if (id == null) {
      budget.charge(term.isTripleTerm() ? 120 : 72);
      id = nodes.size();
      ids.put(term, id);
      nodes.add(term);
    }
    return id;
  }

  @Override
  public Node node(long id) {
    return nodes.get((int) id);
  }
}
