package org.specqp.exec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import org.specqp.store.TupleMap;

/**
 * Groups answers by ids, and counts them and sums up their scores. A group's terms are made when
 * they are asked for.
 */
public final class QueryIterGroupAnswers extends QueryIterComputed {
  private static final Set<Class<? extends Aggregator>> OF_SCORES =
      Set.of(AggSum.class, AggAvg.class, AggMin.class, AggMax.class);

  /** Each group has its count, and the sum, the lowest and the highest of its scores. */
  private static final int COUNT = 0;

  private static final int SUM = 1;
  private static final int LOWEST = 2;
  private static final int HIGHEST = 3;
  private static final int TOTALS = 4;

  private final QueryIterator answers;
  private final OpGroup group;
  private final int[] keySlots;
  private final List<Var> variables;
  private final List<AnswerRow> members = new ArrayList<>();
  private final Map<Node, Long> inlined = new HashMap<>();
  private double[] totals = new double[16 * TOTALS];
  private int returned = -1;

  public QueryIterGroupAnswers(
      QueryIterator answers, OpGroup group, RankedTable table, ExecutionContext execution) {
    super(table.group().scope().budget().part(), execution);
    this.answers = own(answers);
    this.group = group;
    this.keySlots =
        group.getGroupVars().getVars().stream()
            .mapToInt(table.group().variables()::indexOf)
            .toArray();
    this.variables = new ArrayList<>(group.getGroupVars().getVars());
    group.getAggregators().forEach(aggregate -> variables.add(aggregate.getVar()));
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

  @Override
  protected @Nullable Binding computeNext() {
    if (returned < 0) {
      returned = 0;
      collect();
      if (members.isEmpty() && keySlots.length == 0) {
        return ofNothing();
      }
    }
    return returned < members.size() ? row(returned++) : null;
  }

  private void collect() {
    TupleMap groups = new TupleMap(keySlots, budget);
    while (answers.hasNext()) {
      AnswerRow row = (AnswerRow) answers.next();
      int known = groups.putIfAbsent(canonicalIds(row), members.size());
      double score = row.answer().score();
      int at = TOTALS * (known == TupleMap.MISSING ? newGroup(row, score) : known);
      totals[at + COUNT]++;
      totals[at + SUM] += score;
      totals[at + LOWEST] = Math.min(totals[at + LOWEST], score);
      totals[at + HIGHEST] = Math.max(totals[at + HIGHEST], score);
    }
  }

  /** TDB2 has several ids, which are negative, for some literals that it reads back as one term. */
  private long[] canonicalIds(AnswerRow row) {
    long[] ids = row.ids();
    for (int slot : keySlots) {
      if (ids[slot] < 0) {
        ids = ids.clone();
        ids[slot] = inlined.computeIfAbsent(row.columns().term(slot, row), term -> row.ids()[slot]);
      }
    }
    return ids;
  }

  private int newGroup(AnswerRow first, double score) {
    budget.charge(200 + 16L * first.ids().length);
    if (TOTALS * members.size() == totals.length) {
      totals = Arrays.copyOf(totals, 2 * totals.length);
    }
    totals[TOTALS * members.size() + LOWEST] = score;
    members.add(first);
    return members.size() - 1;
  }

  private Binding ofNothing() {
    BindingBuilder row = Binding.builder();
    for (ExprAggregator aggregate : group.getAggregators()) {
      Node value = aggregate.getAggregator().getValueEmpty();
      if (value != null) {
        row.add(aggregate.getVar(), value);
      }
    }
    return row.build();
  }

  private Binding row(int number) {
    AnswerRow member = members.get(number);
    return new AnswerRow(
        null,
        new AnswerRow.Columns() {
          @Override
          public List<Var> variables() {
            return variables;
          }

          @Override
          public Node term(int column, AnswerRow row) {
            return column < keySlots.length
                ? member.columns().term(keySlots[column], member)
                : total(
                    group.getAggregators().get(column - keySlots.length).getAggregator(),
                    TOTALS * number);
          }
        },
        new long[0],
        null);
  }

  private Node total(Aggregator aggregator, int at) {
    if (aggregator instanceof AggCount || aggregator instanceof AggCountVar) {
      return NodeFactoryExtra.intToNode((long) totals[at + COUNT]);
    }
    if (aggregator instanceof AggAvg) {
      return AnswerRow.score(totals[at + SUM] / totals[at + COUNT]);
    }
    return AnswerRow.score(
        totals[
            at
                + (aggregator instanceof AggSum
                    ? SUM
                    : aggregator instanceof AggMin ? LOWEST : HIGHEST)]);
  }
}
