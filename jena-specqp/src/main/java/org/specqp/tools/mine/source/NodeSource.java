package org.specqp.tools.mine.source;

import java.util.OptionalLong;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.store.Dictionary;
import org.specqp.util.Budget;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/** Reads any dataset through Jena's API. It numbers the terms in the heap, and sorts on disk. */
public final class NodeSource implements Source {
  private final DatasetGraph dataset;
  private final Dictionary terms = new Dictionary(Budget.unlimited());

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
                long subject = terms.id(quad.getSubject());
                long predicate = terms.id(quad.getPredicate());
                long object = terms.id(quad.getObject());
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

  @Override
  public OptionalLong id(Node term) {
    return OptionalLong.of(terms.id(term));
  }

  @Override
  public Node node(long id) {
    return terms.node(id);
  }
}
