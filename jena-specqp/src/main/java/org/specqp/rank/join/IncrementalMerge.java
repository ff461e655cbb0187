package org.specqp.rank.join;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.MatchList.Cursor;
import org.specqp.store.Scores;
import org.specqp.util.TupleMap;

/**
 * Incremental merge (Theobald et al.; the paper's section 2.1): one stream, best first, of a
 * pattern's matches over all its alternatives. Each match comes once, at its best contribution.
 *
 * <p>Invariant: a list is open only if its ceiling has been above the heads of all lists before it,
 * so a relaxation costs nothing until the stream has fallen to its weight.
 */
final class IncrementalMerge implements BoundedAnswers, Walk {
  private static final long BYTES = 400;
  private static final long HEAD_BYTES = 80;

  private final JoinInput joinInput;
  private final long[] given;
  private final long[] current;
  private final boolean ground;
  private final JoinContext context;
  private final @Nullable TupleMap seen;

  /** A binary max-heap of the open lists. */
  private Head[] heads = new Head[4];

  private int size;
  private int unopened;
  private long remaining;
  private double contribution;

  private static final class Head {
    final Cursor cursor;
    final int list;
    double contribution;

    Head(Cursor cursor, int list) {
      this.cursor = cursor;
      this.list = list;
      this.contribution = cursor.contribution();
    }
  }

  /** With {@code remember}, it can tell when it returned a match even if none can repeat. */
  IncrementalMerge(JoinInput joinInput, long[] binding, boolean remember, JoinContext context) {
    int[] free = joinInput.input.unbound(binding);
    this.joinInput = joinInput;
    this.given = binding;
    this.current = binding.clone();
    this.ground = free.length == 0;
    this.context = context;
    this.seen = remember || joinInput.mayRepeat() ? new TupleMap(free, context.budget()) : null;
    context.budget().charge(BYTES);
  }

  @Override
  public double bound() {
    while (mustOpen()) {
      open(unopened++);
    }
    return size == 0 ? Scores.ABSENT : heads[0].contribution;
  }

  private boolean mustOpen() {
    return unopened < joinInput.lists.length
        && (size == 0 || joinInput.ceilings[unopened] > heads[0].contribution);
  }

  /** Returns an upper bound for which no further list is opened; negative only at the end. */
  double looseBound() {
    double head = size == 0 ? Scores.ABSENT : heads[0].contribution;
    return unopened < joinInput.lists.length ? Math.max(head, joinInput.ceilings[unopened]) : head;
  }

  private void open(int position) {
    context.budget().tick();
    MatchList list = joinInput.use(position);
    Cursor cursor = list.open(given, context.budget());
    if (cursor.next()) {
      context.budget().charge(HEAD_BYTES);
      remaining += cursor.size();
      if (size == heads.length) {
        heads = Arrays.copyOf(heads, size * 2);
      }
      Head head = new Head(cursor, position);
      int at = size++;
      for (; at > 0 && heads[(at - 1) / 2].contribution < head.contribution; at = (at - 1) / 2) {
        heads[at] = heads[(at - 1) / 2];
      }
      heads[at] = head;
    }
  }

  /** Moves to the next new match, and remembers it under a stamp. */
  boolean advance(int stamp) {
    while (looseBound() >= 0) {
      if (step(stamp)) {
        return true;
      }
    }
    return false;
  }

  /** Opens one list or takes one match, and tells whether it has moved to a new match. */
  boolean step(int stamp) {
    if (mustOpen()) {
      open(unopened++);
      return false;
    }
    context.budget().tick();
    Head top = heads[0];
    top.cursor.bind(current);
    contribution = top.contribution;
    remaining--;
    if (ground) {
      size = 0;
      unopened = joinInput.lists.length;
    } else if (top.cursor.next()) {
      top.contribution = top.cursor.contribution();
      sink(top);
    } else {
      sink(heads[--size]);
    }
    return seen == null || seen.putIfAbsent(current, stamp) == TupleMap.MISSING;
  }

  private void sink(Head head) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && heads[child + 1].contribution > heads[child].contribution) {
        child++;
      }
      if (heads[child].contribution <= head.contribution) {
        break;
      }
      heads[at] = heads[child];
      at = child;
    }
    heads[at] = head;
  }

  @Override
  public boolean advance() {
    return advance(0);
  }

  @Override
  public long[] binding() {
    return current;
  }

  @Override
  public double contribution() {
    return contribution;
  }

  /**
   * Estimates by how much each further read lowers the bound. Under a power law, the part that
   * depends on scores falls by its height over the depth. The rest falls only when the open lists
   * end, which intersecting gets to sooner.
   */
  double fall(long depth, double bound) {
    return size == 0 ? 0 : (bound - joinInput.floors[heads[0].list]) / (double) (depth + 1);
  }

  /** Returns about how many matches the open lists still hold. */
  long remaining() {
    return remaining;
  }

  /** Tells whether the match in a binding was returned under a lower stamp than this. */
  boolean returnedBefore(long[] binding, int stamp) {
    int when = seen == null ? TupleMap.MISSING : seen.get(binding);
    return when != TupleMap.MISSING && when < stamp;
  }

  @Override
  public void close() {
    context.budget().close();
  }

  @Override
  public @Nullable Answer next() {
    if (!advance(0)) {
      return null;
    }
    context.counters().answerObjects++;
    return new Answer(current.clone(), contribution);
  }
}
