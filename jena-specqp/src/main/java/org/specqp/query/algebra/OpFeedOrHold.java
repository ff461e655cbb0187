package org.specqp.query.algebra;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpLabel;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.FeedOrHold;
import org.specqp.query.exec.QueryScope;

/** A plain part that is fed many rows, and is run whole if that turns out to be cheaper. */
public final class OpFeedOrHold extends OpWrapper {
  private final List<Triple> starts;
  private final Predicate<Set<Var>> joinsAlike;
  private final QueryScope scope;
  private @Nullable FeedOrHold running;

  /** Takes what {@link FeedOrHold} does. */
  public OpFeedOrHold(
      Op part, List<Triple> starts, Predicate<Set<Var>> joinsAlike, QueryScope scope) {
    super("feed-or-hold", OpLabel.create("fed", part));
    this.joinsAlike = joinsAlike;
    this.starts = starts;
    this.scope = scope;
  }

  public Op part() {
    return ((Op1) inner).getSubOp();
  }

  @Override
  Op around(Op other) {
    return new OpFeedOrHold(((Op1) other).getSubOp(), starts, joinsAlike, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    if (running == null) {
      running = new FeedOrHold(part(), Variables.mentioned(part()), starts, joinsAlike, scope);
    }
    return running.join(input, execution);
  }
}
