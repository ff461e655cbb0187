package org.specqp.store.words;

import java.util.List;
import java.util.function.LongConsumer;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.store.BlockCursor;
import org.specqp.store.Relation;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/** The subjects, predicates or objects of a graph's triples with one predicate, or with any. */
public final class TripleScope implements TermScope {
  public static final int SUBJECT = 0;
  public static final int PREDICATE = 1;
  public static final int OBJECT = 2;

  /** A look-up costs about this many reads, so after enough of them the whole place is read. */
  private static final int READS_PER_PROBE = 16;

  private static final long TERM_BYTES = 64;

  private final Store store;
  private final Node name;
  private final long predicate;
  private final int position;
  private final Budget budget;
  private final long[] key = new long[1];
  private long triples = -1;
  private long probes;
  private @Nullable TupleMap members;

  /** The predicate may be {@link Node#ANY}. */
  TripleScope(Store store, Node predicate, int position, Budget budget) {
    this.store = store;
    this.name = predicate;
    this.predicate = predicate.equals(Node.ANY) ? Terms.ANY : store.terms().id(predicate);
    this.position = position;
    this.budget = budget;
  }

  private long[] predicates(long subject, long object) {
    return predicate == Terms.ANY ? store.predicates(subject, object) : new long[] {predicate};
  }

  /** Returns about how many triples there are, and 0 only if there is none. */
  public long triples() {
    triples = triples < 0 ? count(Terms.ANY, Terms.ANY) : triples;
    return triples;
  }

  /** Returns in about how many triples a term stands here, and 0 only if in none. */
  public long uses(long term) {
    return switch (position) {
      case SUBJECT -> count(term, Terms.ANY);
      case OBJECT -> count(Terms.ANY, term);
      default ->
          store.isBookkeeping(term) ? 0 : store.relation(term).first(Terms.ANY, Terms.ANY).total();
    };
  }

  private long count(long subject, long object) {
    long count = 0;
    for (long each : predicates(subject, object)) {
      budget.tick();
      count += store.relation(each).first(subject, object).total();
    }
    return count;
  }

  @Override
  public boolean contains(long term) {
    if (members == null && (position == PREDICATE || isWorthReading())) {
      TupleMap all = new TupleMap(new int[] {0}, budget);
      forEach(
          member -> {
            key[0] = member;
            all.putIfAbsent(key, 0);
          });
      members = all;
    }
    key[0] = term;
    return members == null ? uses(term) > 0 : members.get(key) != TupleMap.MISSING;
  }

  private boolean isWorthReading() {
    return ++probes > READS_PER_PROBE
        && probes * READS_PER_PROBE > triples()
        && triples() * TERM_BYTES < budget.limit() / 8;
  }

  @Override
  public void forEach(LongConsumer action) {
    forFirst(Long.MAX_VALUE, action);
  }

  /** Reports the terms of so many triples of each predicate, the best scored first. */
  public void forFirst(long most, LongConsumer action) {
    long each = position == PREDICATE ? 1 : most;
    for (long id : predicates(Terms.ANY, Terms.ANY)) {
      Relation relation = store.relation(id);
      BlockCursor all = new BlockCursor(relation, relation.first(Terms.ANY, Terms.ANY));
      for (long read = 0; read < each && all.next(); read++) {
        budget.tick();
        action.accept(position == SUBJECT ? all.subject() : position == OBJECT ? all.object() : id);
      }
    }
  }

  @Override
  public Object key() {
    return List.of(name, position);
  }
}
