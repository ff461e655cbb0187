package org.specqp.query.rewrite.plain;

import java.util.List;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.specqp.query.algebra.ExistsCall;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Checks each ranked row against a MINUS, which would otherwise be read whole for the first row.
 *
 * <pre>
 * (minus (ranked …) B)  →  (filter (! (exists B)) (ranked …))
 * </pre>
 */
public final class ReplaceMinusByNotExists {
  private ReplaceMinusByNotExists() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(op, each -> each instanceof OpMinus minus ? replace(minus) : each);
  }

  private static Op replace(OpMinus minus) {
    Op left = minus.getLeft();
    Op right = minus.getRight();
    boolean same =
        Operators.ranks(left)
            && !Operators.ranks(right)
            && SetUtils.intersectionP(Variables.certain(left), Variables.certain(right))
            && BindJoinSafety.shareNoLiteral(left, right)
            && !Operators.dependsOnItsPlace(right)
            && !Operators.any(right, OpPath.class::isInstance)
            && !BindJoinSafety.startsWithScan(right, Variables.possible(left))
            && BindJoinSafety.isSafe(right, Variables.possible(left));
    return same ? Operators.filter(List.of(new E_LogicalNot(ExistsCall.of(right))), left) : minus;
  }
}
