package org.specqp.rank.list;

import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.BestFirstQueue;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Slices;
import org.specqp.rank.plan.SortedSlices;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Suggestions;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.Budget;
import org.specqp.util.SortedIds;

/**
 * The matches of a family of {@link Suggestions}. A look-up concerns only the members that suggest
 * its value, and a member gets a list of its own only once its condition may hold.
 */
final class SuggestionsList implements MatchList {
  /** About so many conditions are tested in the time of one look-up. */
  private static final int TESTS_PER_STEP = 8;

  private final ListCompiler compiler;
  private final Alternative.Family family;
  private final Suggestions suggestions;
  private final int slot;
  private final Node other;

  /** Negative if the other end is a constant. */
  private final int otherSlot;

  private @Nullable Members members;

  SuggestionsList(ListCompiler compiler, Alternative.Family family) {
    Triple pattern = family.source().parts().get(0);
    this.compiler = compiler;
    this.family = family;
    this.suggestions = family.suggestions();
    boolean ofSubject = suggestions.ofSubject();
    this.slot = slot(ofSubject ? pattern.getSubject() : pattern.getObject());
    this.other = ofSubject ? pattern.getObject() : pattern.getSubject();
    this.otherSlot = slot(other);
  }

  private int slot(Node term) {
    return term instanceof Var variable ? compiler.variables().indexOf(variable) : -1;
  }

  private Members members() {
    if (members == null) {
      members = new Members();
    }
    return members;
  }

  @Override
  public double ceiling() {
    return family.weight(0);
  }

  @Override
  public double floor() {
    return compiler.weighting().of(family.weight(suggestions.size() - 1), 0);
  }

  /** Takes the first member to stand for all, since asking each would cost as much as using it. */
  @Override
  public long size(long[] binding) {
    if (members == null && otherSlot < 0) {
      return stepsPerLookUp();
    }
    int[] agreeing = members().agreeingWith(binding);
    if (agreeing.length == 0 || otherSlot < 0) {
      return agreeing.length;
    }
    return binding[otherSlot] == Terms.ANY
        ? agreeing.length * Math.max(1, members().list(agreeing[0]).size(binding))
        : 1L + agreeing.length / TESTS_PER_STEP;
  }

  @Override
  public double best(long[] binding) {
    return members().best(members().agreeingWith(binding), binding);
  }

  /** Returns the member by which it matches an answer, which it must. */
  Alternative bestMember(long[] answer) {
    double best = best(answer);
    return family.member(
        Arrays.stream(members().agreeingWith(answer))
            .filter(member -> members().list(member).best(answer) == best)
            .findFirst()
            .orElseThrow());
  }

