package org.specqp.store.tdb.read;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Axis;
import org.specqp.store.Block;
import org.specqp.store.Histogram;
import org.specqp.store.Relation;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;

/**
 * A predicate whose triples all have one score, read lazily from TDB2's own indexes: any order is
 * then best first.
 */
final class UniformRelation implements Relation {
  private static final int FIRST_BLOCK = 16;
  private static final int LARGEST_BLOCK = 4096;

  /** Stands for the rest of a list, which nothing has counted. */
  private static final long UNKNOWN_REST = 1 << 30;

  private final IndexView index;
  private final Storage storage;
  private final int tag;
  private final long graph;
  private final long predicate;
  private final double score;
  private final Supplier<Relation> scanned;

  UniformRelation(IndexView index, long graph, long predicate, Supplier<Relation> scanned) {
    this.index = index;
    this.storage = index.storage();
    this.tag = index.generation().unindexedTag(graph, predicate);
    this.graph = graph == TdbTerms.UNION_GRAPH ? Terms.ANY : graph;
    this.predicate = predicate;
    this.score = index.settings().baseScore();
    this.scanned = scanned;
  }

  @Override
  public Block first(long subject, long object) {
    long fixedEnd = subject == Terms.ANY ? object : subject;
    if (fixedEnd != Terms.ANY && !TdbTerms.isStored(fixedEnd)) {
      return readFirst(subject, object);
    }
    // No commit says which of these lists it changed, so each version has entries of its own.
    long variant = 2 * index.version() + (subject == Terms.ANY ? 0 : 1);
    if (index.cache().get(tag, fixedEnd, variant, index.version()) instanceof Block known) {
      return known;
    }
    Block block = readFirst(subject, object);
    index.cache().put(tag, fixedEnd, variant, index.version(), block, block.bytes());
    return block;
  }

  private Block readFirst(long subject, long object) {

    Block.Builder matches = new Block.Builder(subject, object);
    return read(new long[] {graph, subject, predicate, object}, null, matches, FIRST_BLOCK)
        ? matches.build(0, matches.size())
        : matches.build(0, UNKNOWN_REST);
  }

  @Override
  public Block after(Block block) {
    Block.Builder matches = new Block.Builder(block.fixedSubject(), block.fixedObject());
    int end = block.size() - 1;
    boolean ended =
        read(
            new long[] {graph, block.fixedSubject(), predicate, block.fixedObject()},
            new long[] {
              graph == Terms.ANY ? 0 : graph, block.subject(end), predicate, block.object(end)
            },
            matches,
            (int) Math.min(block.end(), LARGEST_BLOCK));
    return matches.build(block.end(), block.end() + matches.size() + (ended ? 0 : UNKNOWN_REST));
  }

  /** Tells whether the list ended. In the union, the quads of one triple are adjacent. */
  private boolean read(long[] pattern, long @Nullable [] after, Block.Builder matches, int most) {
    long[] previous =
        after == null ? new long[] {Terms.ANY, Terms.ANY} : new long[] {after[1], after[3]};
    return storage.visit(
        pattern,
        after,
        quad -> {
          if (quad[1] != previous[0] || quad[3] != previous[1]) {
            if (matches.size() == most) {
              return false;
            }
            previous[0] = quad[1];
            previous[1] = quad[3];
            matches.add(quad[1], quad[3], score);
          }
          return true;
        });
  }

  @Override
  public double score(long subject, long object) {
    return storage.visit(graph, subject, predicate, object, quad -> false) ? Scores.ABSENT : score;
  }

  @Override
  public double uniformScore() {
    return score;
  }

  @Override
  public Histogram histogram(Block first) {
    return Histogram.of(Map.of(score, first.total()));
  }

  @Override
  public ValueCursor values(Axis axis, double from, boolean upward) {
    return scanned.get().values(axis, from, upward);
  }
}
