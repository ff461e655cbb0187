package org.specqp.store.tdb.format;

import org.specqp.store.Terms;

/**
 * Format 2 of the index's records. Each is a 4-byte tag and three 8-byte fields, all big-endian and
 * all key. A tag is a kind in its top bits and a relation, one predicate in one graph, in the rest.
 *
 * <pre>
 * STAMP           0          data roots   data checksum
 * LAST_RELATION   0          0            highest relation number
 * RELATIONS       graph      predicate    relation number
 * ALIASES         key hash   key hash     triple term   (for each annotated one that is not plain)
 * SCORED_BOOKKEEPING graph   0            0             (if such triples may differ in score)
 * BY_SUBJECT      subject    score↓       object
 * BY_OBJECT       object     score↓       subject
 * BY_SCORE        score↓     subject      object
 * PAIRS           subject    object       score↓
 * statistics      fixed end  bucket       count         (for each long list of the three kinds)
 * VALUES          walk       position     object        (for each object on an axis, both ways)
 * </pre>
 */
public final class Keys {
  public static final int STAMP = 0;
  public static final int LAST_RELATION = 1;
  public static final int RELATIONS = 2;
  static final int ALIASES = 3;
  public static final int SCORED_BOOKKEEPING = 4;

  private static final int KIND_SHIFT = 28;
  public static final int BY_SUBJECT = 1 << KIND_SHIFT;
  public static final int BY_OBJECT = 2 << KIND_SHIFT;
  public static final int BY_SCORE = 3 << KIND_SHIFT;
  public static final int PAIRS = 4 << KIND_SHIFT;
  public static final int VALUES = 8 << KIND_SHIFT;
  public static final int MOST_RELATIONS = (1 << KIND_SHIFT) - 1;

  /** A list that is longer has statistics; one without is read whole. */
  public static final int SHORT_LIST = 1024;

  private Keys() {}

  public static int kind(int tag) {
    return tag & ~MOST_RELATIONS;
  }

  public static boolean isList(int tag) {
    return tag >= BY_SUBJECT && tag < PAIRS;
  }

  public static int statistics(int listTag) {
    return listTag + PAIRS;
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

  /**
   * Returns one of 16 buckets per doubling. They do not depend on a list's best score, so a new
   * best changes one count and no more.
   */
  public static long bucket(double score) {
    return Double.doubleToRawLongBits(score) >>> 48;
  }

  public static double lowestScore(long bucket) {
    return Double.longBitsToDouble(bucket << 48);
  }

  /** Reports the four records that one scored triple has. */
  public static void forEachRecord(
      int relation, long subject, long object, double score, Sink sink) {
    long rank = descending(score);
    sink.accept(BY_SUBJECT | relation, subject, rank, object);
    sink.accept(BY_OBJECT | relation, object, rank, subject);
    sink.accept(BY_SCORE | relation, rank, subject, object);
    sink.accept(PAIRS | relation, subject, object, rank);
  }

  /** Returns the fixed end of the list that holds a record, or 0 if it has none. */
  public static long fixedEnd(int listTag, long first) {
    return kind(listTag) == BY_SCORE ? 0 : first;
  }

  public static double scoreInList(int listTag, long first, long second) {
    return score(kind(listTag) == BY_SCORE ? first : second);
  }

  /** Takes one record. */
  @FunctionalInterface
  public interface Sink {
    void accept(int tag, long first, long second, long third);
  }
}
