package org.specqp.tools.mine.statistics;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A graph in arrays, readable from both ends of each triple, by any number of threads.
 *
 * <p>A <em>relation</em> is a predicate with a direction: {@code 2p} leads from subject to object,
 * and {@code 2p + 1} back. A <em>list</em> holds the nodes that one relation reaches from one node,
 * its <em>constant</em>; these are the matches of a pattern with one variable. An <em>edge</em> is
 * a place in a list. A node's lists are consecutive, and so are their edges.
 */
public final class Links {
  public static final int NONE = -1;

  private final int[] firstList;
  private final int[] constants;
  private final int[] relations;
  private final int[] firstEdge;
  private final int[] members;
  private final int[] opposites;
  private final int[][] listsByRelation;
  private final BitSet unsampled;

  /**
   * Arranges distinct triples.
   *
   * @param triples the subject, predicate and object of each in turn, numbered from 0
   * @param unsampled the nodes whose triples as a subject were left out
   */
  Links(int nodes, int predicates, int[] triples, BitSet unsampled) {
    this.unsampled = unsampled;
    int[] starts = new int[nodes + 1];
    long[] edges = edgesByNode(triples, starts);
    int lists = 0;
    for (int node = 0; node < nodes; node++) {
      for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
        lists += startsList(edges, edge, starts[node]) ? 1 : 0;
      }
    }
    firstList = new int[nodes + 1];
    constants = new int[lists];
    relations = new int[lists];
    firstEdge = new int[lists + 1];
    members = new int[edges.length];
    int list = 0;
    for (int node = 0; node < nodes; node++) {
      for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
        if (startsList(edges, edge, starts[node])) {
          constants[list] = node;
          relations[list] = (int) (edges[edge] >>> Integer.SIZE);
          firstEdge[list++] = edge;
        }
        members[edge] = (int) edges[edge];
      }
      firstList[node + 1] = list;
    }
    firstEdge[lists] = edges.length;
    opposites = findOpposites();
    listsByRelation = groupLists(2 * predicates);
  }

  /** Returns each edge as its relation and member, and fills in where each node's edges start. */
  private static long[] edgesByNode(int[] triples, int[] starts) {
    for (int i = 0; i < triples.length; i += 3) {
      starts[triples[i]]++;
      starts[triples[i + 2]]++;
    }
    for (int node = 1; node < starts.length; node++) {
      starts[node] += starts[node - 1];
    }
    long[] edges = new long[triples.length / 3 * 2];
    for (int i = 0; i < triples.length; i += 3) {
      long forward = 2L * triples[i + 1];
      edges[--starts[triples[i]]] = (forward << Integer.SIZE) | triples[i + 2];
      edges[--starts[triples[i + 2]]] = ((forward + 1) << Integer.SIZE) | triples[i];
    }
    for (int node = 1; node < starts.length; node++) {
      Arrays.sort(edges, starts[node - 1], starts[node]);
    }
    return edges;
  }

  private static boolean startsList(long[] edges, int edge, int first) {
    return edge == first || edges[edge] >>> Integer.SIZE != edges[edge - 1] >>> Integer.SIZE;
  }

  private int[] findOpposites() {
    int[] found = new int[members.length];
    for (int list = 0; list < lists(); list++) {
      for (int edge = start(list); edge < end(list); edge++) {
        found[edge] = list(members[edge], reverse(relations[list]));
      }
    }
    return found;
  }

  private int[][] groupLists(int relationCount) {
    int[] counts = new int[relationCount];
    for (int relation : relations) {
      counts[relation]++;
    }
    int[][] groups = new int[relationCount][];
    Arrays.setAll(groups, relation -> new int[counts[relation]]);
    for (int list = lists() - 1; list >= 0; list--) {
      groups[relations[list]][--counts[relations[list]]] = list;
    }
    return groups;
  }

  public static int forward(int predicate) {
    return 2 * predicate;
  }

  static int reverse(int relation) {
    return relation ^ 1;
  }

  public static int predicate(int relation) {
    return relation / 2;
  }

  public static boolean isForward(int relation) {
    return relation % 2 == 0;
  }

  int nodes() {
    return firstList.length - 1;
  }

  public int lists() {
    return constants.length;
  }

  public int relations() {
    return listsByRelation.length;
  }

  /** Returns the list that a relation reaches from a node, or {@link #NONE}. */
  int list(int node, int relation) {
    return Math.max(
        NONE, Arrays.binarySearch(relations, firstList[node], firstList[node + 1], relation));
  }

  /** Returns all lists of a relation, in an array that must not be changed. */
  int[] listsOf(int relation) {
    return listsByRelation[relation];
  }

  public int constant(int list) {
    return constants[list];
  }

  public int relation(int list) {
    return relations[list];
  }

  int start(int list) {
    return firstEdge[list];
  }

  int end(int list) {
    return firstEdge[list + 1];
  }

  public int size(int list) {
    return end(list) - start(list);
  }

  int member(int edge) {
    return members[edge];
  }

  /** Returns the list that holds the same triple, seen from its other end. */
  int opposite(int edge) {
    return opposites[edge];
  }

  /** Returns a node's first edge. Its last is the one before the next node's first. */
  int firstEdgeOf(int node) {
    return firstEdge[firstList[node]];
  }

  int degree(int node) {
    return firstEdgeOf(node + 1) - firstEdgeOf(node);
  }

  /**
   * Tells whether a triple that leads to this node by the relation would be here, if it is true.
   */
  boolean isKnown(int relation, int member) {
    return isForward(relation) || !unsampled.get(member);
  }
}
