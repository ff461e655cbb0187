package org.specqp.store;

/** Names one list of a relation by its fixed ends. */
record ListKey(long subject, long object) {}
