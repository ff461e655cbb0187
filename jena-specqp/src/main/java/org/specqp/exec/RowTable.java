package org.specqp.exec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.binding.BindingLib;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;

/** The held side of a hash join whose other side streams past, and so keeps its order. */
public final class RowTable {
  private final List<Binding> rows = new ArrayList<>();

  /** The variables that every held row binds. */
  private final List<Var> certain = new ArrayList<>();

  /** An index for each set of those that a streamed row has had; there is seldom more than one. */
  private final Map<List<Var>, Map<List<Node>, List<Binding>>> indexes = new HashMap<>();

  private final Budget budget;

  /** Takes up to so many rows. */
  RowTable(Iterator<Binding> source, long most, Budget budget) {
    this.budget = budget;
    while (rows.size() < most && source.hasNext()) {
      Binding row = BindingFactory.copy(source.next());
      budget.charge(QueryIterComputed.bytes(row));
      if (rows.isEmpty()) {
        row.vars().forEachRemaining(certain::add);
      }
      certain.removeIf(variable -> !row.contains(variable));
      rows.add(row);
    }
  }

  List<Binding> rows() {
    return rows;
  }

  private List<Binding> candidates(Binding row) {
    List<Var> key = rows.size() <= 1 ? List.of() : certain.stream().filter(row::contains).toList();
    return key.isEmpty()
        ? rows
        : indexes.computeIfAbsent(key, this::index).getOrDefault(values(row, key), List.of());
  }

  private Map<List<Node>, List<Binding>> index(List<Var> key) {
    budget.charge(160L * rows.size());
    return rows.stream().collect(Collectors.groupingBy(row -> values(row, key)));
  }

  static List<Node> values(Binding row, List<Var> key) {
    List<Node> values = new ArrayList<>(key.size());
    key.forEach(variable -> values.add(row.get(variable)));
    return values;
  }

  /** Returns a row merged with each of the held rows that agrees with it. */
  public Iterator<Binding> join(Binding row) {
    if (rows.size() == 1 && rows.get(0).isEmpty()) {
      return Iter.singletonIterator(row);
    }
    return Iter.iter(candidates(row))
        .filter(held -> agrees(held, row))
        .map(held -> BindingLib.merge(row, held));
  }

  /** Tells whether a held row agrees with this one, and both bind one of some variables. */
  public boolean overlaps(Binding row, Set<Var> variables) {
    List<Var> bound = variables.stream().filter(row::contains).toList();
    return !bound.isEmpty()
        && candidates(row).stream()
            .anyMatch(held -> bound.stream().anyMatch(held::contains) && agrees(held, row));
  }

  private boolean agrees(Binding held, Binding row) {
    budget.tick();
    return Algebra.compatible(held, row);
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
