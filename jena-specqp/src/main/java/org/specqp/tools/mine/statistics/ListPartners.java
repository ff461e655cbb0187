package org.specqp.tools.mine.statistics;

import java.util.Arrays;

/**
 * Finds the lists that share members with one list, and estimates how many: one row of a sparse
 * matrix product. A long list is sampled. Members that are hubs are passed over, since sharing one
 * says little and each is in very many lists.
 */
final class ListPartners {
  private static final int HUB_DEGREE = 500;
  private static final int MOST_WORK = 300_000;

  private final Links links;
  private final int[] shared;
  private int[] partners = new int[64];
  private int count;
  private double scale;

  ListPartners(Links links) {
    this.links = links;
    this.shared = new int[links.lists()];
  }

  void find(int list) {
    for (int i = 0; i < count; i++) {
      shared[partners[i]] = 0;
    }
    count = 0;
    int size = links.size(list);
    Spread order = new Spread(size);
    int turn = 0;
    for (int work = 0; turn < size && work < MOST_WORK; turn++) {
      int member = links.member(links.start(list) + order.at(turn));
      if (links.degree(member) <= HUB_DEGREE) {
        work += links.degree(member);
        countListsOf(member);
      }
    }
    scale = (double) size / turn;
  }

  private void countListsOf(int member) {
    int end = links.firstEdgeOf(member + 1);
    for (int edge = links.firstEdgeOf(member); edge < end; edge++) {
      int partner = links.opposite(edge);
      if (shared[partner]++ == 0) {
        if (count == partners.length) {
          partners = Arrays.copyOf(partners, 2 * count);
        }
        partners[count++] = partner;
      }
    }
  }

  /** Returns how many partners there are, the list itself among them. */
  int count() {
    return count;
  }

  int partner(int index) {
    return partners[index];
  }

  /** Returns how many shared members were seen. */
  int seen(int partner) {
    return shared[partner];
  }

  /** Returns how many of the list's members each one that was looked at stands for. */
  double scale() {
    return scale;
  }

  double estimate(int partner) {
    return Math.min(links.size(partner), shared[partner] * scale);
  }
}
