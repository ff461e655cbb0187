package org.specqp.store.tdb.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.riot.out.NodeFmtLib;
import org.specqp.store.RecordCursor;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.IndexTree;
import org.specqp.store.tdb.format.Keys;

/** Compares an index, record by record, with the one that the data would give. */
public final class IndexChecker {
  private static final int MOST_REPORTED = 20;

  private final Storage storage;
  private final List<String> differences = new ArrayList<>();
  private long count;

  private IndexChecker(Storage storage) {
    this.storage = storage;
  }

  public static List<String> check(Storage storage, IndexTree tree, ScoreSettings settings) {
    IndexChecker checker = new IndexChecker(storage);
    try (IndexBuilder builder =
            new IndexBuilder(storage, settings, KnownTriples.NONE, null, count -> {});
        WithSummaries expected =
            new WithSummaries(
                builder.expected(tree::relation),
                storage.bulkTerms(),
                null,
                (tag, end) -> tree.scan(Keys.statistics(tag), end).next())) {
      checker.compare(expected, tree.all());
    }
    if (checker.count > MOST_REPORTED) {
      checker.differences.add("... and " + (checker.count - MOST_REPORTED) + " more differences");
    }
    return checker.differences;
  }

  private void compare(RecordCursor expected, RecordCursor actual) {
    boolean moreExpected = expected.next();
    boolean moreActual = actual.next();
    while (moreExpected || moreActual) {
      int order =
          moreExpected && moreActual
              ? Arrays.compareUnsigned(expected.record(), actual.record())
              : moreExpected ? -1 : 1;
      if (order < 0) {
        report("The index lacks ", expected.record());
      } else if (order > 0 && Keys.kind((int) actual.record()[0]) != 0) {
        // Relation numbers, aliases and notes may outlive their triples.
        report("The data does not give ", actual.record());
      }
      moreExpected = order <= 0 ? expected.next() : moreExpected;
      moreActual = order >= 0 ? actual.next() : moreActual;
    }
  }

  private void report(String problem, long[] record) {
    if (count++ < MOST_REPORTED) {
      differences.add(problem + describe(record));
    }
  }

  private String describe(long[] record) {
    int kind = Keys.kind((int) record[0]);
    return switch (kind) {
      case Keys.BY_SUBJECT -> entry(record[1], record[3], record[2], "by subject");
      case Keys.BY_OBJECT -> entry(record[3], record[1], record[2], "by object");
      case Keys.BY_SCORE -> entry(record[2], record[3], record[1], "by score");
      case Keys.PAIRS -> entry(record[1], record[2], record[3], "by triple");
      case Keys.VALUES -> "a place in the order of values for " + term(record[3]);
      case 0 ->
          record[0] == Keys.SCORED_BOOKKEEPING
              ? "the note that reifiers have scores of their own"
              : "an entry for the annotated term " + term(record[3]);
      default -> "a count of " + record[3] + " in the statistics of a list";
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
