package org.specqp.tools.mine.statistics;

/**
 * Finds where a chain leads from one node, as a query does: a way may turn back on itself. It also
 * tells which ends have a way that does not. Only those are evidence for a rule, since any triple
 * "predicts" itself by going there, back and there again.
 */
final class ChainWalk {
  private static final int SEVERAL = -2;

  private final Links links;
  private final int mostWork;
  private final Marks seen;
  private final Marks straight;

  /** For a node after two steps, the node that it was reached from, or {@link #SEVERAL}. */
  private final int[] via;

  private int[] nodes;
  private int[] previous;
  private final int[] previousVia;
  private int count;
  private int work;

  /** A walk that would read more edges than this is given up. */
  ChainWalk(Links links, int mostWork) {
    this.links = links;
    this.mostWork = mostWork;
    this.seen = new Marks(links.nodes());
    this.straight = new Marks(links.nodes());
    this.via = new int[links.nodes()];
    this.nodes = new int[mostWork + 1];
    this.previous = new int[mostWork + 1];
    this.previousVia = new int[mostWork + 1];
  }

  /** Tells whether the walk came to its end. If not, the ends are those found so far. */
  boolean walk(int start, Chain chain) {
    nodes[0] = start;
    via[start] = SEVERAL;
    count = 1;
    work = 0;
    for (int index = 0; index < chain.length(); index++) {
      if (!step(start, chain.step(index), index)) {
        count = index == chain.length() - 1 ? count : 0;
        return false;
      }
    }
    return true;
  }

  private boolean step(int start, int relation, int index) {
    int[] sources = nodes;
    int sourceCount = count;
    nodes = previous;
    previous = sources;
    count = 0;
    for (int i = 0; i < sourceCount; i++) {
      previousVia[i] = via[sources[i]];
    }
    seen.clear();
    straight.clear();
    for (int i = 0; i < sourceCount; i++) {
      int source = sources[i];
      int list = links.list(source, relation);
      if (list == Links.NONE) {
        continue;
      }
      boolean cameBack = index > 0 && source == start;
      for (int edge = links.start(list), end = links.end(list); edge < end; edge++) {
        if (++work > mostWork) {
          return false;
        }
        int node = links.member(edge);
        if (seen.add(node)) {
          nodes[count++] = node;
          via[node] = source;
        } else {
          via[node] = SEVERAL;
        }
        if (!cameBack && (index == 0 || node != source) && (index < 2 || node != previousVia[i])) {
          straight.add(node);
        }
      }
    }
    return true;
  }

  int ends() {
    return count;
  }

  int end(int index) {
    return nodes[index];
  }

  boolean isStraight(int end) {
    return straight.has(end);
  }

  /** Returns how many edges the last walk read. */
  int work() {
    return work;
  }
}
