package org.specqp.query.engine;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.core.Var;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.Demand;
import org.specqp.query.exec.GroupTrace;
import org.specqp.query.exec.Prefilter;
import org.specqp.query.exec.RankedTable;

/** What no rewrite may change about a plan. It is checked after each step, under assertions. */
final class PlanCheck {
  private final Op plan;
  private final Outline outline;

  /**
   * @param groups each ranked group, known by the trace that its copies share
   * @param text shows a change that was made in place
   */
  private record Outline(
      Set<Var> possible, Set<Var> certain, List<GroupTrace> groups, String text) {}

  PlanCheck(Op plan) {
    this.plan = plan;
    this.outline = outline(plan);
  }

  /** Throws an {@link AssertionError} unless a step has kept the rules in making its result. */
  void verify(Op result) {
    Outline after = outline(result);
    String fault = null;
    if (!outline(plan).equals(outline)) {
      fault = "changed the plan that it was given";
    } else if (!after.possible.containsAll(outline.possible)
        || !Variables.mentioned(plan).containsAll(after.possible)) {
      fault = "changed the columns";
    } else if (!after.certain.containsAll(outline.certain)) {
      fault = "may leave a column unbound";
    } else if (after.groups.size() != outline.groups.size()
        || !after.groups.containsAll(outline.groups)) {
      fault = "lost or repeated a ranked group";
    } else if (tables(result).stream().anyMatch(PlanCheck::demandsTooMuch)) {
      fault = "asks a ranked group about a variable that it does not have";
    }
    if (fault != null) {
      throw new AssertionError("A rewrite %s:%n%s%n%s".formatted(fault, outline, after));
    }
  }

  private static boolean demandsTooMuch(RankedTable table) {
    Demand demand = table.demand();
    List<Var> own = table.group().variables();
    return !own.containsAll(demand.allowed().keySet())
        || (demand.bestPer() != null && !own.containsAll(demand.bestPer()))
        || demand.prefilters().stream()
            .anyMatch(
                prefilter ->
                    prefilter instanceof Prefilter.Rows rows && !own.contains(rows.variable()));
  }

  private static Outline outline(Op op) {
    StringBuilder text = new StringBuilder();
    describe(op, text);
    return new Outline(
        named(Variables.possible(op)),
        named(Variables.certain(op)),
        tables(op).stream().map(table -> table.group().trace()).toList(),
        text.toString());
  }

  private static void describe(Op op, StringBuilder text) {
    List<Op> children = Operators.children(op);
    text.append(" (").append(op.getName()).append(Operators.expressions(op));
    if (op instanceof OpRanked ranked) {
      text.append(ranked.table().columns()).append(ranked.table().group().trace().notes);
    } else if (op instanceof OpBGP patterns) {
      text.append(patterns.getPattern().getList());
    }
    children.forEach(child -> describe(child, text));
    text.append(')');
  }

  private static Set<Var> named(Set<Var> variables) {
    return variables.stream().filter(variable -> variable.isNamedVar()).collect(Collectors.toSet());
  }

  private static List<RankedTable> tables(Op op) {
    return op instanceof OpRanked ranked
        ? List.of(ranked.table())
        : Operators.children(op).stream().flatMap(child -> tables(child).stream()).toList();
  }
}
