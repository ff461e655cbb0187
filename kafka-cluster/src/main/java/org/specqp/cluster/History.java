package org.specqp.cluster;

import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** What the clients of a chaos run were told. */
final class History {
  /** The reply to each write, by its item. A plain producer's are given as replies too. */
  final Map<Integer, Http.Reply> writes = new ConcurrentHashMap<>();

  /** The items that the plain producer sent. */
  final Set<Integer> produced = ConcurrentHashMap.newKeySet();

  final Queue<Read> reads = new ConcurrentLinkedQueue<>();

  record Read(long minOffset, Http.Reply reply) {}
}
