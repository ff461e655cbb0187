package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * The paper's Algorithm 1 (section 3.2.1). A pattern gets all of its relaxations if the query with
 * only its top-weighted one is expected to have a best score above the unrelaxed query's k-th. The
 * other patterns form the join group, and get none.
 */
final class PlanGen implements Speculation {
  private static final int WALKS = 512;

  private final JoinSampler sampler;
  private final double kthScore;
  private final double[] relaxedBest;

  PlanGen(List<Input> inputs, long k, JoinSampler sampler) {
    this.sampler = sampler;
    List<Input> original =
        inputs.stream().map(input -> input.withLists(List.of(input.asWritten()))).toList();
    this.kthScore = distribution(original).expectedAt(k);
    this.relaxedBest = new double[inputs.size()];
    for (int i = 0; i < inputs.size(); i++) {
      Input input = inputs.get(i);
      if (input.lists().size() > 1) {
        List<Input> relaxed = new ArrayList<>(original);
        relaxed.set(i, input.withLists(List.of(input.lists().get(1))));
        relaxedBest[i] = distribution(relaxed).expectedAt(1);
      }
    }
  }

  private TwoBuckets distribution(List<Input> query) {
    JoinSampler.Sample sample = sampler.sample(query, WALKS);
    TwoBuckets first = buckets(query.get(sample.order().get(0)).asWritten());
    TwoBuckets joined =
        new TwoBuckets(sample.sizes()[0], first.boundary(), first.upperShare(), first.top());
    for (int step = 1; step < query.size(); step++) {
      MatchList next = query.get(sample.order().get(step)).asWritten();
      joined = joined.join(buckets(next), sample.sizes()[step]);
    }
    return joined;
  }

  private static TwoBuckets buckets(MatchList list) {
    return TwoBuckets.of(list.histogram(), list::contribution, list.ceiling());
  }

  @Override
  public OptionalDouble kthScore() {
    return OptionalDouble.of(kthScore);
  }

  @Override
  public boolean keeps(int input, int list) {
    return list == 0 || relaxedBest[input] > kthScore;
  }

  @Override
  public String reason(int input, int list) {
    return String.format(
        Locale.ROOT,
        "with the pattern's top relaxation the best score is expected at %.3f, %s the k-th",
        relaxedBest[input],
        keeps(input, list) ? "above" : "not above");
  }
}
