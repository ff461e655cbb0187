package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Layers.Layer;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.store.Terms;

/** The inputs of a join that mention one variable, and what it would cost to intersect them. */
final class Star {
  final int variable;

  /** Their positions among the join's inputs. */
  final int[] members;

  /** For each of the join's other inputs, the most that it gives; 0 for the members. */
  final double[] outside;

  final Dropped none;

  private final JoinInput[] joinInputs;
  private final long[] start;
  private final JoinContext context;
  private final @Nullable Layers[] layers;
  private long price;
  private boolean measured;
  private boolean weightsDecide;

  /** How often a seeded value would be looked for in another input. */
  private long meetings;

  Star(JoinInput[] joinInputs, long[] start, int variable, Dropped none, JoinContext context) {
    this.joinInputs = joinInputs;
    this.start = start;
    this.variable = variable;
    this.none = none;
    this.context = context;
    this.layers = new Layers[joinInputs.length];
    this.outside = new double[joinInputs.length];
    int[] found = new int[joinInputs.length];
    int count = 0;
    for (int input = 0; input < joinInputs.length; input++) {
      if (joinInputs[input].isListed()
          && ArrayUtils.contains(joinInputs[input].input.variables(), variable)) {
        found[count++] = input;
        weightsDecide |= isWeighty(joinInputs[input]);
        price += Costs.OPEN * joinInputs[input].tierEnd(0);
      } else {
        outside[input] = joinInputs[input].ceilings[0];
      }
    }
    this.members = Arrays.copyOf(found, count);
  }

  /** Returns the stars of the variables that two inputs or more share. */
  static List<Star> all(
      List<JoinInput> inputs, long[] start, JoinRequest request, JoinContext context) {
    JoinInput[] joinInputs = inputs.toArray(new JoinInput[0]);
    int[] uses = new int[start.length];
    List<Star> stars = new ArrayList<>();
    for (JoinInput joinInput : joinInputs) {
      for (int variable : joinInput.input.variables()) {

        if (start[variable] == Terms.ANY && joinInput.isListed() && ++uses[variable] == 2) {
          stars.add(new Star(joinInputs, start, variable, request.dropped(), context));
        }
      }
    }
    return stars;
  }

  /** Returns the number of the join's inputs. */
  int size() {
    return joinInputs.length;
  }

  Layers layers(int input) {
    Layers known = layers[input];
    if (known == null) {
      known = new Layers(joinInputs[input], start, variable, context);
      layers[input] = known;
    }
    return known;
  }

  /**
   * Tells whether intersecting the first tiers costs no more than a search has, with some further
   * credit. Measuring their lists has a cost too, which a short search never pays.
   */
  boolean isPaidFor(Effort search, long further) {
    long credit = search.cost(weightsDecide) + further;
    if (!measured && credit >= price) {
      // The lists that are being read already may show that it is too soon to measure the others.
      long shortest = Long.MAX_VALUE;
      for (int input : members) {
        shortest = Math.min(shortest, joinInputs[input].lists[0].size(start));
      }
      measured = credit >= 2 * Costs.SEED * shortest;
      price = measured ? measure() : 2 * Costs.SEED * shortest;
    }
    return credit >= price
        && (double) credit >= price + search.hitRate() * (double) (Costs.HIT * meetings);
  }

  /** Tells whether an input's best list gives any match more than half of what it can. */
  private static boolean isWeighty(JoinInput joinInput) {
    return joinInput.floors[0] > joinInput.ceilings[0] / 2;
  }

  /**
   * Seeds the shortest inputs until the bound on the unseen has fallen far: by a gap after a tier,
   * or because no answer may lack them all.
   */
  private long measure() {
    Integer[] order = ArrayUtils.toObject(members);
    Arrays.sort(order, Comparator.comparingLong(input -> layers(input).tier(0).seeding()));
    long cost = 0;
    Dropped lacking = none;
    for (int at = 0; at < order.length && lacking != null; at++) {
      Layers.Tier seed = layers(order[at]).tier(0);
      cost += seed.seeding();
      for (int later = at + 1; later < order.length; later++) {
        cost += layers(order[later]).tier(0).intersecting(seed.reading());
        meetings += seed.reading();
      }
      JoinInput joinInput = joinInputs[order[at]];
      lacking = isWeighty(joinInput) ? null : lacking.with(joinInput.position);
    }
    return cost;
  }

  /**
   * Returns the input whose next tier lowers a bound most for what it costs, or -1 if none has one.
   *
   * @param values how many are to be intersected with it, or -1 if it is to be read whole
   */
  int choose(@Nullable Layer[] next, Dropped dropped, double bound, long values) {
    int chosen = -1;
    double bestRate = -1;
    for (int input : members) {
      Layer layer = next[input];
      if (layer != null) {
        Layers.Tier tier = layers(input).tier(layer.list);
        double after = layers(input).ceiling(tier.end());
        boolean ends = after < 0 && dropped.with(joinInputs[input].position) == null;
        // Among inputs that gain nothing, the cheapest still comes first.
        double gain = Float.MIN_NORMAL + (ends ? bound : Layers.bound(layer) - Math.max(0, after));
        double rate = gain / (double) (values < 0 ? tier.seeding() : tier.intersecting(values));
        if (chosen < 0 || rate > bestRate) {
          chosen = input;
          bestRate = rate;
        }
      }
    }
    return chosen;
  }
}
