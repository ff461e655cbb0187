package org.specqp.store.tdb.write;

import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;

/** Changes scores in the index within one transaction, with the union graph and the values. */
final class IndexWriter {
  private final Storage storage;
  private final IndexRecords records;
  private final Terms terms;
  private final Commit commit = new Commit();

  IndexWriter(Storage storage, IndexRecords records) {
    this.storage = storage;
    this.records = records;
    this.terms = storage.terms(null);
  }

  IndexRecords records() {
    return records;
  }

  Commit commit() {
    return commit;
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
    int relation = records.relation(graph, triple.predicate());
    return records.score(relation, triple.subject(), triple.object());
  }

  private double replace(long graph, IdTriple triple, double score) {
    int relation = records.relation(graph, triple.predicate());
    double old = records.score(relation, triple.subject(), triple.object());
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
    return old;
  }

  /** An object has its place in the order of values from its first triple to its last. */
  private void updateValues(int relation, long object, boolean isAdded) {
    if (terms.isLiteral(object) && records.size(Keys.BY_OBJECT | relation, object) == 0) {
      ValueKeys.forEachRecord(relation, object, terms, isAdded ? this::insert : this::delete);
    }
  }

  private int newRelation(long graph, long predicate) {
    long last = records.get(Keys.LAST_RELATION, 0, 0, 0);
    if (last == Keys.MOST_RELATIONS) {
      throw new IllegalStateException("The index has run out of relation numbers");
    }
    delete(Keys.LAST_RELATION, 0, 0, last);
    insert(Keys.LAST_RELATION, 0, 0, last + 1);
    insert(Keys.RELATIONS, graph, predicate, last + 1);
    return (int) last + 1;
  }

  /** Adds a record that may be there already. */
  void note(int tag, long first, long second, long third) {
    if (!records.contains(tag, first, second, third)) {
      insert(tag, first, second, third);
    }
  }

  private void insert(int tag, long first, long second, long third) {
    change(1, tag, first, second, third);
  }

  private void delete(int tag, long first, long second, long third) {
    change(-1, tag, first, second, third);
  }

  private void change(int sign, int tag, long first, long second, long third) {
    if (commit.size() >= Folding.MOST_CHANGES || records.delta().size() >= Folding.MOST_CHANGES) {
      throw new TooManyChangesException();
    }
    records.change(sign, tag, first, second, third);
    commit.add(sign, tag, first, second, third);
  }

  /** The changes would take too much of the heap. */
  static final class TooManyChangesException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
