package org.specqp.exec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;

/** The held side of a hash join whose other side streams past, and so keeps its order. */
public final class RowTable {
  private final List<Binding> rows = new ArrayList<>();
  private final List<Var> key;
  private final Map<List<Node>, List<Binding>> byKey = new HashMap<>();

  /** Takes up to so many rows, and indexes them by the variables that the other side may bind. */
  public RowTable(Iterator<Binding> source, long most, Collection<Var> shared, Budget budget) {
    while (rows.size() < most && source.hasNext()) {
      Binding row = source.next();
      budget.charge(2 * QueryIterComputed.bytes(row));
      rows.add(row);
    }
    this.key = new ArrayList<>(shared);
    key.removeIf(variable -> !rows.stream().allMatch(row -> row.contains(variable)));
    if (rows.size() > 1) {
      rows.forEach(row -> byKey.computeIfAbsent(keyOf(row), any -> new ArrayList<>(1)).add(row));
    }
  }

  public List<Binding> rows() {
    return rows;
  }

  private List<Node> keyOf(Binding row) {
    List<Node> values = new ArrayList<>(key.size());
    key.forEach(variable -> values.add(row.get(variable)));
    return values;
  }

  /** Returns a row merged with each of the held rows that agrees with it. */
  public Iterator<Binding> join(Binding row) {
    if (rows.size() == 1 && rows.get(0).isEmpty()) {
      return Iter.singletonIterator(row);
    }
    List<Node> values = keyOf(row);
    List<Binding> candidates =
        rows.size() <= 1 || values.contains(null) ? rows : byKey.getOrDefault(values, List.of());
    return Iter.iter(candidates).map(held -> Algebra.merge(held, row)).filter(Objects::nonNull);
  }

  /** Returns a variable's values, or null if some row leaves it free. */
  public static @Nullable Set<Node> valuesOf(List<Binding> rows, Var variable) {
    Set<Node> values = new HashSet<>();
    for (Binding row : rows) {
      Node value = row.get(variable);
      if (value == null) {
        return null;
      }
      values.add(value);
    }
    return values;
  }
}
