package org.specqp.rank;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.specqp.Mode;
import org.specqp.plan.Dropped;
import org.specqp.plan.Input;
import org.specqp.plan.JoinOrder;
import org.specqp.plan.Limit;
import org.specqp.plan.Plan;

/** Runs a plan with the operators of its mode, and remembers what became of its relaxations. */
public final class Ranker implements Answers {
  private final Plan plan;
  private final Work work;
  private final Function<Ranker, Answers> operators;
  private List<Feed> feeds;
  private @Nullable Answers answers;
  private boolean stoppedEarly;
  private boolean pruned;

  /** Merges the alternatives of a plan's only pattern. */
  public static Ranker merging(Plan plan, Work work) {
    return new Ranker(plan, work, Ranker::merge);
  }

  /** Joins a plan's inputs. */
  public static Ranker joining(Plan plan, Work work) {
    return new Ranker(plan, work, Ranker::join);
  }

  private Ranker(Plan plan, Work work, Function<Ranker, Answers> operators) {
    this.plan = plan;
    this.operators = operators;
    this.work = work;
    this.feeds = Feed.of(plan.inputs());
  }

  @Override
  public @Nullable Answer next() {
    if (answers == null) {
      answers = operators.apply(this);
    }
    return answers.next();
  }

  /** A lazy merge opens no list that it does not need, so only the paper's plan prunes one. */
  private Answers merge() {
    if (plan.mode() == Mode.PAPER) {
      prune();
    }
    return new IncrementalMerge(feeds.get(0), plan.start(), false, work);
  }

  private Answers join() {
    return switch (plan.mode()) {
      case EXACT -> exact();
      case SPECULATIVE -> plan.limit().isSet() ? speculative() : exact();
      case PAPER, TRINIT -> inOrder();
    };
  }

  /** Tells whether the answers are known to be the best. */
  public boolean isProved() {
    return !pruned && !stoppedEarly;
  }

  /** Tells whether relaxations were left out. */
  public boolean hasPruned() {
    return pruned;
  }

  /** Tells whether the join read or probed one list of one input, both given by position. */
  public boolean hasUsed(int input, int list) {
    return feeds.get(input).wasUsed(plan.inputs().get(input).lists().get(list));
  }

  /** Tells whether a list counts towards the scores that are returned. */
  public boolean scoresWith(int input, int list) {
    return plan.mode() != Mode.PAPER || plan.speculation().keeps(input, list);
  }

  private Answers exact() {
    return probing(feeds, plan.start(), plan.limit(), plan.dropped(), work, Watcher.NONE);
  }

  static Answers probing(List<Feed> feeds, long[] start, Limit limit, Work work) {
    return probing(feeds, start, limit, Dropped.NEVER, work, Watcher.NONE);
  }

  private static Answers probing(
      List<Feed> feeds, long[] start, Limit limit, Dropped none, Work work, Watcher watcher) {
    Answers product = null;
    List<List<Integer>> components = JoinOrder.components(inputs(feeds), start);
    boolean alone = components.size() == 1;
    // The best k of one component may all lack more than the others leave room for.
    Limit each = alone || none == Dropped.NEVER ? limit : Limit.NONE;
    for (List<Integer> component : components) {
      List<Feed> members = component.stream().map(feeds::get).toList();
      Answers joined =
          members.size() == 1
              ? single(members.get(0), start, none, work)
              : new ProbingJoin(members, start, each, none, work, alone ? watcher : Watcher.NONE);
      product = product == null ? joined : new CrossProduct(product, joined, work);
    }
    return Objects.requireNonNull(product, "a ranked group has a pattern");
  }

  /** An input that joins no other can only be dropped if it has no variable left to bind. */
  private static Answers single(Feed feed, long[] start, Dropped none, Work work) {
    IncrementalMerge matches = new IncrementalMerge(feed, start, false, work);
    Dropped dropped = none.with(feed.position);
    if (dropped == null || matches.bound() >= 0) {
      return matches;
    }
    return new ArrayDeque<>(List.of(new Answer(start, 0, dropped)))::poll;
  }

  private static List<Input> inputs(List<Feed> feeds) {
    return feeds.stream().map(feed -> feed.input).toList();
  }

  /** Holds the answers back until there are k, so that it can still start again with everything. */
  private Answers speculative() {
    Work attempt = work.part();
    Gamble gamble = new Gamble(plan.limit().k(), this::prune);
    Answers join = probing(feeds, plan.start(), plan.limit(), plan.dropped(), attempt, gamble);
    List<Answer> found = new ArrayList<>();
    long k = plan.limit().k();
    while (found.size() < k || plan.limit().withTies()) {
      Answer answer = join.next();
      if (answer == null
          || (found.size() >= k && answer.score() < found.get(found.size() - 1).score())) {
        break;
      }
      attempt.budget().charge(answer.bytes());
      found.add(answer);
    }
    stoppedEarly = gamble.stoppedReading();
    if (pruned && found.size() < k) {
      attempt.budget().close();
      pruned = false;
      stoppedEarly = false;
      feeds = Feed.of(plan.inputs());
      return exact();
    }
    if (pruned) {
      found.replaceAll(this::withTrueScore);
    }
    if (!isProved()) {
      found.sort(Comparator.comparingDouble(answer -> -answer.score()));
    }
    Deque<Answer> waiting = new ArrayDeque<>(found);
    return waiting::poll;
  }

  private void prune() {
    for (int i = 0; i < feeds.size(); i++) {
      pruned |= feeds.get(i).keepOnly(plan.speculation().prune(i, plan.inputs().get(i)));
    }
  }

  private Answer withTrueScore(Answer answer) {
    double[] parts = new double[plan.inputs().size()];
    Arrays.setAll(parts, i -> Math.max(0, plan.inputs().get(i).best(answer.binding())));
    return new Answer(answer.binding(), Candidate.sum(parts));
  }

  /** The paper's left-deep tree: the unrelaxed join group first, then the merged singletons. */
  private Answers inOrder() {
    prune();
    if (plan.dropped() != Dropped.NEVER) {
      // Reading in order, a join cannot tell that a pattern has no match until its lists end.
      return exact();
    }
    long[] start = plan.start();
    List<Input> inputs = plan.inputs();
    long[] costs = new long[inputs.size()];
    for (int i = 0; i < costs.length; i++) {
      boolean singleton = plan.speculation().prune(i, inputs.get(i)).lists().size() > 1;
      costs[i] = inputs.get(i).asWritten().size(start) + (singleton ? Long.MAX_VALUE / 2 : 0);
    }
    BoundedAnswers joined = null;
    BitSet bound = new BitSet();
    for (int position : JoinOrder.leftDeep(inputs, start, input -> costs[input])) {
      IncrementalMerge merge = new IncrementalMerge(feeds.get(position), start, false, work);
      int[] variables = inputs.get(position).unbound(start);
      int[] shared = Arrays.stream(variables).filter(bound::get).toArray();
      joined = joined == null ? merge : new HashRankJoin(joined, merge, shared, work);
      Arrays.stream(variables).forEach(bound::set);
    }
    return Objects.requireNonNull(joined, "a ranked group has a pattern");
  }
}
