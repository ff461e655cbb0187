package org.specqp.query.rewrite.plain;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op0;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnfold;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.specqp.query.algebra.Equality;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.rank.rules.Patterns;

/**
 * Decides whether an operator may get the rows of another as its input, rather than run on its own
 * and be joined with them. It may if no part of it can tell the difference.
 *
 * <p>Jena's own test, in 5.6.0 and 6.2.0, also feeds a DISTINCT, a LIMIT, a BIND that should find
 * its variable unbound, and an OPTIONAL that has to choose a value of its own.
 */
public final class BindJoinSafety {
  private BindJoinSafety() {}

  /** Takes the variables that the input rows may bind. */
  public static boolean isSafe(Op op, Set<Var> given) {
    // Two input rows may lead to the same row, which must not get two values of a BNODE().
    return isBlind(op, given) && Operators.isStable(op);
  }

  /**
   * Tells whether it starts by reading all of a predicate, which it would do for each input row.
   */
  public static boolean startsWithScan(Op op, Set<Var> given) {
    List<Triple> starts = starts(op);
    return !starts.isEmpty()
        && Collections.disjoint(Patterns.variables(starts), given)
        && starts.stream()
            .noneMatch(
                pattern -> pattern.getSubject().isConcrete() || pattern.getObject().isConcrete());
  }

  /**
   * Returns patterns of which it reads at least one whole if it has no input, or none if unsure.
   */
  public static List<Triple> starts(Op op) {
    if (op instanceof OpBGP patterns) {
      return patterns.getPattern().getList();
    }
    List<Op> children = Operators.children(op);
    boolean looksUp =
        op instanceof OpFilter
            && Variables.mentioned(op).stream()
                .anyMatch(
                    variable -> Equality.of(Operators.expressions(op), variable, Set.of()) != null);
    return children.isEmpty() || looksUp || op instanceof OpGraph
        ? List.of()
        : starts(children.get(0));
  }

  /** Tells whether one input row only narrows it, whatever its expressions do. */
  public static boolean isBlind(Op op, Set<Var> given) {
    if (op instanceof Op0 || op instanceof OpRanked || op instanceof OpPropFunc) {
      return true;
    } else if (op instanceof OpService service) {
      return isBlind(service, given);
    } else if (op instanceof OpProject select) {
      // With nothing to narrow it, it would run in full for each row.
      Set<Var> seen = SetUtils.intersection(given, Set.copyOf(select.getVars()));
      return !seen.isEmpty() && isBlind(select.getSubOp(), seen);
    } else if (op instanceof OpUnion || op instanceof OpGraph) {
      return Operators.children(op).stream().allMatch(child -> isBlind(child, given));

    } else if (op instanceof OpJoin || op instanceof OpLeftJoin) {
      Op2 join = (Op2) op;
      return isBlind(join.getLeft(), given)
          && isBlind(join.getRight(), SetUtils.union(given, Variables.possible(join.getLeft())))
          && (op instanceof OpJoin || bindsAllItReads(join.getLeft(), op, given));
    } else if (op instanceof OpFilter
        || op instanceof OpExtendAssign
        || op instanceof OpUnfold
        || op instanceof OpDistinctReduced) {
      Op below = ((Op1) op).getSubOp();
      return isBlind(below, given) && bindsAllItReads(below, op, given);
    }
    return false;
  }

  /**
   * Tells whether an operator's first part binds each given variable that the rest of it looks at.
   */
  private static boolean bindsAllItReads(Op first, Op op, Set<Var> given) {
    Set<Var> read = new HashSet<>();
    Operators.expressions(op).forEach(expression -> read.addAll(Expressions.variables(expression)));
    if (op instanceof OpLeftJoin optional) {
      read.addAll(Variables.possible(optional.getRight()));
    } else if (op instanceof OpExtendAssign bind) {
      read.addAll(bind.getVarExprList().getVars());
    } else if (!(op instanceof OpFilter)) {
      read.addAll(Variables.possible(op));
    }
    read.retainAll(given);
    return read.isEmpty() || Variables.certain(first).containsAll(read);
  }

  /**
   * An input row is substituted into the text that is sent, which is the purpose of the service
   * enhancer's loop.
   */
  private static boolean isBlind(OpService service, Set<Var> given) {
    Node endpoint = service.getService();
    if (!endpoint.isURI() || endpoint.getURI().matches("(\\w+(\\+[^:]*)?:)*loop:.*")) {
      return true;
    }
    Op pattern = service.getSubOp();
    Set<Var> substituted = SetUtils.intersection(given, Set.copyOf(OpVars.mentionedVars(pattern)));
    Op asSent =
        Operators.bottomUp(
            pattern,
            op ->
                op instanceof OpSequence steps
                    ? steps.getElements().stream().reduce(OpTable.unit(), OpJoin::createReduce)
                    : op);
    return Variables.possible(pattern).containsAll(substituted) && isBlind(asSent, given);
  }

  /**
   * Tells whether two operators share only variables that stand for no literal. TDB2 reads 1.50
   * back as 1.5, and does not find it by that value.
   */
  public static boolean shareNoLiteral(Op first, Op second) {
    Set<Node> shared =
        new HashSet<>(SetUtils.intersection(Variables.possible(first), Variables.possible(second)));
    for (Op side : List.of(first, second)) {
      Operators.bottomUp(
          side,
          op -> {
            List<Triple> patterns =
                op instanceof OpRanked ranked
                    ? ranked.table().group().patterns()
                    : op instanceof OpBGP plain ? plain.getPattern().getList() : List.of();
            patterns.forEach(
                pattern -> shared.removeAll(List.of(pattern.getSubject(), pattern.getPredicate())));
            if (op instanceof OpGraph graph) {
              shared.remove(graph.getNode());
            }
            return op;
          });
    }
    return shared.isEmpty();
  }
}
