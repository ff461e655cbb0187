package org.specqp.rank.join;

import java.util.Arrays;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Layers.Layer;
import org.specqp.rank.plan.Dropped;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Scores;
import org.specqp.util.TupleMap;

/**
 * Ranks the values of one variable by intersecting the lists that mention it. Where weights decide
 * the order, or few values meet, that costs a small part of what probing for each match does. As in
 * MaxScore (Turtle and Flood), only lists that an unseen value must be in to reach the top give
 * candidates; the others are intersected with those, a {@link Batch} at a time.
 *
 * <p>Invariant: a value belongs to the first layer that seeds it. So every value not yet returned
 * is under a batch's bound, or under the bound on the unseen, and only what has the highest bound
 * is worked on. A later seed may find a value again, at no higher a score, and is then ignored.
 *
 * <p>Values come by falling score, and equal ones by ascending id.
 */
final class IntersectingJoin {
  /** A seed is read in parts that grow, so that the first of many ties need not wait for all. */
  private static final int FIRST_PART_OF_TIES = 32;

  private static final int FIRST_PART = 1 << 14;
  private static final int LARGEST_PART = 1 << 16;
  private static final long TASK_BYTES = 120;

  private final Star star;
  private final Floor floor;
  private final JoinContext context;

  /** No value that is still to come scores more. */
  private final double atMost;

  private final PriorityQueue<Task> queue = new PriorityQueue<>();
  private final TupleMap returned;
  private final TupleMap offered;
  private final long[] key = new long[1];
  private final int firstPart;

  /** For each input, its first layer that has not been seeded. */
  private final @Nullable Layer[] unseeded;

  /** The inputs that an unseen value lacks; null if no answer may. */
  private @Nullable Dropped exhausted;

  private double unseenBound;
  private long cost;

