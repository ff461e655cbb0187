package org.specqp.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/** The objects of one predicate that lie on an axis, found by reading all of its triples. */
final class SortedValues {
  private static final long VALUE_BYTES = 40;

  private final List<Value> values = new ArrayList<>();

  private record Value(long id, double position) {}

  SortedValues(Triples graph, long predicate, Axis axis, Budget budget) {
    try (Budget scratch = budget.part()) {
      TupleMap seen = new TupleMap(new int[] {0}, scratch);
      graph.visit(
          Terms.ANY,
          predicate,
          Terms.ANY,
          (s, p, object) -> {
            if (seen.putIfAbsent(new long[] {object}, 0) == TupleMap.MISSING) {
              double position = axis.position(graph.terms().node(object));
              if (!Double.isNaN(position)) {
                budget.charge(VALUE_BYTES);
                values.add(new Value(object, position));
              }
            }
            return true;
          });
    }
    values.sort(Comparator.comparingDouble(Value::position));
  }

  ValueCursor walk(double from, boolean upward) {
    int below = countBelow(from);
    return new ValueCursor() {
      private int at = upward ? below - 1 : below;

      @Override
      public boolean next() {
        at += upward ? 1 : -1;
        return at >= 0 && at < values.size();
      }

      @Override
      public long id() {
        return values.get(at).id();
      }

      @Override
      public double position() {
        return values.get(at).position();
      }
    };
  }

  private int countBelow(double position) {
    int low = 0;
    int high = values.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (values.get(middle).position() < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
