package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.store.Scores;
import org.specqp.util.TupleMap;

/**
 * The hash rank join of Ilyas et al. (HRJN*; the paper's section 2.1): it only reads its two inputs
 * in order, always the one that holds its threshold up, and keeps what it has read in hash tables.
 *
 * <p>Invariant: a pair with an unread half scores at most the threshold, so a queued pair that
 * reaches it is next. A new row's partners are in order already, so it queues one pair at a time.
 */
final class HashRankJoin implements BoundedAnswers {
  private static final long ROW_BYTES = 110;

  private final Side left;
  private final Side right;
  private final JoinContext context;
  private final BestFirstQueue<Pairs> queue = new BestFirstQueue<>();

  /** The pairs of one row with the partners that were read before it. */
  private static final class Pairs {
    final Answer row;
    final List<Answer> partners;
    final int end;
    int next;

    Pairs(Answer row, List<Answer> partners) {
      this.row = row;
      this.partners = partners;
      this.end = partners.size();
    }
  }

  HashRankJoin(BoundedAnswers left, BoundedAnswers right, int[] shared, JoinContext context) {
    this.context = context;
    this.left = new Side(left, new TupleMap(shared, context.budget()));
    this.right = new Side(right, new TupleMap(shared, context.budget()));
  }

  @Override
  public double bound() {
    return Math.max(queue.top(), Math.max(threshold(left, right), threshold(right, left)));
  }

  /** Bounds the pairs whose half on one side is unread. */
  private static double threshold(Side unread, Side other) {
    double next = unread.bound();
    double best = other.reads == 0 ? other.bound() : other.top;
    return next < 0 || best < 0 ? Scores.ABSENT : next + best;
  }

  @Override
  public @Nullable Answer next() {
    while (true) {
      context.budget().tick();
      double ofLeft = threshold(left, right);
      double ofRight = threshold(right, left);
      if (queue.top() >= Math.max(ofLeft, ofRight)) {
        return queue.top() < 0 ? null : nextPair();
      }
      if (ofLeft > ofRight || (ofLeft == ofRight && left.reads <= right.reads)) {
        read(left, right);
      } else {
        read(right, left);
      }
    }
  }

  private Answer nextPair() {
    Pairs pairs = queue.remove();
    Answer pair = pairs.row.plus(pairs.partners.get(pairs.next++), Dropped.NEVER);
    enqueue(pairs);
    return pair;
  }

  private void enqueue(Pairs pairs) {
    if (pairs.next < pairs.end) {
      context.counters().answerObjects++;
      queue.add(pairs, pairs.row.score() + pairs.partners.get(pairs.next).score());
    }
  }

  private void read(Side side, Side other) {
    Answer row = side.next();
    if (row == null) {
      return;
    }
    context.budget().charge(row.bytes() + ROW_BYTES);
    side.add(row);
    int bucket = other.buckets.get(row.binding());
    if (bucket != TupleMap.MISSING) {
      enqueue(new Pairs(row, other.rows.get(bucket)));
    }
  }

  private static final class Side {
    final BoundedAnswers source;
    final TupleMap buckets;
    final List<List<Answer>> rows = new ArrayList<>();
    double top;
    long reads;
    private double bound = Double.NaN;

    Side(BoundedAnswers source, TupleMap buckets) {
      this.source = source;
      this.buckets = buckets;
    }

    /** Kept between reads: each join asks twice, which would double at every level of a plan. */
    double bound() {
      if (Double.isNaN(bound)) {
        bound = source.bound();
      }
      return bound;
    }

    @Nullable Answer next() {
      bound = Double.NaN;
      return source.next();
    }

    void add(Answer row) {
      top = reads++ == 0 ? row.score() : top;
      int bucket = buckets.putIfAbsent(row.binding(), rows.size());
      if (bucket == TupleMap.MISSING) {
        bucket = rows.size();
        rows.add(new ArrayList<>(2));
      }
      rows.get(bucket).add(row);
    }
  }
}
