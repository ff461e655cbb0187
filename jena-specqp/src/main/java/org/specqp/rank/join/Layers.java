package org.specqp.rank.join;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Slices;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Postings;
import org.specqp.store.Scores;

/**
 * One input of a star as a sequence of layers: the slices of its lists, by falling ceiling. A
 * layer's values are found when first needed, and then serve all who intersect with it.
 *
 * <p>A <em>tier</em> is a run of lists whose contributions overlap. Bounds only fall much at the
 * end of one, so that is the unit in which costs are weighed.
 */
final class Layers {
  final JoinInput joinInput;
  private final long[] start;
  private final int variable;
  private final JoinContext context;
  private final @Nullable Layer[] firsts;
  private final @Nullable Tier[] tiers;

  /**
   * The rest of a tier, from one list on.
   *
   * @param end the position of the first list after it
   * @param reading the cost of passing all its matches in the order of ids
   * @param searching the cost of looking one id up in all its lists
   */
  record Tier(int lists, int end, long reading, long searching) {
    long seeding() {
      return Costs.OPEN * lists + (lists > 1 ? Costs.SORT : Costs.SEED) * reading;
    }

    long intersecting(long ids) {
      return Costs.OPEN * lists + Math.min(reading, ids * searching);
    }
  }

  Layers(JoinInput joinInput, long[] start, int variable, JoinContext context) {
    this.joinInput = joinInput;
    this.start = start;
    this.variable = variable;
    this.context = context;
    this.firsts = new Layer[joinInput.lists.length];
    this.tiers = new Tier[joinInput.lists.length];
  }

  /** Returns the first layer of a list, or null past the last list. */
  @Nullable Layer first(int list) {
    if (list == firsts.length) {
      return null;
    }
    if (firsts[list] == null) {
      firsts[list] = new Layer(list, joinInput.ceilings[list], null);
    }
    return firsts[list];
  }

  /** Returns the most that a layer and all after it can give, or a negative for no layer. */
  static double bound(@Nullable Layer layer) {
    return layer == null ? Scores.ABSENT : layer.bound;
  }

  /** Returns the ceiling of a list, or a negative past the last. */
  double ceiling(int list) {
    return list < firsts.length ? joinInput.ceilings[list] : Scores.ABSENT;
  }

  Tier tier(int list) {
    if (tiers[list] == null) {
      int end = joinInput.tierEnd(list);
      Tier rest = new Tier(0, end, 0, 0);
      for (int at = end - 1; at >= list; at--) {
        context.budget().tick();
        MatchList matches = joinInput.lists[at];
        long unsorted = Objects.requireNonNull(first(at)).slices().unsorted();
        boolean sorted = unsorted == 0;
        // A list with a second free end is many lists, of which each must be searched.
        long factor =
            matches.mayRepeat() || joinInput.input.countUnbound(start) > 1 ? Costs.ENDS : 1;
        rest =
            new Tier(
                rest.lists + 1,
                end,
                rest.reading
                    + Math.max(unsorted, matches.size(start)) * (sorted ? factor : Costs.SORT),
                rest.searching + (sorted ? factor * Costs.SEARCH : Costs.lookUp(matches)));
        tiers[at] = rest;
      }
    }
    return Objects.requireNonNull(tiers[list]);
  }

  /** One slice of one list. */
  final class Layer {
    final int list;
    private final double bound;
    private @Nullable Slices slices;
    private Slices.@Nullable Slice slice;
    private @Nullable Layer next;

    /** What look-ups have cost that would have been spared by making this slice. */
    private long spent;

    private Layer(int list, double ceiling, @Nullable Slices slices) {
      this.list = list;
      this.bound = Math.max(ceiling, ceiling(list + 1));
      this.slices = slices;
    }

    private Slices slices() {
      if (slices == null) {
        MatchList matches = joinInput.lists[list];
        // With a second free variable, a value is only a candidate, which probing completes.
        slices =
            joinInput.input.countUnbound(start) > 1
                ? matches.bounds(start, variable, context.budget())
                : matches.slices(start, variable, context.budget());
      }
      return slices;
    }

    /** Tells whether the layer before gives more than this one can. */
    boolean isAfterGap() {
      return !equals(firsts[list]) || list == 0 || joinInput.tierEnd(list - 1) == list;
    }

    /** Returns what making its slice would cost now. */
    long making() {
      return slice != null ? 0 : Costs.SORT * slices().unsorted();
    }

    Slices.Slice slice() {
      if (slice == null) {
        joinInput.use(list);
        Slices source = slices();
        slice = source.next();
        next = source.ceiling() < 0 ? first(list + 1) : new Layer(list, source.ceiling(), source);
      }
      return slice;
    }

    @Nullable Layer next() {
      slice();
      return next;
    }

    /**
     * Reports what it contributes to some ascending ids, and returns the layer to go on with. If
     * its slice is not worth making for so few, they are looked up in its whole list.
     */
    @Nullable Layer intersect(long[] ids, int count, Postings.Hits hits) {
      context.budget().tick();
      long lookUps = count * Costs.lookUp(joinInput.lists[list]);
      if (making() > spent + lookUps) {
        spent += lookUps;
        long[] binding = start.clone();
        for (int at = 0; at < count; at++) {
          context.budget().tick();
          binding[variable] = ids[at];
          double found = joinInput.use(list).best(binding);
          if (found >= 0) {
            hits.accept(at, found);
          }
        }
        return first(list + 1);
      }
      Postings postings = slice().postings();
      DoubleUnaryOperator contribution = slice().contribution();
      context.counters().read(Math.min(count, postings.size()));
      postings.intersect(
          ids,
          count,
          (position, score) -> hits.accept(position, contribution.applyAsDouble(score)));
      return next;
    }

    /** Returns some of its values from an id on, with their contributions. */
    ArrayPostings read(long from, long most) {
      Postings postings = slice().postings();
      long[] ids = new long[(int) Math.min(most, postings.size())];
      double[] contributions = new double[ids.length];
      int count = ids.length == 0 ? 0 : postings.read(from, ids, contributions);
      DoubleUnaryOperator contribution = slice().contribution();
      for (int at = 0; at < count; at++) {
        contributions[at] = contribution.applyAsDouble(contributions[at]);
      }
      context.budget().tick();
      context.counters().read(count);
      return new ArrayPostings(ids, contributions, count);
    }
  }
}
