package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.aggregate.AggAvg;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Answer;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/**
 * Groups answers by ids, and counts them and sums up their scores. A group's terms are made when
 * they are asked for.
 */
public final class QueryIterGroupAnswers extends QueryIterComputed implements AnswerRow.Columns {
  private static final Set<Class<? extends Aggregator>> OF_SCORES =
      Set.of(AggSum.class, AggAvg.class, AggMin.class, AggMax.class);

  /** Each group has its count, and the sum, the lowest and the highest of its scores. */
  private static final int COUNT = 0;

  private static final int SUM = 1;
  private static final int LOWEST = 2;
  private static final int HIGHEST = 3;
  private static final int TOTALS = 4;

  private final QueryIterator answers;
  private final List<ExprAggregator> aggregates;
  private final int[] keySlots;
  private final List<Var> variables;
  private final Map<Node, Long> inlined = new HashMap<>();

  /** Any one answer, whose columns can turn the others' ids into terms. */
  private @Nullable AnswerRow sample;

  private long[] keys = {};
  private double[] totals = {};
  private int groups;
  private int returned = -1;

  public QueryIterGroupAnswers(
      QueryIterator answers, OpGroup group, RankedTable table, ExecutionContext execution) {
    super(table.group().scope().budget().part(), execution);
    this.answers = own(answers);
    this.aggregates = group.getAggregators();
    this.keySlots =
        group.getGroupVars().getVars().stream()
            .mapToInt(table.group().variables()::indexOf)
            .toArray();
    this.variables = new ArrayList<>(group.getGroupVars().getVars());
    aggregates.forEach(aggregate -> variables.add(aggregate.getVar()));
  }

  /** Tells whether a grouping of a table's rows has only such keys and aggregates. */
  public static boolean suits(OpGroup group, RankedTable table) {
    VarExprList keys = group.getGroupVars();
    return !(table.graph() instanceof Var)
        && keys.getExprs().isEmpty()
        && table.group().variables().containsAll(keys.getVars())
        && group.getAggregators().stream().allMatch(each -> suits(each.getAggregator(), table));
  }

  private static boolean suits(Aggregator aggregator, RankedTable table) {
    ExprList arguments = aggregator.getExprList();
    Var argument =
        arguments != null && arguments.size() == 1 && arguments.get(0).isVariable()
            ? arguments.get(0).asVar()
            : null;
    return aggregator.getClass() == AggCount.class
        || (aggregator.getClass() == AggCountVar.class
            && argument != null
            && table.columns().contains(argument))
        || (OF_SCORES.contains(aggregator.getClass()) && table.score().equals(argument));
  }

  /** Tells whether it needs the answers one by one, rather than their number and sum. */
  public static boolean needsEach(OpGroup group) {
    return group.getAggregators().stream()
        .anyMatch(
            each ->
                each.getAggregator() instanceof AggMin || each.getAggregator() instanceof AggMax);
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (returned < 0) {
      returned = 0;
      collect();
      if (groups == 0 && keySlots.length == 0) {
        return ofNothing();
      }
    }
    if (returned == groups) {
      return null;
    }
    return new AnswerRow(this, new long[0], null, returned++);
  }

  private void collect() {
    try (Budget part = budget.part()) {
      TupleMap numbers = new TupleMap(keySlots, part);
      while (answers.hasNext()) {
        sample = (AnswerRow) answers.next();
        long[] ids = canonicalIds(sample);
        int known = numbers.putIfAbsent(ids, groups);
        Answer answer = sample.answer();
        int at = TOTALS * (known == TupleMap.MISSING ? newGroup(ids, answer.score()) : known);
        totals[at + COUNT] += answer.count();
        totals[at + SUM] += answer.score();
        totals[at + LOWEST] = Math.min(totals[at + LOWEST], answer.score());
        totals[at + HIGHEST] = Math.max(totals[at + HIGHEST], answer.score());
      }
    }
  }

  /** TDB2 has several ids, which are negative, for some literals that it reads back as one term. */
  private long[] canonicalIds(AnswerRow row) {
    long[] ids = row.ids();
    for (int slot : keySlots) {
      if (ids[slot] < 0) {
        ids = ids.clone();
        ids[slot] =
            inlined.computeIfAbsent(
                row.columns().term(slot, row),
                term -> {
                  budget.charge(bytes(term));
                  return row.ids()[slot];
                });
      }
    }
    return ids;
  }

  private int newGroup(long[] ids, double score) {
    if (TOTALS * groups == totals.length) {
      int more = 16 + groups / 2;
      budget.charge((long) Long.BYTES * more * (TOTALS + keySlots.length));
      totals = Arrays.copyOf(totals, (groups + more) * TOTALS);
      keys = Arrays.copyOf(keys, (groups + more) * keySlots.length);
    }
    for (int key = 0; key < keySlots.length; key++) {
      keys[groups * keySlots.length + key] = ids[keySlots[key]];
    }
    totals[TOTALS * groups + LOWEST] = score;
    return groups++;
  }

  private Binding ofNothing() {
    BindingBuilder row = Binding.builder();
    for (ExprAggregator aggregate : aggregates) {
      Node value = aggregate.getAggregator().getValueEmpty();
      if (value != null) {
        row.add(aggregate.getVar(), value);
      }
    }
    return row.build();
  }

  @Override
  public List<Var> variables() {
    return variables;
  }

  @Override
  public Node term(int column, AnswerRow row) {
    if (column < keySlots.length) {
      AnswerRow any = Objects.requireNonNull(sample);
      long[] ids = any.ids().clone();
      ids[keySlots[column]] = keys[row.place() * keySlots.length + column];
      return any.columns().term(keySlots[column], new AnswerRow(any.columns(), ids, null, 0));
    }
    double value = number(column, row);
    return total(column) == COUNT
        ? NodeFactoryExtra.intToNode((long) value)
        : AnswerRow.score(value);
  }

  @Override
  public double number(int column, AnswerRow row) {
    if (column < keySlots.length) {
      return Double.NaN;
    }
    double value = totals[TOTALS * row.place() + total(column)];
    return aggregates.get(column - keySlots.length).getAggregator() instanceof AggAvg
        ? value / totals[TOTALS * row.place() + COUNT]
        : value;
  }

  private int total(int column) {
    Aggregator aggregator = aggregates.get(column - keySlots.length).getAggregator();
    if (aggregator instanceof AggCount || aggregator instanceof AggCountVar) {
      return COUNT;
    }
    return aggregator instanceof AggMin ? LOWEST : aggregator instanceof AggMax ? HIGHEST : SUM;
  }
}
