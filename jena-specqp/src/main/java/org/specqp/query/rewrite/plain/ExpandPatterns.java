package org.specqp.query.rewrite.plain;

import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpList;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.algebra.optimize.TransformPropertyFunction;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.path.PathCompiler;
import org.apache.jena.sparql.path.PathLib;
import org.apache.jena.sparql.util.Context;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Gives the later steps few shapes to know. Paths and property functions are taken out of patterns
 * as Jena does, all that follows each other is a join, and a DISTINCT has its columns named.
 *
 * <pre>
 * (path ?a (seq :p :q) ?b)  →  (bgp (?a :p ??P0) (??P0 :q ?b))
 * (path ?a (alt :p :q) :b)  →  (union (bgp (?a :p :b)) (bgp (?a :q :b)))
 * (distinct A)              →  (distinct (project (the named variables of A) A))
 * </pre>
 */
public final class ExpandPatterns {
  private ExpandPatterns() {}

  public static Op apply(Op op, Context context) {
    PathCompiler paths = new PathCompiler();
    Op flat =
        Operators.bottomUp(
            op,
            each ->
                asJoins(
                    each instanceof OpPath path && context.isTrueOrUndef(ARQ.optPathFlatten)
                        ? flatten(path.getTriplePath(), paths)
                        : each));
    return Operators.bottomUp(flat, each -> expand(each, context));
  }

  private static Op flatten(TriplePath path, PathCompiler paths) {
    // A path checks a known end against all neighbours, and matches a literal in its own way.
    if (path.getPath() instanceof P_Alt either
        && isChoiceOfLinks(either)
        && (path.getSubject().isURI() || path.getObject().isURI())
        && !path.getSubject().isLiteral()
        && !path.getObject().isLiteral()) {
      return new OpUnion(
          flatten(new TriplePath(path.getSubject(), either.getLeft(), path.getObject()), paths),
          flatten(new TriplePath(path.getSubject(), either.getRight(), path.getObject()), paths));
    }
    return PathLib.pathToTriples(paths.reduce(path));
  }

  private static boolean isChoiceOfLinks(Path path) {
    return path instanceof P_Alt either
        ? isChoiceOfLinks(either.getLeft()) && isChoiceOfLinks(either.getRight())
        : path instanceof P_Link
            || (path instanceof P_Inverse inverse && inverse.getSubPath() instanceof P_Link);
  }

  private static Op expand(Op op, Context context) {
    if (op instanceof OpBGP patterns && context.isTrueOrUndef(ARQ.propertyFunctions)) {
      return Operators.bottomUp(
          new TransformPropertyFunction(context).transform(patterns), ExpandPatterns::asJoins);
    } else if (op instanceof OpDistinctReduced distinct
        && !(distinct.getSubOp() instanceof OpProject)) {
      Op rows = distinct.getSubOp();
      return distinct.copy(
          new OpProject(
              rows,
              Variables.mentioned(rows).stream()
                  .filter(variable -> variable.isNamedVar())
                  .toList()));
    } else if (op instanceof OpFilter filter) {
      filter.getExprs().prepareExprs(context);
    }
    return op;
  }

  private static Op asJoins(Op op) {
    if (op instanceof OpSequence sequence) {
      return sequence.getElements().stream().reduce(OpTable.unit(), ExpandPatterns::join);
    } else if (op instanceof OpJoin join) {
      return join(join.getLeft(), join.getRight());
    } else if (op instanceof OpPropFunc call) {
      return join(call.getSubOp(), call.copy(OpTable.unit()));
    }
    return op instanceof OpList list ? list.getSubOp() : op;
  }

  /** Makes one pattern of two, which TDB2 can then reorder. */
  private static Op join(Op left, Op right) {
    if (left instanceof OpBGP first && right instanceof OpBGP second) {
      BasicPattern both = new BasicPattern(first.getPattern());
      both.addAll(second.getPattern());
      return new OpBGP(both);
    }
    return OpJoin.createReduce(left, right);
  }
}
