package org.specqp.query.exec;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.jena.atlas.data.BagFactory;
import org.apache.jena.atlas.data.SortedDataBag;
import org.apache.jena.atlas.data.ThresholdPolicyFactory;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.system.SerializationFactoryFinder;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.NodeCmp;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/**
 * Passes on the first row for each value of some keys, in the order in which they come.
 *
 * <p>Jena's DISTINCT loses that order once it spills to disk. Here the rows past ARQ's {@code
 * spillToDiskThreshold} are numbered, sorted by key to find the repeats, and sorted back.
 */
public final class QueryIterFirstOfEach extends QueryIterComputed {
  /** Spilling reads all the input, which a query that stops early should not have to. */
  private static final long LEAST_IN_MEMORY = 10_000;

  private static final Var PLACE = Var.alloc("sq·place");

  private final QueryIterator rows;
  private final List<Var> keys;
  private final Set<List<Node>> seen = new HashSet<>();
  private final long inMemory;
  private @Nullable QueryIterator spilled;

  public QueryIterFirstOfEach(
      QueryIterator rows, List<Var> keys, Budget budget, ExecutionContext execution) {
    super(budget, execution);
    long threshold = execution.getContext().getLong(ARQ.spillToDiskThreshold, -1);
    this.rows = own(rows);
    this.keys = keys;
    this.inMemory = threshold < 0 ? Long.MAX_VALUE : Math.max(threshold, LEAST_IN_MEMORY);
  }

  @Override
  protected @Nullable Binding computeNext() {
    while (seen.size() < inMemory && rows.hasNext()) {
      Binding row = rows.next();
      List<Node> key = RowTable.values(row, keys);
      if (seen.add(key)) {
        budget.charge(
            96 + key.stream().filter(Objects::nonNull).mapToLong(QueryIterComputed::bytes).sum());
        return row;
      }
    }
    if (spilled == null && rows.hasNext()) {
      spilled = own(spill());
    }
    return spilled != null && spilled.hasNext() ? without(spilled.next()) : null;
  }

  private QueryIterator spill() {
    long[] place = {0};
    Iterator<Binding> numbered =
        Iter.iter(rows)
            .filter(row -> !seen.contains(RowTable.values(row, keys)))
            .map(row -> BindingFactory.binding(row, PLACE, NodeFactoryExtra.intToNode(place[0]++)));
    Comparator<Binding> byPlace =
        Comparator.comparingLong(row -> NodeFactoryExtra.nodeToLong(row.get(PLACE)));
    Comparator<Binding> byKey =
        (left, right) ->
            Arrays.compare(
                RowTable.values(left, keys).toArray(Node[]::new),
                RowTable.values(right, keys).toArray(Node[]::new),
                NodeCmp::compareRDFTerms);
    AtomicReference<@Nullable Binding> last = new AtomicReference<>();
    Iterator<Binding> firsts =
        Iter.filter(
            own(sort(numbered, byKey.thenComparing(byPlace))),
            row -> {
              Binding before = last.getAndSet(row);
              return before == null || byKey.compare(before, row) != 0;
            });
    return sort(firsts, byPlace);
  }

  private QueryIterator sort(Iterator<Binding> unsorted, Comparator<Binding> order) {
    ExecutionContext execution = getExecContext();
    Context context = execution.getContext().copy().set(ARQ.spillToDiskThreshold, inMemory);
    SortedDataBag<Binding> bag =
        BagFactory.newSortedBag(
            ThresholdPolicyFactory.policyFromContext(context),
            SerializationFactoryFinder.bindingSerializationFactory(),
            order);
    try {
      unsorted.forEachRemaining(row -> bag.add(BindingFactory.copy(row)));
    } catch (RuntimeException e) {
      bag.close();
      throw e;
    }
    return QueryIterPlainWrapper.create(Iter.onClose(bag.iterator(), bag::close), execution);
  }

  private static Binding without(Binding numbered) {
    BindingBuilder row = Binding.builder();
    numbered.forEach(
        (variable, value) -> {
          if (!variable.equals(PLACE)) {
            row.add(variable, value);
          }
        });
    return row.build();
  }
}
