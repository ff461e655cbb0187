package org.specqp.rank.words;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.words.WordRelaxer.Choice;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.util.Budget;

/**
 * The relaxations of all the fitting terms that rules name, but for the first few. Scores must be
 * normalised, so that a weight bounds a list.
 *
 * <p>Invariant: a term is relaxed only once its fit could beat what the terms before it gave.
 */
final class LaterTermsList implements MatchList {
  private static final long HEAD_BYTES = 150;

  /** A look-up may have to relax terms, so a join had better read the list than probe it. */
  private static final int LEAST_STEPS = 100;

  private final WordRelaxer relaxer;
  private final Function<Choice, MatchList> compiler;
  private final double boost;
  private final double ceiling;
  private final Budget budget;
  private final List<Relaxed> relaxed = new ArrayList<>();

  /** An alternative, and a bound on it and on all that come after it. */
  record Relaxed(Choice choice, MatchList list, double bound) {}

  /** A list with a bound on its matches that are left; it has a cursor once it is open. */
  private record Head(MatchList list, @Nullable Cursor matches, double bound) {}

  LaterTermsList(
      WordRelaxer relaxer, Function<Choice, MatchList> compiler, double boost, Budget budget) {
    this.relaxer = relaxer;
    this.compiler = compiler;
    this.boost = boost;
    this.ceiling = nextBound();
    this.budget = budget;
  }

  /** Rounded outward, since a list's weight is multiplied in another order. */
  private double nextBound() {
    return relaxer.nextWeight() * boost * (1 + 1e-12);
  }

  /** Tells whether there is an alternative at a position, from which on one may beat a score. */
  private boolean mayBeat(int position, double score) {
    while (position == relaxed.size() && relaxer.hasMore() && nextBound() > score) {
      double bound = nextBound();
      for (Choice choice : relaxer.relaxNext()) {
        relaxed.add(new Relaxed(choice, compiler.apply(choice), bound));
      }
    }
    return position < relaxed.size() && relaxed.get(position).bound() > score;
  }

  /** Returns the alternative that gives a binding the most, if any matches it. */
  @Nullable Relaxed winner(long[] binding) {
    Relaxed winner = null;
    double best = Scores.ABSENT;
    for (int position = 0; mayBeat(position, best); position++) {
      budget.tick();
      MatchList list = relaxed.get(position).list();
      double offered = list.ceiling() > best ? list.best(binding) : best;
      winner = offered > best ? relaxed.get(position) : winner;
      best = Math.max(best, offered);
    }
    return winner;
  }

  @Override
  public double best(long[] binding) {
    Relaxed winner = winner(binding);
    return winner == null ? Scores.ABSENT : winner.list().best(binding);
  }

  @Override
  public double ceiling() {
    return ceiling;
  }

  /** It is only a guess, since counting would relax every term. */
  @Override
  public long size(long[] binding) {
    return 1L + relaxed.size();
  }

  @Override
  public int stepsPerLookUp() {
    return LEAST_STEPS + relaxed.size();
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Histogram histogram() {
    return Histogram.ofSorted(ceiling / 2);
  }

  @Override
  public double contribution(double rawScore) {
    return rawScore;
  }

  @Override
  public Cursor open(long[] binding, Budget ofRun) {
    return new Merge(binding.clone(), ofRun);
  }

  private final class Merge implements Cursor {
    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.comparingDouble((Head head) -> -head.bound())
                .thenComparing(head -> head.matches() == null));
    private final long[] given;
    private final Budget ofRun;
    private int taken;
    private @Nullable Head current;

    Merge(long[] given, Budget ofRun) {
      this.given = given;
      this.ofRun = ofRun;
    }

    @Override
    public boolean next() {
      do {
        ofRun.tick();
        if (current != null) {
          Cursor open = current.matches();
          Cursor matches = open == null ? current.list().open(given, ofRun) : open;
          if (matches.next()) {
            heads.add(new Head(current.list(), matches, matches.contribution()));
          }
        }
        while (mayBeat(taken, heads.isEmpty() ? Scores.ABSENT : heads.element().bound())) {
          ofRun.charge(HEAD_BYTES);
          MatchList list = relaxed.get(taken++).list();
          heads.add(new Head(list, null, list.ceiling()));
        }
        current = heads.poll();
      } while (current != null && current.matches() == null);
      return current != null;
    }

    @Override
    public long size() {
      return LaterTermsList.this.size(given);
    }

    @Override
    public double contribution() {
      return Objects.requireNonNull(current).bound();
    }

    @Override
    public void bind(long[] binding) {
      Objects.requireNonNull(Objects.requireNonNull(current).matches()).bind(binding);
    }
  }
}
