package org.specqp.store.tdb.data;

/** A triple of TDB2 node ids. */
public record IdTriple(long subject, long predicate, long object) {}