  @Override
  public int stepsPerLookUp() {
    return 1 + suggestions.size() / TESTS_PER_STEP;
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Histogram histogram() {
    return compiler.sample(this);
  }

  @Override
  public double contribution(double rawScore) {
    return rawScore;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    return new Matches(binding, budget);
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    return variable == slot
        ? Slices.of(new Slices.Slice(new Suggested(binding)), ceiling())
        : new SortedSlices(this, binding, variable, budget);
  }

  /** The members that may hold at all. Sets of them are always by falling weight. */
  private final class Members {
    private final Conditions conditions =
        new Conditions(suggestions, compiler.store(), compiler.counters());
    private final @Nullable MatchList[] lists = new MatchList[suggestions.size()];
    private final int[] all;

    /** The distinct values in ascending order, and the members that suggest each. */
    private long[] values = {};

    private int[][] byValue = {};

    Members() {
      long constant = otherSlot < 0 ? compiler.store().terms().id(other) : Terms.ANY;
      int[] kept = new int[lists.length];
      int count = 0;
      for (int member = 0; member < lists.length; member++) {
        kept[count] = member;
        count += conditions.mayHold(member, constant) ? 1 : 0;
      }
      this.all = Arrays.copyOf(kept, count);
      compiler.budget().charge(4L * Long.BYTES * lists.length);
    }

    MatchList list(int member) {
      if (lists[member] == null) {
        lists[member] = compiler.list(family.member(member));
      }
      return lists[member];
    }

    boolean mayHold(int member, long[] binding) {
      compiler.budget().tick();
      return otherSlot < 0 || conditions.mayHold(member, binding[otherSlot]);
    }

    long[] values() {
      if (values.length == 0 && all.length > 0) {
        long[] ids = new long[all.length];
        Arrays.setAll(ids, at -> compiler.store().terms().id(suggestions.value(all[at])));
        int[] order = SortedIds.order(ids, ids.length);
        long[] distinct = new long[ids.length];
        byValue = new int[ids.length][];
        int count = 0;
        for (int from = 0, to = 0; from < ids.length; from = to) {
          distinct[count] = ids[order[from]];
          while (to < ids.length && ids[order[to]] == distinct[count]) {
            order[to] = all[order[to]];
            to++;
          }
          byValue[count++] = Arrays.copyOfRange(order, from, to);
        }
        values = Arrays.copyOf(distinct, count);
      }
      return values;
    }

    int[] agreeingWith(long[] binding) {
      if (binding[slot] == Terms.ANY) {
        return all;
      }
      int position = Arrays.binarySearch(values(), binding[slot]);
      return position < 0 ? ArrayUtils.EMPTY_INT_ARRAY : byValue[position];
    }

    double best(int[] some, long[] binding) {
      double best = Scores.ABSENT;
      for (int at = 0; at < some.length && best < family.weight(some[at]); at++) {
        if (mayHold(some[at], binding)) {
          best = Math.max(best, list(some[at]).best(binding));
        }
      }
      return best;
    }
  }

  /** Merges the members' matches, and opens each only when they have fallen to its weight. */
  private final class Matches implements Cursor {
    private final BestFirstQueue<Cursor> heads = new BestFirstQueue<>();
    private final long[] binding;
    private final Budget budget;
    private final int[] agreeing;
    private @Nullable Cursor current;
    private int opened;

    Matches(long[] binding, Budget budget) {
      this.binding = binding.clone();
      this.budget = budget;
      this.agreeing = members().agreeingWith(binding);
    }

    @Override
    public boolean next() {
      if (current != null) {
        advance(current);
      }
      for (; opened < agreeing.length && family.weight(agreeing[opened]) > heads.top(); opened++) {
        if (members().mayHold(agreeing[opened], binding)) {
          advance(members().list(agreeing[opened]).open(binding, budget));
        }
      }
      current = heads.top() < 0 ? null : heads.remove();
      return current != null;
    }

    private void advance(Cursor matches) {
      if (matches.next()) {
        heads.add(matches, matches.contribution());
      }
    }

    @Override
    public long size() {
      return SuggestionsList.this.size(binding);
    }

    @Override
    public double contribution() {
      return Objects.requireNonNull(current).contribution();
    }

    @Override
    public void bind(long[] target) {
      Objects.requireNonNull(current).bind(target);
    }
  }

  /** The suggested values. What a value gets is only worked out when it is asked for. */
  private final class Suggested implements Postings {
    private final long[] start;

    Suggested(long[] start) {
      this.start = start;
    }

    private double best(int position) {
      return members().best(members().byValue[position], start);
    }

    @Override
    public long size() {
      return members().all.length;
    }

    @Override
    public int read(long from, long[] ids, double[] scores) {
      long[] values = members().values();
      int count = 0;
      for (int at = SortedIds.seek(values, 0, values.length, from);
          at < values.length && count < ids.length;
          at++) {
        ids[count] = values[at];
        scores[count] = best(at);
        count += scores[count] >= 0 ? 1 : 0;
      }
      return count;
    }

    @Override
    public void intersect(long[] ids, int count, Hits hits) {
      long[] values = members().values();
      for (int own = 0, at = 0; own < values.length && at < count; own++) {
        at = SortedIds.seek(ids, at, count, values[own]);
        double best = at < count && ids[at] == values[own] ? best(own) : Scores.ABSENT;
        if (best >= 0) {
          hits.accept(at, best);
        }
      }
    }
  }
}
