package org.specqp.store.tdb.data;

import org.jspecify.annotations.Nullable;
import org.specqp.store.Terms;
import org.specqp.util.TupleMap;

/**
 * The ids of some committed IRIs, shared by all queries on one storage, where an id never changes.
 * Rules bring hundreds of IRIs to each query, and TDB2's own cache is several times slower to ask.
 */
final class KnownIds {
  /** Holds the suggested values and conditions of some dozens of predicates. */
  private static final int SLOTS = 1 << 15;

  private static final int LONGEST_IRI = 256;

  /** Threads race for a slot, which is harmless, since an entry's fields are final. */
  private final @Nullable Entry[] entries = new Entry[SLOTS];

  private record Entry(String iri, long id) {}

  /** Returns {@link Terms#ANY} for an IRI that is not here. */
  long get(String iri) {
    Entry entry = entries[slot(iri)];
    return entry != null && entry.iri.equals(iri) ? entry.id : Terms.ANY;
  }

  void put(String iri, long id) {
    if (iri.length() <= LONGEST_IRI) {
      entries[slot(iri)] = new Entry(iri, id);
    }
  }

  private static int slot(String iri) {
    return TupleMap.mix(iri.hashCode()) & SLOTS - 1;
  }
}
