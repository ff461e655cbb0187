package org.specqp.rank.words;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.words.Fits;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/**
 * The matches of an alternative that holds words: those of the same alternative with a variable in
 * their place, each times the fit of the term that the variable gets.
 *
 * <p>It is Fagin's threshold algorithm. Terms are met in turns by falling fit and by the falling
 * score of their matches, and each one's own list is then opened. Invariant: no match of a term
 * that has not been met gives more than the next fit times the next score.
 */
final class WordList extends NarrowingList {
  private static final long HEAD_BYTES = 200;

  /** So many matches are simply read, and so many terms stand for the rest in an estimate. */
  private static final int FEW = 16;

  private final Supplier<Fits> source;
  private final double highestFit;
  private final Budget budget;
  private @Nullable Fits fits;
  private double terms = -1;

  /** A term, and what its best match gives. */
  private record Best(long term, double contribution) {}

  /** The fits, which have a bound, are only looked for when they are first needed. */
  WordList(MatchList inner, int slot, Supplier<Fits> source, double highestFit, Budget budget) {
    super(inner, slot);
    this.source = source;
    this.highestFit = highestFit;
    this.budget = budget;
  }

  Fits fits() {
    fits = fits == null ? source.get() : fits;
    return fits;
  }

  @Override
  long bestTerm(long[] binding) {
    return Objects.requireNonNull(bestMatch(binding)).term();
  }

  @Override
  public double ceiling() {
    return highestFit * inner.ceiling();
  }

  @Override
  public long size(long[] binding) {
    long all = inner.size(with(binding, Terms.ANY));
    if (all <= FEW) {
      return all;
    }
    long sum = 0;
    int rank = 0;
    for (; rank < FEW && fits().has(rank); rank++) {
      sum += inner.size(with(binding, fits().term(rank)));
    }
    if (!fits().has(rank)) {
      return sum;
    }
    terms = terms < 0 ? (double) fits().count() : terms;
    return Math.min(all, 1 + (long) ((double) sum * Math.max(1, terms / rank)));
  }

  @Override
  public double best(long[] binding) {
    Best best = bestMatch(binding);
    return best == null ? Scores.ABSENT : best.contribution();
  }

  private @Nullable Best bestMatch(long[] binding) {
    try (Budget probing = budget.part()) {
      long[] row = with(binding, Terms.ANY);
      Cursor byScore = inner.open(row.clone(), probing);
      Best best = null;
      for (int read = 0; read < FEW; read++) {
        if (!byScore.next()
            || (best != null && best.contribution() >= highestFit * byScore.contribution())) {
          return best;
        }
        byScore.bind(row);
        double fit = fits().of(row[slot]);
        double contribution = fit * byScore.contribution();
        if (fit > 0 && (best == null || contribution > best.contribution())) {
          best = new Best(row[slot], contribution);
        }
      }
      Matches matches = new Matches(binding, probing);
      return matches.next() ? new Best(matches.head().term, matches.contribution()) : null;
    }
  }

  /** A match is read, and its term and its labels are looked for among the hits. */
  @Override
  public int stepsPerLookUp() {
    return 3 + inner.stepsPerLookUp();
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  /** Has contributions for scores: those of the first matches, and half the last for the rest. */
  @Override
  public Histogram histogram() {
    Map<Double, Long> counts = new HashMap<>();
    try (Budget sampling = budget.part()) {
      Matches first = new Matches(new long[0], sampling);
      int read = 0;
      double last = 0;
      for (; read < 4 * FEW && first.next(); read++) {
        last = first.contribution();
        counts.merge(last, 1L, Long::sum);
      }
      if (read == 4 * FEW && first.size() > read) {
        counts.merge(last / 2, first.size() - read, Long::sum);
      }
    }
    return Histogram.of(counts);
  }

  @Override
  public double contribution(double rawScore) {
    return rawScore;
  }

  @Override
  public Cursor open(long[] binding, Budget ofRun) {
    return new Matches(binding, ofRun);
  }

  /** The matches of one term, at the first that has not been returned. */
  private static final class Head {
    final long term;
    final double fit;
    final Cursor matches;
    double contribution;

    Head(long term, double fit, Cursor matches) {
      this.term = term;
      this.fit = fit;
      this.matches = matches;
    }
  }

  private final class Matches implements Cursor {
    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparingDouble(head -> -head.contribution));
    private final long[] given;
    private final long[] row;
    private final Budget ofRun;
    private final TupleMap met;
    private final Cursor byScore;
    private boolean hasScore;
    private int rank;
    private @Nullable Head current;

    Matches(long[] binding, Budget ofRun) {
      this.given = with(binding, Terms.ANY);
      this.row = given.clone();
      this.ofRun = ofRun;
      this.met = new TupleMap(new int[] {slot}, ofRun);
      this.byScore = inner.open(given, ofRun);
      this.hasScore = byScore.next();
    }

    @Override
    public boolean next() {
      if (current != null) {
        advance(current);
      }
      while (mayMeetBetter()) {
        ofRun.tick();
        meet(fits().term(rank), fits().fit(rank));
        rank++;
        if (mayMeetBetter()) {
          byScore.bind(row);
          meet(row[slot], fits().of(row[slot]));
          hasScore = byScore.next();
        }
      }
      current = heads.poll();
      return current != null;
    }

    private boolean mayMeetBetter() {
      Head top = heads.peek();
      return hasScore
          && fits().has(rank)
          && (top == null || fits().fit(rank) * byScore.contribution() > top.contribution);
    }

    private void meet(long term, double fit) {
      row[slot] = term;
      if (fit > 0 && met.putIfAbsent(row, 0) == TupleMap.MISSING) {
        ofRun.charge(HEAD_BYTES);
        advance(new Head(term, fit, inner.open(with(given, term), ofRun)));
      }
    }

    private void advance(Head head) {
      if (head.matches.next()) {
        head.contribution = head.fit * head.matches.contribution();
        heads.add(head);
      } else {
        ofRun.release(HEAD_BYTES);
      }
    }

    Head head() {
      return Objects.requireNonNull(current);
    }

    @Override
    public long size() {
      return WordList.this.size(given);
    }

    @Override
    public double contribution() {
      return head().contribution;
    }

    @Override
    public void bind(long[] binding) {
      WordList.this.bind(head().matches, head().term, binding);
    }
  }
}