  /** A value with what each input gives it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Value(long id, double[] parts, double score, Dropped dropped) {}

  /** The values of a layer from an id on, and the layers of each input that may improve on them. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Seed(
      int input, Layer layer, long from, int length, @Nullable Layer[] next, Dropped dropped) {}

  /** A value, a batch or a seed, with the highest score and the lowest id that it can lead to. */
  private record Task(double bound, long id, long bytes, Object subject)
      implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return bound != other.bound ? Double.compare(other.bound, bound) : Long.compare(id, other.id);
    }
  }

  /**
   * @param atMost bounds the scores of all values but those that {@link #skip} is told of
   * @param tied whether many values are known to score just that
   */
  IntersectingJoin(Star star, Floor floor, double atMost, boolean tied, JoinContext context) {
    this.star = star;
    this.floor = floor;
    this.atMost = atMost;
    this.firstPart = tied ? FIRST_PART_OF_TIES : FIRST_PART;
    this.context = context;
    this.returned = new TupleMap(new int[] {0}, context.budget());
    this.offered = new TupleMap(new int[] {0}, context.budget());
    this.unseeded = new Layer[star.size()];
    this.exhausted = star.none;
    for (int input : star.members) {
      unseeded[input] = star.layers(input).first(0);
    }
    this.unseenBound = bound(unseeded, -1, 0);
  }

  /** Takes a value that has been returned by other means, which count towards the floor. */
  void skip(long id, double score) {
    key[0] = id;
    returned.putIfAbsent(key, 0);
    offer(id, score);
  }

  private void offer(long id, double score) {
    key[0] = id;
    if (floor.counts() && offered.putIfAbsent(key, 0) == TupleMap.MISSING) {
      floor.offer(score);
    }
  }

  /** Returns an upper bound on the scores to come, or a negative if none will. */
  double bound() {
    Task top = queue.peek();
    double bound = Math.max(Math.min(unseenBound, atMost), top == null ? Scores.ABSENT : top.bound);
    return bound >= floor.value() ? bound : Scores.ABSENT;
  }

  /** Returns what it has done so far, in {@link Costs}. */
  long cost() {
    return cost;
  }

  @Nullable Value next() {
    Value value = null;
    while (value == null && bound() >= 0) {
      value = step();
    }
    return value;
  }

  /** Works on what has the highest bound, and returns the next value if that was it. */
  @Nullable Value step() {
    context.budget().tick();
    Task top = queue.peek();
    if (top == null || Math.min(unseenBound, atMost) >= top.bound) {
      seed();
      return null;
    }
    queue.remove();
    context.budget().release(top.bytes);
    if (top.subject instanceof Value value) {
      key[0] = value.id;
      return returned.putIfAbsent(key, 0) == TupleMap.MISSING ? value : null;
    }
    if (top.subject instanceof Seed seed) {
      read(seed, top.bound);
    } else {
      advance((Batch) top.subject);
    }
    return null;
  }

  private void add(double bound, long id, long bytes, Object subject) {
    if (bound >= floor.value()) {
      context.budget().charge(TASK_BYTES + bytes);
      queue.add(new Task(Math.min(bound, atMost), id, TASK_BYTES + bytes, subject));
    }
  }

  private void add(@Nullable Batch batch) {
    if (batch != null && batch.size() > 0) {
      context.counters().answerObjects++;
      add(batch.bound(), batch.lowestId(), batch.bytes(), batch);
    }
  }

  /** Sums up, in the inputs' order, what some layers may give, with one input's part replaced. */
  private double bound(@Nullable Layer[] layers, int replaced, double part) {
    double sum = 0;
    for (int input = 0; input < layers.length; input++) {
      sum += input == replaced ? part : Math.max(star.outside[input], Layers.bound(layers[input]));
    }
    return sum;
  }

  /** Seeds the next layers of the input that lowers the unseen bound most for what it costs. */
  private void seed() {
    Dropped lacking = Objects.requireNonNull(exhausted);
    int input = star.choose(unseeded, lacking, unseenBound, -1);
    Layer layer = Objects.requireNonNull(unseeded[input]);
    double bound = unseenBound;
    cost += layer.making() + Costs.OPEN;
    if (layer.slice().postings().size() > firstPart) {
      unseeded[input] = layer.next();
      add(
          bound,
          Long.MIN_VALUE,
          0,
          new Seed(input, layer, Long.MIN_VALUE, firstPart, unseeded.clone(), lacking));
    } else {
      add(new Batch(input, union(input, layer), star.outside, unseeded, lacking));
    }
    if (unseeded[input] == null) {
      exhausted = lacking.with(star.layers(input).joinInput.position);
      star.layers(input).joinInput.exhausted = true;
    }
    boolean any = exhausted != null && Arrays.stream(unseeded).anyMatch(Objects::nonNull);
    unseenBound = any ? bound(unseeded, -1, 0) : Scores.ABSENT;
  }

  /** Reads the short layers of a tier as one, since each batch meets every layer of the others. */
  private ArrayPostings union(int input, Layer first) {
    ArrayPostings values = first.read(Long.MIN_VALUE, FIRST_PART);
    Layer layer = first.next();
    ArrayPostings.Builder all = null;
    for (long size = values.size();
        layer != null
            && !layer.isAfterGap()
            && layer.making() == 0
            && (size += layer.slice().postings().size()) <= FIRST_PART;
        layer = layer.next()) {
      all = all == null ? new ArrayPostings.Builder(context.budget()).addAll(values) : all;
      all.addAll(layer.read(Long.MIN_VALUE, FIRST_PART));
      cost += Costs.OPEN;
    }
    unseeded[input] = layer;
    cost += all == null ? Costs.SEED * values.size() : Costs.SORT * all.size();
    return all == null ? values : all.build();
  }

  private void read(Seed seed, double bound) {
    ArrayPostings values = seed.layer.read(seed.from, seed.length);
    cost += Costs.SEED * values.size();
    if (values.size() == seed.length) {
      long from = values.ids()[seed.length - 1] + 1;
      int length = Math.min(4 * seed.length, LARGEST_PART);
      add(bound, from, 0, new Seed(seed.input, seed.layer, from, length, seed.next, seed.dropped));
    }
    add(new Batch(seed.input, values, star.outside, seed.next, seed.dropped));
  }

  private void advance(Batch batch) {
    int input = star.choose(batch.next, batch.dropped, batch.bound(), batch.size());
    if (input < 0) {
      cost += Costs.SEED * batch.size();
      batch.forEach(
          floor,
          (id, parts, score) -> {
            context.counters().answerObjects++;
            cost += Costs.STEP;
            offer(id, score);
            add(score, id, 8L * parts.length, new Value(id, parts, score, batch.dropped));
          });
      return;
    }
    Layers layers = star.layers(input);
    Layers.Tier tier = layers.tier(Objects.requireNonNull(batch.next[input]).list);
    cost += tier.intersecting(batch.size()) / tier.lists();
    int before = batch.size();
    add(batch.intersect(input, floor.value()));
    cost += Costs.HIT * (before - batch.size());
    Dropped dropped =
        batch.next[input] == null ? batch.dropped.with(layers.joinInput.position) : batch.dropped;
    if (dropped != null) {
      batch.dropped = dropped;
      add(batch);
    }
  }
}
