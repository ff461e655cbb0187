package org.specqp.store.tdb.read;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Axis;
import org.specqp.store.Block;
import org.specqp.store.Histogram;
import org.specqp.store.RecordCursor;
import org.specqp.store.Relation;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.IndexTree;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;

/** One predicate of one graph in the index, as one query sees it. */
final class IndexedRelation implements Relation {
  private static final int FIRST_BLOCK = 128;
  private static final int LARGEST_BLOCK = 4096;

  private final IndexTree tree;
  private final BlockCache cache;
  private final long version;
  private final int relation;

  /** A candidate is probed for one relaxation after another, all in its own short list. */
  private @Nullable Block lastSubjectList;

  IndexedRelation(IndexTree tree, BlockCache cache, long version, int relation) {
    this.tree = tree;
    this.cache = cache;
    this.version = version;
    this.relation = relation;
  }

  @Override
  public Block first(long subject, long object) {
    int tag = Keys.list(relation, subject, object);
    long fixedEnd = fixedEnd(subject, object);
    Block block = cache.get(tag, fixedEnd, 0, version);
    if (block == null) {
      block = readFirst(tag, subject, object);
      // An id that is not stored means something else to the next query.
      if (TdbTerms.isStored(fixedEnd)) {
        cache.put(tag, fixedEnd, 0, version, block);
      }
    }
    return block;
  }

  private static long fixedEnd(long subject, long object) {
    return subject != Terms.ANY ? subject : object != Terms.ANY ? object : 0;
  }

  private Block readFirst(int tag, long subject, long object) {
    long fixedEnd = fixedEnd(subject, object);
    Block.Builder matches = new Block.Builder(subject, object);
    RecordCursor records = tree.list(tag, fixedEnd);
    read(records, matches, FIRST_BLOCK);
    if (matches.size() == FIRST_BLOCK) {
      Map<Double, Long> counts = new HashMap<>();
      tree.statistics(tag, fixedEnd)
          .forEach((bucket, count) -> counts.put(Keys.lowestScore(bucket), count));
      if (!counts.isEmpty()) {
        return matches.build(Histogram.of(counts));
      }
      read(records, matches, Integer.MAX_VALUE);
    }
    return matches.build(0, matches.size());
  }

  @Override
  public Block after(Block previous) {
    long subject = previous.fixedSubject();
    long object = previous.fixedObject();
    int tag = Keys.list(relation, subject, object);
    long fixedEnd = fixedEnd(subject, object);
    long offset = previous.end();
    Block block = cache.get(tag, fixedEnd, offset, version);
    if (block == null) {
      Block.Builder matches = new Block.Builder(subject, object);
      read(resume(tag, previous), matches, (int) Math.min(offset, LARGEST_BLOCK));
      block = matches.build(offset, matches.size() == 0 ? offset : previous.total());
      cache.put(tag, fixedEnd, offset, version, block);
    }
    return block;
  }

  private RecordCursor resume(int tag, Block previous) {
    int last = previous.size() - 1;
    long subject = previous.subject(last);
    long object = previous.object(last);
    long score = Keys.descending(previous.score(last));
    RecordCursor records =
        switch (Keys.kind(tag)) {
          case Keys.BY_SUBJECT -> tree.listFrom(tag, subject, score, object);
          case Keys.BY_OBJECT -> tree.listFrom(tag, object, score, subject);
          default -> tree.listFrom(tag, score, subject, object);
        };
    records.next();
    return records;
  }

  private static void read(RecordCursor records, Block.Builder matches, int most) {
    long[] record = records.record();
    while (matches.size() < most && records.next()) {
      switch (Keys.kind((int) record[0])) {
        case Keys.BY_SUBJECT -> matches.add(record[1], record[3], Keys.score(record[2]));
        case Keys.BY_OBJECT -> matches.add(record[3], record[1], Keys.score(record[2]));
        default -> matches.add(record[2], record[3], Keys.score(record[1]));
      }
    }
  }

  @Override
  public double score(long subject, long object) {
    Block list = lastSubjectList;
    if (list == null || list.fixedSubject() != subject) {
      list = first(subject, Terms.ANY);
      lastSubjectList = list;
    }
    if (list.isWhole()) {
      return list.scoreOf(object);
    }
    list = first(Terms.ANY, object);
    return list.isWhole() ? list.scoreOf(subject) : tree.score(relation, subject, object);
  }

  @Override
  public Histogram histogram(Block first) {
    return first.histogram();
  }

  @Override
  public ValueCursor values(Axis axis, double from, boolean upward) {
    return ValueKeys.read(tree, relation, axis, from, upward);
  }
}
