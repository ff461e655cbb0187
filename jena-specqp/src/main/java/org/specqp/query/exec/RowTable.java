package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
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
import org.specqp.util.Budget;

/** The held side of a hash join whose other side streams past, and so keeps its order. */
public final class RowTable {
  private final List<Binding> rows = new ArrayList<>();

  /** There is seldom more than one, and a row that leaves a variable unbound slows no other. */
  private final Map<Set<Var>, Alike> byVariables = new LinkedHashMap<>(2);

  private final Budget budget;

  /** The held rows that bind the same variables. */
  private final class Alike {
    final List<Var> variables;
    final List<Binding> members = new ArrayList<>();

    /** An index for each set of the variables that a streamed row has had. */
    final Map<List<Var>, Map<List<Node>, List<Binding>>> indexes = new HashMap<>(0);

    Alike(Set<Var> variables) {
      this.variables = List.copyOf(variables);
    }

    boolean fits(Binding row) {
      return row.size() == variables.size() && variables.stream().allMatch(row::contains);
    }

    Iterator<Binding> agreeingWith(Binding row) {
      budget.tick();
      List<Var> key =
          members.size() == 1 ? List.of() : variables.stream().filter(row::contains).toList();
      return key.isEmpty()
          ? Iter.filter(members.iterator(), held -> Algebra.compatible(held, row))
          : indexes
              .computeIfAbsent(key, this::index)
              .getOrDefault(values(row, key), List.of())
              .iterator();
    }

    private Map<List<Node>, List<Binding>> index(List<Var> key) {
      budget.charge(160L * members.size());
      return members.stream().collect(Collectors.groupingBy(row -> values(row, key)));
    }
  }

  /** Takes up to so many rows. */
  RowTable(Iterator<Binding> source, long most, Budget budget) {
    this.budget = budget;
    Alike last = null;
    while (rows.size() < most && source.hasNext()) {
      Binding row = BindingFactory.copy(source.next());
      budget.charge(QueryIterComputed.bytes(row));
      if (last == null || !last.fits(row)) {
        last = byVariables.computeIfAbsent(Iter.toSet(row.vars()), Alike::new);
      }
      last.members.add(row);
      rows.add(row);
    }
  }

  List<Binding> rows() {
    return rows;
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
    return Iter.iter(byVariables.values())
        .flatMap(alike -> alike.agreeingWith(row))
        .map(
            held -> {
              budget.tick();
              return BindingLib.merge(row, held);
            });
  }

  /** Tells whether a held row agrees with this one, and both bind one of some variables. */
  public boolean overlaps(Binding row, Set<Var> variables) {
    List<Var> bound = variables.stream().filter(row::contains).toList();
    return byVariables.values().stream()
        .anyMatch(
            alike ->
                !Collections.disjoint(alike.variables, bound) && alike.agreeingWith(row).hasNext());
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
