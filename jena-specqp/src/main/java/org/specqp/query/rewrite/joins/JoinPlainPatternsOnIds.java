package org.specqp.query.rewrite.joins;

import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.core.Var;
import org.specqp.jena.StoredForms;
import org.specqp.query.algebra.OpFeedOrHold;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.Demand;
import org.specqp.query.exec.Prefilter;
import org.specqp.query.exec.QueryScope;

/**
 * Where every answer is read, joins the plain patterns after a ranked group with it on ids. Jena
 * would make the terms of each answer, only to look up their ids again.
 *
 * <pre>
 * (sequence (ranked … in any order) (bgp P))  →  (ranked … in any order, with P)
 * </pre>
 */
public final class JoinPlainPatternsOnIds {
  private JoinPlainPatternsOnIds() {}

  public static Op apply(Op op, QueryScope scope) {
    return Operators.bottomUp(
        op,
        each -> each instanceof OpSequence steps && steps.size() == 2 ? join(steps, scope) : each);
  }

  private static Op join(OpSequence steps, QueryScope scope) {
    Op after = steps.get(1) instanceof OpFeedOrHold fed ? fed.part() : steps.get(1);
    Op second = after instanceof OpFilter filter ? filter.getSubOp() : after;
    if (!(steps.get(0) instanceof OpRanked ranked
        && second instanceof OpBGP plain
        && suits(ranked, plain, scope))) {
      return steps;
    }
    List<Triple> patterns = plain.getPattern().getList();

    // The patterns now select by themselves.
    Op joined =
        new OpRanked(ranked.table().joinedWith(patterns))
            .demanding(demand -> demand.selectedBy(List.of()))
            .noting(() -> "the plain patterns after it are joined on ids");
    return after instanceof OpFilter filter ? filter.copy(joined) : joined;
  }

  private static boolean suits(OpRanked ranked, OpBGP plain, QueryScope scope) {
    Demand demand = ranked.table().demand();
    List<Triple> patterns = plain.getPattern().getList();
    Set<Var> own = Set.copyOf(ranked.table().group().variables());
    // Each is about one of the answer's subjects, and leads to a constant or a new variable.
    boolean simple =
        patterns.stream()
            .allMatch(
                pattern ->
                    own.contains(pattern.getSubject())
                        && pattern.getPredicate().isURI()
                        && !scope.scoreSettings().isBookkeeping(pattern.getPredicate())
                        && !StoredForms.varies(pattern.getObject())
                        && (pattern.getObject().isConcrete()
                            || (!ranked.table().columns().contains(pattern.getObject())
                                && patterns.stream()
                                        .filter(
                                            other -> other.getObject().equals(pattern.getObject()))
                                        .count()
                                    == 1)));
    // A prefilter with a condition may spare it most of the answers.
    boolean selects =
        demand.prefilters().stream()
            .anyMatch(
                prefilter ->
                    !(prefilter instanceof Prefilter.Triples triples
                        && patterns.containsAll(triples.patterns())
                        && triples.ranges().isEmpty()
                        && triples.values().isEmpty()));
    return simple
        && !selects
        && demand.order() == Demand.Order.ANY
        && demand.bestPer() == null
        && ranked.table().graph() == null
        && ranked.table().why() == null
        && scope.hasIndex();
  }
}
