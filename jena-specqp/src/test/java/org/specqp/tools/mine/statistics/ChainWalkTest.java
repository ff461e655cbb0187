package org.specqp.tools.mine.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChainWalkTest {
  private static final int NODES = 7;

  @Test
  void endsAreThoseOfEveryWayAndStraightOnesThoseOfWaysThatDoNotTurnBack() {
    int straightEnds = 0;
    int otherEnds = 0;
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      Set<List<Integer>> triples = new LinkedHashSet<>();
      for (int i = random.nextInt(30); i > 0; i--) {
        int subject = random.nextInt(NODES);
        triples.add(
            List.of(subject, random.nextInt(2), (subject + 1 + random.nextInt(NODES - 1)) % NODES));
      }
      Links links =
          new Links(
              NODES,
              2,
              triples.stream().flatMap(List::stream).mapToInt(i -> i).toArray(),
              new BitSet());
      int length = 1 + random.nextInt(3);
      Chain chain =
          new Chain(
              random.nextInt(4),
              length > 1 ? random.nextInt(4) : Links.NONE,
              length > 2 ? random.nextInt(4) : Links.NONE);
      assertThat(chain.reversed().reversed()).isEqualTo(chain);
      List<List<Integer>> ways = ways(triples, chain);
      ChainWalk walk = new ChainWalk(links, 1000);
      walk.walk(0, chain);
      List<Integer> ends = IntStream.range(0, walk.ends()).mapToObj(walk::end).toList();
      assertThat(ends)
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(
              ways.stream().map(way -> way.get(length)).distinct().toList());
      for (int end : ends) {
        boolean straight =
            ways.stream()
                .anyMatch(way -> way.get(length) == end && Set.copyOf(way).size() == way.size());
        if (end != 0) {
          assertThat(walk.isStraight(end)).as("seed %d, end %d", seed, end).isEqualTo(straight);
          straightEnds += straight ? 1 : 0;
          otherEnds += straight ? 0 : 1;
        }
      }
    }
    assertThat(List.of(straightEnds, otherEnds)).allMatch(count -> count > 20);
  }

  private static List<List<Integer>> ways(Set<List<Integer>> triples, Chain chain) {
    List<List<Integer>> ways = List.of(List.of(0));
    for (int index = 0; index < chain.length(); index++) {
      int relation = chain.step(index);
      int from = Links.isForward(relation) ? 0 : 2;
      List<List<Integer>> longer = new ArrayList<>();
      for (List<Integer> way : ways) {
        for (List<Integer> triple : triples) {
          if (triple.get(1) == Links.predicate(relation)
              && triple.get(from).equals(way.get(index))) {
            longer.add(Stream.concat(way.stream(), Stream.of(triple.get(2 - from))).toList());
          }
        }
      }
      ways = longer;
    }
    return ways;
  }
}
