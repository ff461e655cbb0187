package org.specqp.tools.mine.statistics;

import java.util.Arrays;
import java.util.BitSet;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.Source;
import org.specqp.util.IdNumbers;

/**
 * A dataset's triples as {@link Links}. If they are too many for the heap, it holds all triples of
 * a share of the subjects, so that what it says about those subjects is complete.
 */
public final class GraphSample {
  private final IdNumbers nodes = new IdNumbers();
  private final IdNumbers predicates = new IdNumbers();
  private final double share;
  private final Links links;

  public GraphSample(Facts facts, long mostTriples, Progress progress) {
    long[] total = {0};
    facts.scan("Counting triples", Source.Order.SPO, (subject, predicate, object) -> total[0]++);
    share = Math.min(1, (double) mostTriples / Math.max(1, total[0]));
    if (share < 1) {
      progress.say("Sampling %.1f%% of the subjects; a larger heap would hold more", 100 * share);
    }
    int[] triples = read(facts, (int) Math.min(total[0], mostTriples + mostTriples / 8));
    BitSet unsampled = new BitSet();
    for (int node = 0; node < nodes.size(); node++) {
      unsampled.set(node, !isSampled(nodes.id(node)));
    }
    links = new Links(nodes.size(), predicates.size(), triples, unsampled);
  }

  /** The room can run out only if the sample has drawn subjects with very many triples. */
  private int[] read(Facts facts, int room) {
    int[] triples = new int[3 * room];
    int[] length = {0};
    facts.scan(
        "Reading triples",
        Source.Order.SPO,
        (subject, predicate, object) -> {
          if (isSampled(subject) && length[0] < triples.length) {
            triples[length[0]++] = nodes.number(subject);
            triples[length[0]++] = predicates.number(predicate);
            triples[length[0]++] = nodes.number(object);
          }
        });
    return length[0] == triples.length ? triples : Arrays.copyOf(triples, length[0]);
  }

  private boolean isSampled(long subject) {
    return (mix(subject) >>> 11) * 0x1p-53 < share;
  }

  /** The finaliser of SplitMix64. */
  private static long mix(long id) {
    long bits = (id ^ (id >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  public Links links() {
    return links;
  }

  public long nodeId(int node) {
    return nodes.id(node);
  }

  public long predicateId(int predicate) {
    return predicates.id(predicate);
  }
}
