package org.specqp.store.tdb.format;

import org.specqp.store.Terms;

/**
 * Format 3 of the index's records. Each is a tag and three fields, and they are ordered by these
 * four as signed numbers. A tag is a kind in its top bits and a relation, one predicate in one
 * graph, in the rest.
 *
 * <pre>
 * LAST_RELATION       0          0           highest relation number
 * RELATIONS           graph      predicate   relation number
 * ALIASES             key hash   key hash    triple term  (for each annotated one that is not plain)
 * SCORED_BOOKKEEPING  graph      0           0            (if such triples may differ in score)
 * BY_SUBJECT          subject    object      score↓
 * BY_OBJECT           object     subject     score↓
 * BY_SCORE            score↓     subject     object
 * ranked BY_SUBJECT   subject    score↓      object       (in a base, only for long lists)
 * ranked BY_OBJECT    object     score↓      subject      (the same)
 * VALUES              walk       position    object       (for each object on an axis, both ways)
 * </pre>
 */
public final class Keys {
  public static final int LAST_RELATION = 1;
  public static final int RELATIONS = 2;
  static final int ALIASES = 3;
  public static final int SCORED_BOOKKEEPING = 4;

  private static final int KIND_SHIFT = 28;
  public static final int BY_SUBJECT = 1 << KIND_SHIFT;
  public static final int BY_OBJECT = 2 << KIND_SHIFT;
  public static final int BY_SCORE = 3 << KIND_SHIFT;
  public static final int VALUES = 6 << KIND_SHIFT;
  public static final int MOST_RELATIONS = (1 << KIND_SHIFT) - 1;

  /** A longer list is also stored by score; one of up to this length is sorted when it is read. */
  public static final int SHORT_LIST = 128;

  /** The lowest and the highest value of a field. */
  public static final long FIRST = Long.MIN_VALUE;

  static final long LAST = Long.MAX_VALUE;

  private Keys() {}

  public static int kind(int tag) {
    return tag & ~MOST_RELATIONS;
  }

  /** Tells whether a tag is that of the lists of subjects or of objects, in the order of ids. */
  public static boolean isById(int tag) {
    return tag >= BY_SUBJECT && tag < BY_SCORE;
  }

  /** Returns the tag under which such lists are in the order of scores. */
  public static int ranked(int byId) {
    return byId + BY_SCORE;
  }

  public static boolean isRanked(int tag) {
    return isById(tag - BY_SCORE);
  }

  /** Returns the tag of a relation's list with these ends, of which at least one is free. */
  public static int list(int relation, long subject, long object) {
    return relation
        | (subject != Terms.ANY ? BY_SUBJECT : object != Terms.ANY ? BY_OBJECT : BY_SCORE);
  }

  /** Encodes a score so that higher ones sort first. */
  public static long descending(double score) {
    return Long.MAX_VALUE - Double.doubleToRawLongBits(score);
  }

  public static double score(long descending) {
    return Double.longBitsToDouble(Long.MAX_VALUE - descending);
  }

  /** Reports the three records that every scored triple has. */
  public static void forEachRecord(
      int relation, long subject, long object, double score, Sink sink) {
    long rank = descending(score);
    sink.accept(BY_SUBJECT | relation, subject, object, rank);
    sink.accept(BY_OBJECT | relation, object, subject, rank);
    sink.accept(BY_SCORE | relation, rank, subject, object);
  }

  /** Takes one record. */
  @FunctionalInterface
  public interface Sink {
    void accept(int tag, long first, long second, long third);
  }
}
