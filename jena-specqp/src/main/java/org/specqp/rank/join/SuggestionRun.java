package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Slices;
import org.specqp.rank.plan.SortedSlices;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.words.Hits;
import org.specqp.util.Budget;
import org.specqp.util.SortedIds;

/**
 * Several lists that each allow one variable a single value, as one list. Mined rules give a
 * pattern hundreds of them, and a look-up concerns only those of its own value.
 */
final class SuggestionRun implements MatchList {
  /** Runs grow from this length, so that the heaviest few are not used together with all others. */
  private static final int FIRST_LENGTH = 8;

  private final int slot;

  /** By falling ceiling. */
  private final List<MatchList> members = new ArrayList<>();

  private double floor = Double.POSITIVE_INFINITY;

  /** The members by ascending value, and their values. */
  private List<MatchList> byValue = List.of();

  private long[] values = {};

  private SuggestionRun(int slot) {
    this.slot = slot;
  }

  /** Takes lists by falling ceiling, and returns them so, with the suggesting ones in runs. */
  static MatchList[] gather(MatchList[] lists) {
    if (lists.length <= FIRST_LENGTH) {
      return lists;
    }
    List<MatchList> gathered = new ArrayList<>();
    Map<Integer, SuggestionRun> open = new HashMap<>();
    int length = FIRST_LENGTH;
    for (MatchList list : lists) {
      int slot = list.suggestedVariable();
      SuggestionRun run = slot < 0 ? null : open.get(slot);
      if (slot >= 0 && (run == null || run.members.size() >= length)) {
        length *= run == null ? 1 : 2;
        run = new SuggestionRun(slot);
        open.put(slot, run);
        gathered.add(run);
      }
      if (run == null) {
        gathered.add(list);
      } else {
        run.members.add(list);
        run.floor = Math.min(run.floor, list.floor());
      }
    }
    return gathered.toArray(new MatchList[0]);
  }

  /** Returns the lists that a list stands for: itself, unless it is a run. */
  static List<MatchList> members(MatchList list) {
    return list instanceof SuggestionRun run ? run.members : List.of(list);
  }

  private long[] values() {
    if (values.length == 0) {
      long[] all = new long[members.size()];
      Arrays.setAll(all, member -> members.get(member).suggestedValue());
      values = new long[all.length];
      byValue = new ArrayList<>(all.length);
      for (int member : SortedIds.order(all, all.length)) {
        values[byValue.size()] = all[member];
        byValue.add(members.get(member));
      }
    }
    return values;
  }

  /** Returns the members from a position on that have one value. */
  private List<MatchList> suggesting(long value, int from) {
    int to = from;
    while (to < values.length && values[to] == value) {
      to++;
    }
    return to == from ? List.of() : byValue.subList(from, to);
  }

  private List<MatchList> agreeingWith(long[] binding) {
    long value = binding[slot];
    return value == Terms.ANY
        ? members
        : suggesting(value, SortedIds.seek(values(), 0, values.length, value));
  }

  @Override
  public double ceiling() {
    return members.get(0).ceiling();
  }

  @Override
  public double floor() {
    return floor;
  }

  /** Takes the first member to stand for all, since asking each would cost as much as using it. */
  @Override
  public long size(long[] binding) {
    List<MatchList> agreeing = agreeingWith(binding);
    return agreeing.isEmpty() ? 0 : agreeing.size() * Math.max(1, agreeing.get(0).size(binding));
  }

  @Override
  public double best(long[] binding) {
    return best(agreeingWith(binding), binding);
  }

  private static double best(List<MatchList> lists, long[] binding) {
    double best = Scores.ABSENT;
    for (int at = 0; at < lists.size() && best < lists.get(at).ceiling(); at++) {
      best = Math.max(best, lists.get(at).best(binding));
    }
    return best;
  }

  @Override
  public int stepsPerLookUp() {
    return members.size();
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Histogram histogram() {
    throw new UnsupportedOperationException("Estimates are made of its members");
  }

  @Override
  public double contribution(double rawScore) {
    throw new UnsupportedOperationException("Estimates are made of its members");
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    List<MatchList> agreeing = agreeingWith(binding);
    return new Cursor() {
      private final PriorityQueue<Cursor> heads =
          new PriorityQueue<>(Comparator.comparingDouble(head -> -head.contribution()));
      private @Nullable Cursor current;
      private int opened;
      private long size;

      @Override
      public boolean next() {
        if (current != null && current.next()) {
          heads.add(current);
        }
        while (opened < agreeing.size()
            && (heads.isEmpty()
                || agreeing.get(opened).ceiling() > heads.element().contribution())) {
          budget.tick();
          Cursor matches = agreeing.get(opened++).open(binding, budget);
          if (matches.next()) {
            size += matches.size();
            heads.add(matches);
          }
        }
        current = heads.poll();
        return current != null;
      }

      @Override
      public long size() {
        return size + agreeing.size() - opened;
      }

      @Override
      public double contribution() {
        return Objects.requireNonNull(current).contribution();
      }

      @Override
      public void bind(long[] target) {
        Objects.requireNonNull(current).bind(target);
      }
    };
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    return variable == slot
        ? Slices.of(new Slices.Slice(new Suggested(binding)), ceiling())
        : new SortedSlices(this, binding, variable, budget);
  }

  /** The suggested values. A value's conditions are only tried when it is asked for. */
  private final class Suggested implements Postings {
    private final long[] start;

    Suggested(long[] start) {
      this.start = start;
    }

    @Override
    public long size() {
      return members.size();
    }

    @Override
    public int read(long from, long[] ids, double[] scores) {
      int count = 0;
      int at = SortedIds.seek(values(), 0, values.length, from);
      while (at < values.length && count < ids.length) {
        List<MatchList> same = suggesting(values[at], at);
        ids[count] = values[at];
        scores[count] = best(same, start);
        count += scores[count] >= 0 ? 1 : 0;
        at += same.size();
      }
      return count;
    }

    @Override
    public void intersect(long[] ids, int count, Hits hits) {
      for (int own = 0, at = 0; own < values().length && at < count; own++) {
        at = SortedIds.seek(ids, at, count, values[own]);
        if (at < count && ids[at] == values[own]) {
          double best = best(suggesting(values[own], own), start);
          if (best >= 0) {
            hits.accept(at, best);
          }
          at++;
        }
      }
    }
  }
}
