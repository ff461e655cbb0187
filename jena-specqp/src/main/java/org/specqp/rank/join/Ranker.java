package org.specqp.rank.join;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.specqp.Mode;
import org.specqp.rank.plan.ConstantList;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinOrder;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Plan;

/** Runs a plan with the operators of its mode, and remembers what became of its relaxations. */
public final class Ranker implements Answers {
  private final Plan plan;
  private final JoinContext context;

  private List<JoinInput> joinInputs;
  private @Nullable Answers answers;
  private final Set<MatchList> usedBeforePruning = new HashSet<>();
  private boolean stoppedEarly;
  private boolean pruned;

  public Ranker(Plan plan, JoinContext context) {
    this.plan = plan;
    this.context = context;
    this.joinInputs = JoinInput.of(plan.inputs());
  }

  @Override
  public @Nullable Answer next() {
    if (answers == null) {
      answers = joinInputs.size() == 1 ? merge() : join();
    }
    return answers.next();
  }

  /** A lazy merge opens no list that it does not need, so only the paper's plan prunes one. */
  private Answers merge() {
    if (plan.mode() == Mode.PAPER) {
      prune();
    }
    return exact();
  }

  private Answers join() {
    return switch (plan.mode()) {
      case EXACT -> exact();
      case SPECULATIVE -> maySpeculate() ? speculative() : exact();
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
    MatchList asked = plan.inputs().get(input).lists().get(list);
    return usedBeforePruning.contains(asked)
        || joinInputs.get(input).used().anyMatch(asked::equals);
  }

  /** Tells whether the join read one input, given by position, to its end. */
  public boolean hasReadAll(int input) {
    return joinInputs.get(input).exhausted;
  }

  /** Tells whether a list counts towards the scores that are returned. */
  public boolean scoresWith(int input, int list) {
    return plan.mode() != Mode.PAPER || plan.speculation().keeps(input, list);
  }

  private Answers exact() {
    return Joins.ofInputs(joinInputs, plan.start(), plan.request(), context);
  }

  private boolean maySpeculate() {
    return plan.limit().isSet()
        && plan.request().ordered()
        && JoinOrder.components(plan.inputs(), plan.start()).size() == 1;
  }

  /** Holds the answers back until there are k, so that it can still start again with everything. */
  private Answers speculative() {
    JoinContext attempt = context.part();
    Joins.hideIdleVariables(joinInputs, plan.request().bestPer());
    SpeculativeJoin join = new SpeculativeJoin(joinInputs, plan, attempt, this::prune);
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
    stoppedEarly = join.stoppedReading();
    if (pruned && found.size() < k) {
      attempt.budget().close();
      pruned = false;
      stoppedEarly = false;
      joinInputs = JoinInput.of(plan.inputs());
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

  /** Empties the lists that the speculation leaves out, also under a join that is running. */
  private void prune() {
    for (JoinInput joinInput : joinInputs) {
      Input whole = plan.inputs().get(joinInput.position);
      Set<MatchList> kept =
          new HashSet<>(plan.speculation().prune(joinInput.position, whole).lists());
      pruned |= kept.size() < whole.lists().size();
      joinInput.used().forEach(usedBeforePruning::add);
      for (int list = 0; list < joinInput.lists.length; list++) {
        if (!kept.contains(joinInput.lists[list])) {
          joinInput.lists[list] = ConstantList.EMPTY;
        }
      }
    }
  }

  private Answer withTrueScore(Answer answer) {
    double[] parts = new double[plan.inputs().size()];
    Arrays.setAll(parts, i -> Math.max(0, plan.inputs().get(i).best(answer.binding())));
    return new Answer(answer.binding(), parts, Dropped.NEVER);
  }

  /**
   * The paper's left-deep tree (section 3.2.2): the unrelaxed join group first, then the merged
   * singletons.
   */
  private Answers inOrder() {
    prune();
    if (plan.request().dropped() != Dropped.NEVER) {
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
      BoundedAnswers merge = merged(position, start);
      int[] variables = inputs.get(position).unbound(start);
      int[] shared = Arrays.stream(variables).filter(bound::get).toArray();
      joined = joined == null ? merge : new HashRankJoin(joined, merge, shared, context);
      Arrays.stream(variables).forEach(bound::set);
    }
    return InScoreOrder.of(Objects.requireNonNull(joined), inputs.size());
  }

  private BoundedAnswers merged(int position, long[] start) {
    IncrementalMerge merge = new IncrementalMerge(joinInputs.get(position), start, false, context);
    List<Integer> place = List.of(position);
    return new BoundedAnswers() {
      @Override
      public double bound() {
        return merge.bound();
      }

      @Override
      public @Nullable Answer next() {
        Answer next = merge.next();
        return next == null ? null : next.among(joinInputs.size(), place);
      }
    };
  }
}
