package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;

import java.util.List;
import java.util.Random;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.junit.jupiter.api.Test;
import org.specqp.oracle.Backend;

/** The speculative mode reads less than the exact one, finds nearly the same, and says so. */
class SpeculationTest {
  private static final Context SPECULATIVE = new Context().set(SQ.MODE, Mode.SPECULATIVE);

  @Test
  void itStopsReadingBeforeTheProofIsDone() {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder();
    for (int n = 0; n < 1000; n++) {
      for (String tag : List.of("a", "b", "c")) {
        data.append(
            ":s%d :tag :%s {| sq:score %d |} .\n"
                .formatted(n, tag, (int) (1e6 * Math.pow(random.nextDouble(), 8))));
      }
    }
    DatasetGraph dataset = Backend.SCAN.open(data.toString(), "", Settings.defaults());
    String query = top("?x :tag :a, :b, :c .", 20);
    Explanation guess = explain(dataset, query, SPECULATIVE);
    assertThat(guess.isExact()).isFalse();
    assertThat(guess.reads()).isLessThan(explain(dataset, query).reads());
    List<String> truth = lines(dataset, query);
    assertThat(lines(dataset, query, SPECULATIVE))
        .hasSize(20)
        .filteredOn(truth::contains)
        .hasSizeGreaterThanOrEqualTo(19);
  }

  @Test
  void aLongJoinPrunesARelaxationThatTheTopDoesNotNeed() {
    // The better a subject is at one tag, the worse its partner is at the other, so the proof takes
    // many reads.
    StringBuilder data = new StringBuilder();
    for (int n = 0; n < 6000; n++) {
      data.append(
          ":s%1$d :tag :a {| sq:score %2$d |}, :far ; :to :t%1$d . :t%1$d :tag :b {| sq:score %3$d |} .\n"
              .formatted(n, 6000 + n, 12_000 - n + n % 7));
    }
    String rule = "[] sq:from :a ; sq:to :far ; sq:weight 0.01 .";
    DatasetGraph dataset = Backend.SCAN.open(data.toString(), rule, Settings.defaults());
    String query = top("?x :tag :a ; :to ?y . ?y :tag :b .", 3);
    Explanation guess = explain(dataset, query, SPECULATIVE);
    assertThat(guess.toString()).contains("approximate", "pruned");
    assertThat(lines(dataset, query, SPECULATIVE)).isEqualTo(lines(dataset, query));
  }
}
