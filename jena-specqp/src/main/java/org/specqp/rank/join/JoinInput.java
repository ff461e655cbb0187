package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Route;
import org.specqp.util.Budget;

/**
 * One input during one run: its lists by falling ceiling, and how far down them the run has got.
 */
final class JoinInput {
  Input input;

  /** The input's position in its plan. */
  final int position;

  final MatchList[] lists;
  final double[] ceilings;
  final double[] floors;

  private int[] tierEnds = {};
  private int reached;
  private boolean hides;

  /** Whether the join has read all its matches. */
  boolean exhausted;

  JoinInput(Input input, int position) {
    this.position = position;
    this.input = input;
    this.lists = input.lists().toArray(new MatchList[0]);
    Arrays.sort(lists, (left, right) -> Double.compare(right.ceiling(), left.ceiling()));
    this.ceilings = new double[lists.length];
    Arrays.setAll(ceilings, i -> lists[i].ceiling());
    this.floors = new double[lists.length];
    Arrays.setAll(floors, i -> lists[i].floor());
  }

  static List<JoinInput> of(List<Input> inputs) {
    List<JoinInput> joinInputs = new ArrayList<>(inputs.size());
    inputs.forEach(input -> joinInputs.add(new JoinInput(input, joinInputs.size())));
    return joinInputs;
  }

  /** Returns a list for reading or probing. Lists are always used in order. */
  MatchList use(int position) {
    reached = Math.max(reached, position + 1);
    return lists[position];
  }

  /** Returns about how many matches agree with a binding in the lists that have been used. */
  long size(long[] binding) {
    long size = 0;
    for (int list = 0; list < reached; list++) {
      size += lists[list].size(binding);
    }
    return size;
  }

  /** Returns about how many matches agree with a binding in all lists. */
  long wholeSize(long[] binding, Budget budget) {
    long size = 0;
    for (MatchList list : lists) {
      budget.tick();
      size += list.size(binding);
    }
    return size;
  }

  /** Returns the lists of its input that have been read or probed. */
  Stream<MatchList> used() {
    return Arrays.stream(lists, 0, reached);
  }

  /** From now on, matches that differ only in other variables count as one. */
  void hideAllBut(BitSet needed) {
    int[] kept = Arrays.stream(input.variables()).filter(needed::get).toArray();
    if (kept.length < input.variables().length) {
      input = new Input(kept, input.lists());
      hides = true;
    }
  }

  /**
   * Tells whether all matches contribute the same, so that reading some says nothing about the
   * rest.
   */
  boolean isLevel() {
    return lists.length == 1 && floors[0] == ceilings[0];
  }

  /** Tells whether its matches can be read, which those of a selection in progress cannot. */
  boolean isListed() {
    return lists[0].isListed();
  }

  /** Returns the first list after this one that gives less than the one before it can. */
  int tierEnd(int list) {
    if (tierEnds.length == 0) {
      tierEnds = new int[lists.length];
      for (int at = lists.length - 1; at >= 0; at--) {
        boolean last = at == lists.length - 1 || floors[at] > ceilings[at + 1];
        tierEnds[at] = last ? at + 1 : tierEnds[at + 1];
      }
    }
    return tierEnds[list];
  }

  boolean mayRepeat() {
    return hides || lists.length > 1 || lists[0].mayRepeat();
  }

  int reached() {
    return reached;
  }

  /** Returns the choice of a route whose input has the fewest matches for a binding. */
  static int narrowest(JoinInput[] joinInputs, Route route, long[] binding) {
    int best = 0;
    long fewest = Long.MAX_VALUE;
    for (int choice = 0; route.choices() > 1 && choice < route.choices(); choice++) {
      long size = joinInputs[route.input(choice)].size(binding);
      if (size < fewest) {
        best = choice;
        fewest = size;
      }
    }
    return best;
  }
}
