package org.specqp.tools.mine.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/** Reads any dataset through Jena's API. It numbers the terms in the heap, and sorts on disk. */
public final class NodeSource implements Source {
  private final DatasetGraph dataset;
  private final Map<Node, Integer> ids = new HashMap<>();
  private final List<Node> nodes = new ArrayList<>();

  public NodeSource(DatasetGraph dataset) {
    this.dataset = dataset;
  }

  @Override
  public void scan(Order order, Visitor visitor) {
    try (RecordSorter sorter = new RecordSorter(null)) {
      dataset
          .find()
          .forEachRemaining(
              quad -> {
                long subject = number(quad.getSubject());
                long predicate = number(quad.getPredicate());
                long object = number(quad.getObject());
                if (order == Order.SPO) {
                  sorter.add(subject, predicate, object, 0);
                } else {
                  sorter.add(predicate, object, subject, 0);
                }
              });
      RecordCursor cursor = sorter.sorted();
      while (cursor.next()) {
        order.visit(cursor.record(), visitor);
      }
    }
  }

  private long number(Node term) {
    return ids.computeIfAbsent(
        term,
        key -> {
          nodes.add(key);
          return nodes.size() - 1;
        });
  }

  @Override
  public OptionalLong id(Node term) {
    return OptionalLong.of(number(term));
  }

  @Override
  public Node node(long id) {
    return nodes.get((int) id);
  }
}
