package org.specqp.query.rewrite.plain;

import java.util.Objects;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.specqp.query.algebra.OpChargeGroups;
import org.specqp.query.algebra.OpChargeRows;
import org.specqp.query.algebra.OpEachGraph;
import org.specqp.query.algebra.OpFirstOfEach;
import org.specqp.query.algebra.OpGroupAnswers;
import org.specqp.query.algebra.OpHashJoin;
import org.specqp.query.algebra.OpMeteredPath;
import org.specqp.query.algebra.OpOncePerKey;
import org.specqp.query.algebra.OpPatterns;
import org.specqp.query.algebra.OpRowByRow;
import org.specqp.query.algebra.OpSubSelect;
import org.specqp.query.algebra.OpValues;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.QueryScope;

/**
 * Replaces those of Jena's operators that would change a row or its place, and charges the query
 * for what the others hold in memory, since relaxation can give them far more rows than its author
 * expects.
 *
 * <pre>
 * (leftjoin A B)          →  (hash-join (leftjoin A B))
 * (distinct (project A))  →  (sub-select (first-of-each (project A)))
 * (order A)               →  (order (charged A))
 * </pre>
 */
public final class UseOwnOperators {
  private final QueryScope scope;

  private UseOwnOperators(QueryScope scope) {
    this.scope = scope;
  }

  /** Takes a whole query, whose own SELECT is no sub-select. */
  public static Op applyToQuery(Op op, QueryScope scope) {
    UseOwnOperators own = new UseOwnOperators(scope);
    return op instanceof OpSlice ? Operators.map(op, rows -> own.select(rows)) : own.select(op);
  }

  public static Op apply(Op op, QueryScope scope) {
    return new UseOwnOperators(scope).replace(op);
  }

  private Op replace(Op op) {
    Op patterns = OpPatterns.of(op, scope);
    if (patterns != null) {
      return patterns;
    }
    return isSelect(op) ? new OpSubSelect(select(op)) : own(Operators.map(op, this::replace));
  }

  private static boolean isSelect(Op op) {
    return op instanceof OpProject || op instanceof OpDistinctReduced;
  }

  private Op select(Op op) {
    if (op instanceof OpDistinctReduced distinct) {
      Op rows = select(distinct.getSubOp());
      return op instanceof OpDistinct
          ? new OpFirstOfEach(rows, Variables.possible(op), null, scope)
          : distinct.copy(rows);
    }
    return op instanceof OpProject ? Operators.map(op, this::replace) : replace(op);
  }

  private Op own(Op op) {
    if (op instanceof OpConditional || op instanceof OpLateral) {
      return new OpRowByRow((Op2) op);
    } else if (op instanceof Op2 join && !(op instanceof OpUnion)) {
      return new OpHashJoin(
          join,
          op instanceof OpJoin
              && !Operators.ranks(join.getLeft())
              && !(join.getRight() instanceof OpOncePerKey),
          scope);
    } else if (op instanceof OpTable table && !table.isJoinIdentity()) {
      return new OpValues(table, scope);
    } else if (op instanceof OpPath path) {
      return new OpMeteredPath(path, scope);
    } else if (op instanceof OpGraph graph) {
      return new OpEachGraph(graph, null, scope);
    } else if (op instanceof OpOrder sort && !scope.spills()) {
      return sort.copy(new OpChargeRows(sort.getSubOp(), scope));
    } else if (op instanceof OpGroup group) {
      return Objects.requireNonNullElseGet(
          OpGroupAnswers.of(group, scope), () -> new OpChargeGroups(group, scope));
    }
    return op;
  }
}
