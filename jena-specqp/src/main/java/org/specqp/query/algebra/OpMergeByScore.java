package org.specqp.query.algebra;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.query.exec.QueryIterMergeByScore;
import org.specqp.query.exec.QueryScope;

/** A union of two sides that both come by a falling variable, and so does too. */
public final class OpMergeByScore extends OpPerRow {
  private final Var score;
  private final QueryScope scope;

  public OpMergeByScore(Op union, Var score, QueryScope scope) {
    super("merge", union);
    this.score = score;
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpMergeByScore(other, score, scope);
  }

  @Override
  QueryIterator run(Binding row, ExecutionContext execution) {
    List<QueryIterator> sides =
        Operators.children(inner).stream().map(side -> execute(side, row, execution)).toList();
    return new QueryIterMergeByScore(sides, score, scope.budget().part(), execution);
  }
}
