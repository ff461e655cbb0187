package org.specqp.store.tdb.read;

import org.jspecify.annotations.Nullable;
import org.specqp.store.Axis;
import org.specqp.store.Block;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Relation;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;
import org.specqp.util.RecordCursor;

/** One predicate of one graph in the index, as one query sees it. */
final class IndexedRelation implements Relation {
  private static final int FIRST_BLOCK = 128;
  private static final int LARGEST_BLOCK = 4096;

  /** A list of up to this length is read at once, and then serves look-ups from the heap. */
  private static final int WHOLE_LIST = 1024;

  /** Stands for a list's postings where the cache expects the offset of a block. */
  private static final long POSTINGS = -1;

  private final IndexRecords records;
  private final ListCache cache;
  private final long version;
  private final int relation;

  /** A candidate is probed for one relaxation after another, all in its own short list. */
  private @Nullable Block lastSubjectList;

  IndexedRelation(IndexRecords records, ListCache cache, long version, int relation) {
    this.records = records;
    this.cache = cache;
    this.version = version;
    this.relation = relation;
  }

  @Override
  public Block first(long subject, long object) {
    int tag = Keys.list(relation, subject, object);
    long fixedEnd = fixedEnd(subject, object);
    if (cache.get(tag, fixedEnd, 0, version) instanceof Block known) {
      return known;
    }
    Block block = readFirst(tag, subject, object);
    remember(tag, fixedEnd, 0, block, block.bytes());
    return block;
  }

  private void remember(int tag, long fixedEnd, long offset, Object part, long bytes) {
    // An id that is not stored means something else to the next query.
    if (TdbTerms.isStored(fixedEnd)) {
      cache.put(tag, fixedEnd, offset, version, part, bytes);
    }
  }

  private static long fixedEnd(long subject, long object) {
    return subject != Terms.ANY ? subject : object != Terms.ANY ? object : 0;
  }

  private Block readFirst(int tag, long subject, long object) {
    long fixedEnd = fixedEnd(subject, object);
    Postings byId = Keys.isById(tag) ? records.postings(tag, fixedEnd) : null;
    long size = byId == null ? records.size(relation) : byId.size();
    int count = size <= WHOLE_LIST ? (int) size : FIRST_BLOCK;
    Block.Builder matches = new Block.Builder(subject, object, count);
    if (byId == null || size > Keys.SHORT_LIST) {
      read(from(tag, fixedEnd, Keys.FIRST, Keys.FIRST, Keys.FIRST), matches, count);
      return matches.build(0, size);
    }
    long[] ids = new long[count];
    double[] scores = new double[count];
    byId.read(Long.MIN_VALUE, ids, scores);
    for (int i = 0; i < count; i++) {
      // The builder keeps only the free end.
      matches.add(ids[i], ids[i], scores[i]);
    }
    return matches.sortAndBuild();
  }

  private RecordCursor from(int tag, long fixedEnd, long score, long subject, long object) {
    return switch (Keys.kind(tag)) {
      case Keys.BY_SUBJECT -> records.ranked(tag, fixedEnd, score, object);
      case Keys.BY_OBJECT -> records.ranked(tag, fixedEnd, score, subject);
      default -> records.from(tag, score, subject, object);
    };
  }

  @Override
  public Block after(Block previous) {
    long subject = previous.fixedSubject();
    long object = previous.fixedObject();
    int tag = Keys.list(relation, subject, object);
    long fixedEnd = fixedEnd(subject, object);
    long offset = previous.end();
    if (cache.get(tag, fixedEnd, offset, version) instanceof Block known) {
      return known;
    }
    int last = previous.size() - 1;
    long score = Keys.descending(previous.score(last));
    RecordCursor rest = from(tag, fixedEnd, score, previous.subject(last), previous.object(last));
    rest.next();
    int count = (int) Math.min(offset, LARGEST_BLOCK);
    Block.Builder matches = new Block.Builder(subject, object, count);
    read(rest, matches, count);
    Block block = matches.build(offset, matches.size() == 0 ? offset : previous.total());
    remember(tag, fixedEnd, offset, block, block.bytes());
    return block;
  }

  private static void read(RecordCursor byScore, Block.Builder matches, int most) {
    while (matches.size() < most && byScore.next()) {
      long[] record = byScore.record();
      if (Keys.isRanked((int) record[0])) {
        matches.add(record[3], record[3], Keys.score(record[2]));
      } else {
        matches.add(record[2], record[3], Keys.score(record[1]));
      }
    }
  }

  @Override
  public Postings postings(long subject, long object, boolean ofSubjects) {
    int tag = Keys.list(relation, subject, object);
    if (!Keys.isById(tag)) {
      return records.ends(
          (ofSubjects ? Keys.BY_SUBJECT : Keys.BY_OBJECT) | relation,
          size(subject, object),
          end -> (ofSubjects ? first(end, Terms.ANY) : first(Terms.ANY, end)).best());
    }
    long fixedEnd = fixedEnd(subject, object);
    if (cache.get(tag, fixedEnd, POSTINGS, version) instanceof Postings known) {
      return known;
    }
    Postings postings = records.postings(tag, fixedEnd);
    remember(tag, fixedEnd, POSTINGS, postings, postings.bytes());
    return postings;
  }

  @Override
  public long size(long subject, long object) {
    int tag = Keys.list(relation, subject, object);
    if (cache.get(tag, fixedEnd(subject, object), 0, version) instanceof Block known) {
      return known.total();
    }
    return Keys.isById(tag)
        ? postings(subject, object, subject == Terms.ANY).size()
        : first(subject, object).total();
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
    return list.isWhole() ? list.scoreOf(subject) : records.score(relation, subject, object);
  }

  @Override
  public Histogram histogram(Block first) {
    long subject = first.fixedSubject();
    long object = first.fixedObject();
    return first.isWhole()
        ? first.histogram()
        : first.histogram(
            () ->
                records.histogram(Keys.list(relation, subject, object), fixedEnd(subject, object)));
  }

  @Override
  public ValueCursor values(Axis axis, double from, boolean upward) {
    return ValueKeys.read(records, relation, axis, from, upward);
  }
}
