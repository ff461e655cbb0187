package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;

/**
 * Pairs the answers of two joins that share no variable, best first. Each side runs once, and only
 * as far as needed. The pair (i, j) is followed by (i, j + 1), and (i, 0) also by (i + 1, 0).
 */
final class CrossProduct implements Answers {
  private static final long PAIR_BYTES = 64;

  private final Side left;
  private final Side right;
  private final JoinContext context;
  private final BestFirstQueue<Pair> queue = new BestFirstQueue<>();
  private boolean started;
  private @Nullable Pair last;

  private record Pair(int left, int right) {}

  CrossProduct(Answers left, Answers right, JoinContext context) {
    this.left = new Side(left);
    this.right = new Side(right);
    this.context = context;
  }

  @Override
  public @Nullable Answer next() {
    for (Pair pair = nextPair(); pair != null; pair = nextPair()) {
      Answer first = left.read.get(pair.left());
      Answer second = right.read.get(pair.right());
      Dropped dropped =
          first.dropped == Dropped.NEVER ? second.dropped : first.dropped.with(second.dropped);
      if (dropped != null) {
        return first.plus(second, dropped);
      }
    }
    return null;
  }

  private @Nullable Pair nextPair() {
    context.budget().tick();
    if (!started) {
      started = true;
      offer(0, 0);
    } else if (last != null) {
      if (last.right() == 0) {
        offer(last.left() + 1, 0);
      }
      offer(last.left(), last.right() + 1);
    }
    last = queue.top() < 0 ? null : queue.remove();
    if (last == null) {
      return null;
    }
    context.budget().release(PAIR_BYTES);
    context.counters().answerObjects++;
    return last;
  }

  private void offer(int first, int second) {
    if (right.has(second) && left.has(first)) {
      context.budget().charge(PAIR_BYTES);
      queue.add(
          new Pair(first, second), left.read.get(first).score() + right.read.get(second).score());
    }
  }

  private final class Side {
    final List<Answer> read = new ArrayList<>();
    private final Answers source;

    Side(Answers source) {
      this.source = source;
    }

    boolean has(int position) {
      Answer next = position == read.size() ? source.next() : null;
      if (next != null) {
        context.budget().charge(next.bytes());
        read.add(next);
      }
      return position < read.size();
    }
  }
}
