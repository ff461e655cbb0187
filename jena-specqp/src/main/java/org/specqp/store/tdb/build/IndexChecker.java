package org.specqp.store.tdb.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.riot.out.NodeFmtLib;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.BaseWriter;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.KeySorter;
import org.specqp.store.tdb.format.Keys;
import org.specqp.util.RecordCursor;
import org.specqp.util.TupleMap;

/** Compares an index, record by record, with the one that the data would give. */
public final class IndexChecker implements Keys.Sink {
  private static final int MOST_REPORTED = 20;

  private final Storage storage;
  private final IndexRecords index;
  private final List<String> differences = new ArrayList<>();
  private long count;
  private RecordCursor actual;
  private boolean hasActual;

  private IndexChecker(Storage storage, IndexRecords index) {
    this.storage = storage;
    this.index = index;
    this.actual = RecordCursor.of(List.of());
  }

  public static List<String> check(Storage storage, IndexRecords index, ScoreSettings settings) {
    if (!index.base().isIntact()) {
      return List.of(
          "The index is damaged: its lists do not have the checksum that they were written with");
    }
    IndexChecker checker = new IndexChecker(storage, index);
    try (IndexBuilder builder =
            new IndexBuilder(storage, settings, KnownTriples.NONE, null, count -> {});
        KeySorter values = new KeySorter(null)) {
      builder.scoreAll(index::relation);
      checker.compare(
          index.tags(0, Keys.ranked(Keys.BY_SUBJECT)),
          () ->
              builder.writeTo(
                  (tag, first, second, third) ->
                      (tag >= Keys.VALUES ? values : checker).accept(tag, first, second, third)));
      checker.compare(
          index.tags(Keys.VALUES, Integer.MAX_VALUE),
          () -> BaseWriter.copy(values.sorted(), checker));
    }
    checker.compareOrders();
    if (checker.count > MOST_REPORTED) {
      checker.differences.add("... and " + (checker.count - MOST_REPORTED) + " more differences");
    }
    return checker.differences;
  }

  private void compare(RecordCursor stored, Runnable expected) {
    actual = stored;
    hasActual = actual.next();
    expected.run();
    passBefore(new long[] {Long.MAX_VALUE});
  }

  /** Takes the next record that the data gives. */
  @Override
  public void accept(int tag, long first, long second, long third) {
    long[] expected = {tag, first, second, third};
    passBefore(expected);
    if (hasActual && Arrays.equals(actual.record(), expected)) {
      hasActual = actual.next();
    } else {
      report(() -> "The index lacks " + describe(expected));
    }
  }

  private void passBefore(long[] expected) {
    for (; hasActual && Arrays.compare(actual.record(), expected) < 0; hasActual = actual.next()) {
      // Relation numbers, aliases and notes may outlive their triples.
      if (Keys.kind((int) actual.record()[0]) != 0) {
        report(() -> "The data does not give " + describe(actual.record()));
      }
    }
  }

  /** Holds each long list's order by score to its order by id, by their lengths and hashes. */
  private void compareOrders() {
    RecordCursor rows = index.tags(Keys.BY_SUBJECT, Keys.BY_SCORE);
    for (boolean more = rows.next(); more; ) {
      int tag = (int) rows.record()[0];
      long fixedEnd = rows.record()[1];
      long length = 0;
      long hash = 0;
      for (; more && rows.record()[0] == tag && rows.record()[1] == fixedEnd; more = rows.next()) {
        length++;
        hash += hash(rows.record()[2], rows.record()[3]);
      }
      if (length > Keys.SHORT_LIST) {
        RecordCursor ranked = index.ranked(tag, fixedEnd, Keys.FIRST, Keys.FIRST);
        for (; ranked.next(); length--) {
          hash -= hash(ranked.record()[3], ranked.record()[2]);
        }
        if (length != 0 || hash != 0) {
          report(() -> "A list of " + term(fixedEnd) + " differs in its order by score");
        }
      }
    }
  }

  private static long hash(long id, long score) {
    return TupleMap.mix(id + TupleMap.mix(score));
  }

  private void report(Supplier<String> difference) {
    if (count++ < MOST_REPORTED) {
      differences.add(difference.get());
    }
  }

  private String describe(long[] record) {
    return switch (Keys.kind((int) record[0])) {
      case Keys.BY_SUBJECT -> entry(record[1], record[2], record[3], "by subject");
      case Keys.BY_OBJECT -> entry(record[2], record[1], record[3], "by object");
      case Keys.BY_SCORE -> entry(record[2], record[3], record[1], "by score");
      case Keys.VALUES -> "a place in the order of values for " + term(record[3]);
      default ->
          record[0] == Keys.SCORED_BOOKKEEPING
              ? "the note that reifiers have scores of their own"
              : "an entry for the annotated term " + term(record[3]);
    };
  }

  private String entry(long subject, long object, long score, String order) {
    return "the score %s from %s to %s (%s)"
        .formatted(Keys.score(score), term(subject), term(object), order);
  }

  private String term(long id) {
    Terms terms = storage.terms(null);
    try {
      return NodeFmtLib.strNT(terms.node(id));
    } catch (RuntimeException damaged) {
      return "the unreadable id " + Long.toHexString(id);
    }
  }
}
