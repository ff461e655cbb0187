package org.specqp.query.algebra;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op0;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpAntiJoin;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpProcedure;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.algebra.op.OpSemiJoin;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnfold;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.specqp.rank.rules.Patterns;

/**
 * Which variables an operator's rows have. Jena's own analysis takes an UNDEF, a failed BIND and
 * every column of a sub-select for bound.
 */
public final class Variables {
  private Variables() {}

  /** Returns the variables that some row may bind. */
  public static Set<Var> possible(Op op) {
    if (op instanceof OpWrapper wrapper) {
      return possible(wrapper.effectiveOp());
    } else if (op instanceof OpProject project) {
      return new LinkedHashSet<>(project.getVars());
    } else if (op instanceof OpMinus || op instanceof OpSemiJoin || op instanceof OpAntiJoin) {
      return possible(((Op2) op).getLeft());
    }
    Set<Var> found = own(op);
    if (!(op instanceof OpGroup)) {
      Operators.children(op).forEach(child -> found.addAll(possible(child)));
    }
    return found;
  }

  /** Returns variables that every row binds. */
  public static Set<Var> certain(Op op) {
    if (op instanceof OpWrapper wrapper) {
      return certain(wrapper.effectiveOp());
    } else if (op instanceof OpTable values) {
      Set<Var> found = own(op);
      values
          .getTable()
          .rows()
          .forEachRemaining(row -> found.removeIf(column -> !row.contains(column)));
      return found;
    } else if (op instanceof OpService) {
      return new LinkedHashSet<>();
    } else if (op instanceof OpUnion union) {
      return SetUtils.intersection(certain(union.getLeft()), certain(union.getRight()));
    } else if (op instanceof Op2 binary && !(op instanceof OpJoin || op instanceof OpLateral)) {
      return certain(binary.getLeft());
    }
    Set<Var> found = new LinkedHashSet<>();
    Operators.children(op).forEach(child -> found.addAll(certain(child)));
    if (op instanceof OpProject project) {
      found.retainAll(project.getVars());
    } else if (op instanceof OpGroup group) {
      found.retainAll(plainKeys(group));
    } else if (op instanceof OpExtendAssign bind) {
      bind.getVarExprList()
          .forEachExpr(
              (variable, value) -> {
                if (value.isConstant() || (value.isVariable() && found.contains(value.asVar()))) {
                  found.add(variable);
                }
              });
    } else if (!(op instanceof OpUnfold)) {
      found.addAll(own(op));
    }
    return found;
  }

  /** Tells whether, of the rows that agree on some keys, either all or none bind a variable. */
  public static boolean isBoundAlike(Var variable, Op op, Set<Var> keys) {
    if (certain(op).contains(variable) || !possible(op).contains(variable)) {
      return true;
    }
    List<Op> sources =
        Operators.children(op).stream()
            .filter(child -> possible(child).contains(variable))
            .toList();
    if (sources.size() != 1 || own(op).contains(variable)) {
      return false;
    }
    if ((op instanceof OpLeftJoin || op instanceof OpConditional)
        && ((Op2) op).getRight() == sources.get(0)) {
      // An OPTIONAL that reads only keys finds the same for all such rows.
      Op left = ((Op2) op).getLeft();
      Set<Var> read = mentioned(sources.get(0));
      Operators.expressions(op).forEach(condition -> read.addAll(Expressions.variables(condition)));
      read.retainAll(possible(left));
      return certain(sources.get(0)).contains(variable)
          && keys.containsAll(read)
          && certain(left).containsAll(read)
          && !Operators.dependsOnItsPlace(op);
    }
    boolean keepsRows =
        op instanceof OpFilter
            || op instanceof OpExtend
            || op instanceof OpLeftJoin
            || op instanceof OpConditional;
    return keepsRows && isBoundAlike(variable, sources.get(0), keys);
  }

  /** Returns the variables that it binds or reads, other than those that a sub-select hides. */
  public static Set<Var> mentioned(Op op) {
    if (op instanceof OpWrapper wrapper) {
      return mentioned(wrapper.effectiveOp());
    } else if (op instanceof OpProject project) {
      return new LinkedHashSet<>(project.getVars());
    }
    Set<Var> found =
        op instanceof OpService service
            ? new LinkedHashSet<>(OpVars.mentionedVars(service.getSubOp()))
            : new LinkedHashSet<>();
    found.addAll(own(op));
    Operators.expressions(op)
        .forEach(expression -> found.addAll(Expressions.variables(expression)));
    Operators.children(op).forEach(child -> found.addAll(mentioned(child)));
    return found;
  }

  /** Returns the keys of a grouping that are variables of its rows. */
  public static Set<Var> plainKeys(OpGroup group) {
    Set<Var> keys = new LinkedHashSet<>(group.getGroupVars().getVars());
    keys.removeIf(group.getGroupVars()::hasExpr);
    return keys;
  }

  /** Returns the variables that the operator binds itself. */
  private static Set<Var> own(Op op) {
    Set<Var> found = new LinkedHashSet<>();
    if (op instanceof OpRanked ranked) {
      found.addAll(ranked.table().columns());
    } else if (op instanceof OpBGP patterns) {
      found.addAll(Patterns.variables(patterns.getPattern().getList()));
    } else if (op instanceof OpQuadPattern quads) {
      found.addAll(own(new OpGraph(quads.getGraphNode(), OpTable.unit())));
      found.addAll(Patterns.variables(quads.getBasicPattern().getList()));
    } else if (op instanceof Op0 || op instanceof OpPropFunc || op instanceof OpProcedure) {
      OpVars.visibleVars(op, found);
    } else if (op instanceof OpService service) {
      OpVars.visibleVars(service.getSubOp(), found);
    } else if (op instanceof OpGraph graph && graph.getNode() instanceof Var name) {
      found.add(name);
    } else if (op instanceof OpExtendAssign bind) {
      found.addAll(bind.getVarExprList().getVars());
    } else if (op instanceof OpUnfold unfold) {
      Stream.of(unfold.getVar1(), unfold.getVar2()).filter(Objects::nonNull).forEach(found::add);
    } else if (op instanceof OpGroup group) {
      found.addAll(group.getGroupVars().getVars());
      group.getAggregators().forEach(aggregate -> found.add(aggregate.getVar()));
    }
    return found;
  }
}
