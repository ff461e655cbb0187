package org.specqp.tools.mine.statistics;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Proposes chains for a predicate: the other ways between the two ends of its sampled triples. A
 * way counts by the chance that a random walk along its relations takes it, so that a way through a
 * hub, which leads nearly everywhere, counts for little.
 */
final class ChainFinder {
  private static final int MOST_TRIPLES = 1000;

  /** Of a node with more edges, only so many are followed. */
  private static final int MOST_EDGES = 100;

  private static final int MOST_EDGES_AT_END = 2_000;
  private static final int WORK_OF_A_VOTE = 10;
  private static final int MOST_WORK = 300_000;
  private static final double LEAST_CHANCE = 0.002;

  private final Links links;
  private final Marks besideEnd;

  /** For a node beside the end, one of the end's edges that leads to it. */
  private final int[] edgeFromEnd;

  private final Map<Chain, Votes> votes = new HashMap<>();
  private int triple;
  private long work;

  private static final class Votes {
    double sum;
    double ofLastTriple;
    int lastTriple;
    int triples;
  }

  ChainFinder(Links links) {
    this.links = links;
    this.besideEnd = new Marks(links.nodes());
    this.edgeFromEnd = new int[links.nodes()];
  }

  /** Returns the most promising chains first. */
  List<Chain> propose(int predicate, int most) {
    votes.clear();
    work = 0;
    int relation = Links.forward(predicate);
    int[] lists = links.listsOf(relation);
    Spread order = new Spread(lists.length);
    boolean more = true;
    triple = 0;
    for (int round = 0; more; round++) {
      more = false;
      for (int turn = 0; turn < lists.length && triple < MOST_TRIPLES && work < MOST_WORK; turn++) {
        int list = lists[order.at(turn)];
        if (round < links.size(list)) {
          more = true;
          triple++;
          int edge = links.start(list) + (round + turn) % links.size(list);
          connect(links.constant(list), relation, links.member(edge));
        }
      }
    }
    return votes.entrySet().stream()
        .filter(entry -> entry.getValue().triples > 1 || entry.getKey().length() == 1)
        .sorted(
            Comparator.<Map.Entry<Chain, Votes>>comparingDouble(entry -> -entry.getValue().sum)
                .thenComparingInt(entry -> entry.getKey().first())
                .thenComparingInt(entry -> entry.getKey().second())
                .thenComparingInt(entry -> entry.getKey().third()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void connect(int start, int relation, int end) {
    besideEnd.clear();
    int stride = stride(end, MOST_EDGES_AT_END);
    for (int edge = firstEdge(end, stride); edge < links.firstEdgeOf(end + 1); edge += stride) {
      // Of several edges to one node, the triples take different ones.
      if (besideEnd.add(links.member(edge)) || (edge + triple) % 2 == 0) {
        edgeFromEnd[links.member(edge)] = edge;
      }
      work++;
    }
    stride = stride(start, MOST_EDGES);
    for (int edge = firstEdge(start, stride); edge < links.firstEdgeOf(start + 1); edge += stride) {
      int near = links.member(edge);
      if (near == end && relationOf(edge) != relation) {
        vote(new Chain(relationOf(edge), Links.NONE, Links.NONE), 1);
      } else if (near != end && near != start) {
        goOn(start, edge, end);
      }
    }
  }

  private void goOn(int start, int first, int end) {
    int near = links.member(first);
    double ahead = fanOut(start, first);
    double back = links.size(links.opposite(first));
    if (besideEnd.has(near)) {
      int last = edgeFromEnd[near];
      vote(
          new Chain(relationOf(first), links.relation(links.opposite(last)), Links.NONE),
          chance(ahead * links.size(links.opposite(last)), back * fanOut(end, last)));
    }
    int stride = stride(near, MOST_EDGES);
    for (int edge = firstEdge(near, stride); edge < links.firstEdgeOf(near + 1); edge += stride) {
      int far = links.member(edge);
      work++;
      if (besideEnd.has(far) && far != start && far != end && far != near) {
        int last = edgeFromEnd[far];
        work += WORK_OF_A_VOTE;
        vote(
            new Chain(relationOf(first), relationOf(edge), links.relation(links.opposite(last))),
            chance(
                ahead * fanOut(near, edge) * links.size(links.opposite(last)),
                back * links.size(links.opposite(edge)) * fanOut(end, last)));
      }
    }
  }

  private static double chance(double waysAhead, double waysBack) {
    return 1 / Math.min(waysAhead, waysBack);
  }

  /** A triple gives a chain at most one whole vote. */
  private void vote(Chain chain, double chance) {
    if (chance < LEAST_CHANCE) {
      return;
    }
    Votes known = votes.computeIfAbsent(chain, key -> new Votes());
    if (known.lastTriple != triple) {
      known.lastTriple = triple;
      known.ofLastTriple = 0;
      known.triples++;
    }
    double added = Math.min(chance, 1 - known.ofLastTriple);
    known.ofLastTriple += added;
    known.sum += added;
  }

  private int relationOf(int edge) {
    return Links.reverse(links.relation(links.opposite(edge)));
  }

  private int fanOut(int node, int edge) {
    return links.size(links.list(node, relationOf(edge)));
  }

  private int stride(int node, int most) {
    return 1 + links.degree(node) / most;
  }

  private int firstEdge(int node, int stride) {
    return links.firstEdgeOf(node) + triple % stride;
  }
}
