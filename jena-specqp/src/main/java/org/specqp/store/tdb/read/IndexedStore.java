package org.specqp.store.tdb.read;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Relation;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.Keys;
import org.specqp.util.RecordCursor;

/**
 * One graph, served by the index. Bookkeeping triples are not in it, and are read from TDB2: lazily
 * if they all have one score, which is usual, and otherwise by a scan.
 */
public final class IndexedStore implements Store {
  /** Up to this many predicates, trying each is cheaper than asking TDB2 which ones a node has. */
  private static final int FEW_PREDICATES = 32;

  private final IndexView index;
  private final TdbTriples.Source source;
  private final Terms terms;
  private final long graph;
  private final Supplier<Store> scanner;
  private final Map<Long, Relation> relations = new HashMap<>();
  private @Nullable Store scanned;
  private long @Nullable [] allPredicates;

  public IndexedStore(
      IndexView index, TdbTriples.Source source, long graph, Supplier<Store> scanner) {
    this.index = index;
    this.source = source;
    this.terms = source.terms();
    this.graph = graph;
    this.scanner = scanner;
  }

  @Override
  public Terms terms() {
    return terms;
  }

  @Override
  public Relation relation(long predicate) {
    Relation relation = relations.get(predicate);
    if (relation == null) {
      int number = index.relation(graph, predicate);
      relation =
          number == 0 && isBookkeeping(predicate)
              ? bookkeeping(predicate)
              : new IndexedRelation(index.records(), index.cache(), index.version(), number);
      relations.put(predicate, relation);
    }
    return relation;
  }

  private Relation bookkeeping(long predicate) {
    Supplier<Relation> scan = () -> scanned().relation(predicate);
    return index.records().scan(Keys.SCORED_BOOKKEEPING, graph).next()
        ? scan.get()
        : new UniformRelation(index, graph, predicate, scan);
  }

  @Override
  public long[] tripleTerms(long subject, long predicate, long object) {
    return new TdbTriples(source, graph).termsFor(subject, predicate, object);
  }

  private Store scanned() {
    if (scanned == null) {
      scanned = scanner.get();
    }
    return scanned;
  }

  @Override
  public long[] predicates(long subject, long object) {
    if (allPredicates == null) {
      LongStream.Builder found = LongStream.builder();
      for (RecordCursor entries = index.records().scan(Keys.RELATIONS, graph); entries.next(); ) {
        found.add(entries.record()[2]);
      }
      allPredicates = found.build().toArray();
    }
    if (allPredicates.length <= FEW_PREDICATES || (subject == Terms.ANY && object == Terms.ANY)) {
      return allPredicates;
    }
    long[] found = index.predicatesBetween(graph, subject, object, allPredicates.length);
    return found == null
        ? allPredicates
        : LongStream.of(found).filter(predicate -> !isBookkeeping(predicate)).toArray();
  }

  @Override
  public boolean isBookkeeping(long predicate) {
    ScoreSettings settings = index.settings();
    return settings.isBookkeeping(terms.node(predicate));
  }

  @Override
  public boolean isIndexed() {
    return true;
  }
}
