package org.specqp.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Dropped;
import org.specqp.plan.Input;
import org.specqp.plan.MatchList.Cursor;
import org.specqp.store.Budget;
import org.specqp.store.Terms;

/**
 * Finds the values that a join's shared variables can take at all, by reading whole inputs without
 * regard to scores: a semi-join reduction (Yannakakis). That is many times cheaper for each match
 * than a ranked search, so it pays where the search meets mostly dead ends.
 *
 * <p>It takes in one input at a time, the cheapest first, and only once the dead ends so far have
 * cost about as much. So it never slows a join by much, and a join with few answers takes little
 * longer than reading its inputs. Invariant: every answer's values are among those kept.
 */
final class SemiJoins {
  /** Costs are in matches read. A dead end also stands for the partial answers that led to it. */
  private static final long DEAD_END_COST = 96;

  private static final long LOOK_UP_COST = 4;
  private static final long FIRST_ATTEMPT = 32 * DEAD_END_COST;

  /** A longer input would take more memory than its reduction is worth. */
  private static final long LONGEST_INPUT = 1 << 20;

  private final Feed[] feeds;
  private final long[] start;
  private final Dropped none;
  private final Budget budget;

  /** By variable; null allows anything. */
  private final @Nullable IdSet[] allowed;

  private final List<Rows> tables = new ArrayList<>();
  private final List<Unread> waiting = new ArrayList<>();
  private long credit;
  private long price = FIRST_ATTEMPT;
  private boolean started;
  private boolean restricts;
  private boolean empty;

  /** An input that has not been taken in, with its shared variables and its length. */
  private record Unread(Feed feed, Rows rows, long size) {}

  SemiJoins(Feed[] feeds, long[] start, Dropped none, Budget budget) {
    this.none = none;
    this.feeds = feeds;
    this.start = start;
    this.budget = budget;
    this.allowed = new IdSet[start.length];
  }

  /** Tells whether the join is known to have no answer. */
  boolean isEmpty() {
    return empty;
  }

  /** Tells whether a partial answer may be part of an answer. */
  boolean admits(long[] binding) {
    if (restricts) {
      for (int variable = 0; variable < allowed.length; variable++) {
        IdSet values = allowed[variable];
        if (values != null
            && binding[variable] != Terms.ANY
            && !values.contains(binding[variable])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Takes in an input at once, since it has been paid for. */
  void require(Feed feed) {
    restricts = true;
    takeIn(unread(feed));
  }

  /** Notes that a partial answer came to nothing. */
  void deadEnd() {
    credit += DEAD_END_COST;
    if (credit >= price) {
      reduce();
    }
  }

  private void reduce() {
    if (!started) {
      started = true;
      restricts = true;
      for (Feed feed : feeds) {
        // An input that an answer may lack says nothing of its values.
        if (none.with(feed.position) == null && !(feed.lists[0] instanceof SelectedList)) {
          waiting.add(unread(feed));
        }
      }
    }
    while (!empty) {
      Unread cheapest = null;
      price = Long.MAX_VALUE;
      for (Unread input : waiting) {
        if (input.size <= LONGEST_INPUT && cost(input) < price) {
          cheapest = input;
          price = cost(input);
        }
      }
      if (cheapest == null || credit < price) {
        return;
      }
      credit -= price;
      waiting.remove(cheapest);
      takeIn(cheapest);
    }
  }

  private Unread unread(Feed feed) {
    return new Unread(feed, new Rows(shared(feed.input)), feed.wholeSize(start, budget));
  }

  private int[] shared(Input input) {
    int[] uses = new int[start.length];
    for (Feed feed : feeds) {
      for (int variable : feed.input.unbound(start)) {
        uses[variable]++;
      }
    }
    return Arrays.stream(input.variables()).filter(variable -> uses[variable] > 1).toArray();
  }

  private long cost(Unread input) {
    int variable = narrowest(input);
    return variable < 0 ? input.size : lookUpCost(input, variable);
  }

  /** Returns a variable whose values are cheaper to look up than the input is to read, or -1. */
  private int narrowest(Unread input) {
    int best = -1;
    long cost = input.size;
    for (int variable : input.rows.variables) {
      if (lookUpCost(input, variable) < cost) {
        best = variable;
        cost = lookUpCost(input, variable);
      }
    }
    return best;
  }

  private long lookUpCost(Unread input, int variable) {
    IdSet values = allowed[variable];
    return values == null ? Long.MAX_VALUE : LOOK_UP_COST * values.size() * input.feed.lists.length;
  }

  private void takeIn(Unread input) {
    int variable = narrowest(input);
    IdSet values = variable < 0 ? null : allowed[variable];
    if (values == null) {
      read(input, start);
    } else {
      long[] binding = start.clone();
      for (int i = 0; i < values.size(); i++) {
        binding[variable] = values.get(i);
        if (input.rows.variables.length > 1) {
          read(input, binding);
        } else if (hasMatch(input.feed, binding)) {
          input.rows.add(binding);
        }
      }
    }
    tables.add(input.rows);
    // One round for each table carries a change along any path. A cycle could go on for longer.
    boolean changed = input.rows.narrow();
    for (int round = 0; changed && round < tables.size(); round++) {
      changed = false;
      for (Rows table : tables) {
        changed |= table.dropRefused() && table.narrow();
      }
    }
  }

  private void read(Unread input, long[] given) {
    long[] binding = given.clone();
    try (Budget part = budget.part()) {
      for (int list = 0; list < input.feed.lists.length; list++) {
        for (Cursor cursor = input.feed.use(list).open(given, part); cursor.next(); ) {
          budget.tick();
          cursor.bind(binding);
          if (admits(binding)) {
            input.rows.add(binding);
          }
        }
      }
    }
  }

  private boolean hasMatch(Feed feed, long[] binding) {
    for (int list = 0; list < feed.lists.length; list++) {
      budget.tick();
      if (feed.use(list).best(binding) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** The shared variables' values in one input's matches, row after row. */
  private final class Rows {
    final int[] variables;
    private long[] values = {};
    private int length;

    Rows(int[] variables) {
      this.variables = variables;
    }

    void add(long[] binding) {
      if (length == values.length) {
        int more = Math.max(length, 256 * variables.length);
        budget.charge((long) Long.BYTES * more);
        values = Arrays.copyOf(values, length + more);
      }
      for (int variable : variables) {
        values[length++] = binding[variable];
      }
    }

    /** Allows only the values in these rows, and tells whether that took any away. */
    boolean narrow() {
      boolean changed = false;
      for (int column = 0; column < variables.length; column++) {
        IdSet found = new IdSet(budget);
        for (int at = column; at < length; at += variables.length) {
          found.add(values[at]);
        }
        IdSet before = allowed[variables[column]];
        if (before != null) {
          before.discard();
        }
        changed |= before == null || found.size() < before.size();
        allowed[variables[column]] = found;
      }
      empty |= length == 0;
      return changed;
    }

    /** Tells whether any row went. A single variable has no other to pass a change on to. */
    boolean dropRefused() {
      if (variables.length == 1) {
        return false;
      }
      long[] binding = start.clone();
      int end = length;
      length = 0;
      for (int at = 0; at < end; at += variables.length) {
        budget.tick();
        for (int column = 0; column < variables.length; column++) {
          binding[variables[column]] = values[at + column];
        }
        if (admits(binding)) {
          add(binding);
        }
      }
      return length < end;
    }
  }
}
