package org.specqp.store.tdb;

/** A triple of TDB2 node ids. */
record IdTriple(long subject, long predicate, long object) {}
