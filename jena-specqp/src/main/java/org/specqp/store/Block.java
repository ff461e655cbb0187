package org.specqp.store;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.specqp.util.IdNumbers;
import org.specqp.util.SortedIds;

/** An immutable stretch of a list of matches, best first, that any thread may read. */
public final class Block {
  private static final long[] FIXED = {};
  private static final int LINEAR_SEARCH = 8;

  private final long subject;
  private final long object;
  private final long[] subjects;
  private final long[] objects;
  private final double[] scores;
  private final double best;
  private final long offset;
  private final long total;
  private final boolean whole;

  /** Of the free end's ids; built on first use. */
  private volatile @Nullable IdNumbers positions;

  private volatile @Nullable Histogram histogram;

  private Block(Builder builder, long offset, long total) {
    int size = builder.size;
    this.subject = builder.subject;
    this.object = builder.object;
    this.subjects = subject == Terms.ANY ? Arrays.copyOf(builder.subjects, size) : FIXED;
    this.objects = object == Terms.ANY ? Arrays.copyOf(builder.objects, size) : FIXED;
    this.scores = Arrays.copyOf(builder.scores, size);
    this.best = size == 0 ? Scores.ABSENT : scores[0];
    this.offset = offset;
    this.total = total;
    this.whole = offset == 0 && size == total;
  }

  /** Returns the subject that the whole list shares, or {@link Terms#ANY}. */
  public long fixedSubject() {
    return subject;
  }

  /** Returns the object that the whole list shares, or {@link Terms#ANY}. */
  public long fixedObject() {
    return object;
  }

  public int size() {
    return scores.length;
  }

  public long subject(int position) {
    return subject == Terms.ANY ? subjects[position] : subject;
  }

  public long object(int position) {
    return object == Terms.ANY ? objects[position] : object;
  }

  public double score(int position) {
    return scores[position];
  }

  /** Returns the first score, or {@link Scores#ABSENT} if the list is empty. */
  public double best() {
    return best;
  }

  /** Returns how many matches the list has up to the end of this block. */
  public long end() {
    return offset + scores.length;
  }

  /** Returns the length of the list; a merge of graphs overstates it until its last block. */
  public long total() {
    return total;
  }

  public boolean isLast() {
    return end() >= total;
  }

  public boolean isWhole() {
    return whole;
  }

  /** Looks up the free end of a whole list that has one fixed end. */
  public double scoreOf(long id) {
    long[] ids = subject == Terms.ANY ? subjects : objects;
    if (ids.length <= LINEAR_SEARCH) {
      for (int i = 0; i < ids.length; i++) {
        if (ids[i] == id) {
          return scores[i];
        }
      }
      return Scores.ABSENT;
    }
    IdNumbers table = positions;
    if (table == null) {
      table = new IdNumbers(ids);
      positions = table;
    }
    int position = table.find(id);
    return position == IdNumbers.MISSING ? Scores.ABSENT : scores[position];
  }

  /** Returns the statistics of this block, which must be a whole list. */
  public Histogram histogram() {
    return histogram(() -> Histogram.ofSorted(scores));
  }

  /** Returns the statistics of the list that starts here, and asks for them only once. */
  public Histogram histogram(Supplier<Histogram> statistics) {
    Histogram known = histogram;
    if (known == null) {
      known = statistics.get();
      histogram = known;
    }
    return known;
  }

  /** Estimates the heap that this block takes, with the look-up table that it may build. */
  public long bytes() {
    return 160 + 32L * scores.length;
  }

  /** Collects matches for one block. */
  public static final class Builder {
    private final long subject;
    private final long object;
    private long[] subjects;
    private long[] objects;
    private double[] scores;
    private int size;

    public Builder(long subject, long object) {
      this(subject, object, 8);
    }

    public Builder(long subject, long object, int capacity) {
      this.subject = subject;
      this.object = object;
      this.subjects = new long[Math.max(1, capacity)];
      this.objects = new long[subjects.length];
      this.scores = new double[subjects.length];
    }

    public void add(long matchSubject, long matchObject, double score) {
      if (size == scores.length) {
        subjects = Arrays.copyOf(subjects, size * 2);
        objects = Arrays.copyOf(objects, size * 2);
        scores = Arrays.copyOf(scores, size * 2);
      }
      subjects[size] = matchSubject;
      objects[size] = matchObject;
      scores[size++] = score;
    }

    public int size() {
      return size;
    }

    /** Builds a part of a list from matches that were added best first. */
    public Block build(long offset, long total) {
      return new Block(this, offset, total);
    }

    /** Builds a whole list from matches in any order. Ties keep their order. */
    public Block sortAndBuild() {
      long[] keys = new long[size];
      boolean ordered = true;
      for (int i = 0; i < size; i++) {
        keys[i] = -Double.doubleToRawLongBits(scores[i]);
        ordered &= i == 0 || keys[i - 1] <= keys[i];
      }
      if (ordered) {
        return build(0, size);
      }
      Builder sorted = new Builder(subject, object, size);
      for (int i : SortedIds.order(keys, size)) {
        sorted.add(subjects[i], objects[i], scores[i]);
      }
      return sorted.build(0, size);
    }
  }
}
