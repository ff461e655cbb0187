package org.specqp.store.tdb.write;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.specqp.store.RecordCursor;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.IndexTree;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;
import org.specqp.store.tdb.read.BlockCache;

/** Changes scores in the index within one transaction, with the union graph and the statistics. */
final class IndexWriter {
  private static final int MOST_PENDING_LISTS = 20_000;

  private final Storage storage;
  private final IndexTree tree;
  private final Terms terms;
  private final BitSet changedStripes = new BitSet();
  private final Map<ListId, Map<Long, Long>> pendingCounts = new HashMap<>();

  private record ListId(int tag, long fixedEnd) {}

  IndexWriter(Storage storage, IndexTree tree) {
    this.storage = storage;
    this.tree = tree;
    this.terms = storage.terms(null);
  }

  IndexTree tree() {
    return tree;
  }

  BitSet changedStripes() {
    return changedStripes;
  }

  /** Gives a triple of a graph its score, which is {@link Scores#ABSENT} if it is gone. */
  void set(long graph, IdTriple triple, double score) {
    double old = replace(graph, triple, score);
    if (old == score || graph == TdbTerms.DEFAULT_GRAPH) {
      return;
    }
    double inUnion = get(TdbTerms.UNION_GRAPH, triple);
    if (score > inUnion) {
      replace(TdbTerms.UNION_GRAPH, triple, score);
    } else if (old == inUnion) {
      replace(TdbTerms.UNION_GRAPH, triple, highestInNamedGraphs(triple, old));
    }
  }

  /**
   * Goes by the graphs that assert the triple now. One that has lost it but is still to be set will
   * not find its old score in the union, and so leaves the result alone.
   */
  private double highestInNamedGraphs(IdTriple triple, double atMost) {
    double[] best = {Scores.ABSENT};
    storage.visit(
        Terms.ANY,
        triple.subject(),
        triple.predicate(),
        triple.object(),
        quad -> {
          best[0] = Math.max(best[0], get(quad[0], triple));
          return best[0] < atMost;
        });
    return best[0];
  }

  private double get(long graph, IdTriple triple) {
    return tree.score(tree.relation(graph, triple.predicate()), triple.subject(), triple.object());
  }

  private double replace(long graph, IdTriple triple, double score) {
    int relation = tree.relation(graph, triple.predicate());
    double old = tree.score(relation, triple.subject(), triple.object());
    if (old == score) {
      return old;
    }
    int target = relation != 0 ? relation : newRelation(graph, triple.predicate());
    if (old >= 0) {
      Keys.forEachRecord(target, triple.subject(), triple.object(), old, this::delete);
    }
    if (old < 0 || score < 0) {
      updateValues(target, triple.object(), score >= 0);
    }
    if (score >= 0) {
      Keys.forEachRecord(target, triple.subject(), triple.object(), score, this::insert);
    }
    if (pendingCounts.size() > MOST_PENDING_LISTS) {
      updateStatistics();
    }
    return old;
  }

  /** An object has its place in the order of values from its first triple to its last. */
  private void updateValues(int relation, long object, boolean isAdded) {
    if (terms.isLiteral(object) && !tree.list(Keys.BY_OBJECT | relation, object).next()) {
      ValueKeys.forEachRecord(relation, object, terms, isAdded ? tree::insert : tree::delete);
    }
  }

  private int newRelation(long graph, long predicate) {
    long last = tree.get(Keys.LAST_RELATION, 0, 0, 0);
    if (last == Keys.MOST_RELATIONS) {
      throw new IllegalStateException("The index has run out of relation numbers");
    }
    tree.delete(Keys.LAST_RELATION, 0, 0, last);
    tree.insert(Keys.LAST_RELATION, 0, 0, last + 1);
    tree.insert(Keys.RELATIONS, graph, predicate, last + 1);
    return (int) last + 1;
  }

  private void insert(int tag, long first, long second, long third) {
    tree.insert(tag, first, second, third);
    count(tag, first, second, 1);
  }

  private void delete(int tag, long first, long second, long third) {
    tree.delete(tag, first, second, third);
    count(tag, first, second, -1);
  }

  private void count(int tag, long first, long second, long change) {
    if (Keys.isList(tag)) {
      long fixedEnd = Keys.fixedEnd(tag, first);
      changedStripes.set(BlockCache.stripe(tag, fixedEnd));
      pendingCounts
          .computeIfAbsent(new ListId(tag, fixedEnd), list -> new HashMap<>(2))
          .merge(Keys.bucket(Keys.scoreInList(tag, first, second)), change, Long::sum);
    }
  }

  /** A list gets statistics when it grows long, and keeps them until it is empty. */
  void updateStatistics() {
    pendingCounts.forEach(
        (list, changes) -> {
          if (tree.scan(Keys.statistics(list.tag()), list.fixedEnd()).next()) {
            changes.forEach((bucket, change) -> adjust(list, bucket, change));
          } else if (changes.values().stream().mapToLong(Long::longValue).sum() > 0) {
            countIfLong(list);
          }
        });
    pendingCounts.clear();
  }

  private void countIfLong(ListId list) {
    Map<Long, Long> counts = new HashMap<>();
    long length = 0;
    for (RecordCursor records = tree.list(list.tag(), list.fixedEnd()); records.next(); length++) {
      long[] record = records.record();
      counts.merge(Keys.bucket(Keys.scoreInList(list.tag(), record[1], record[2])), 1L, Long::sum);
    }
    if (length > Keys.SHORT_LIST) {
      counts.forEach((bucket, count) -> adjust(list, bucket, count));
    }
  }

  private void adjust(ListId list, long bucket, long change) {
    if (change == 0) {
      return;
    }
    int tag = Keys.statistics(list.tag());
    long old = tree.get(tag, list.fixedEnd(), bucket, 0);
    if (old != 0) {
      tree.delete(tag, list.fixedEnd(), bucket, old);
    }
    if (old + change != 0) {
      tree.insert(tag, list.fixedEnd(), bucket, old + change);
    }
  }
}
