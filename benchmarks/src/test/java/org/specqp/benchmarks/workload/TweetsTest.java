package org.specqp.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RDFDataMgr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TweetsTest {
  @TempDir Path folder;

  private Workload generate(String name, int triples, long seed) throws IOException {
    Tweets.write(folder.resolve(name), triples, seed);
    return Workload.read(folder.resolve(name));
  }

  @Test
  void theSeedDecidesTheDataAndTheSizeLeavesTheQueriesAlone() throws IOException {
    Workload first = generate("first", 500, 1);
    assertThat(generate("again", 500, 1).data()).hasSameBinaryContentAs(first.data());
    assertThat(generate("larger", 900, 1).questions()).hasSize(50).isEqualTo(first.questions());
    assertThat(generate("other", 500, 2).questions()).isNotEqualTo(first.questions());
  }

  @Test
  void weightsAreTheShareOfATagsTweetsThatHaveTheOther() throws IOException {
    Workload workload = generate("tweets", 10_000, 1);
    Graph graph = RDFDataMgr.loadGraph(workload.data().toString());
    Triple pattern = workload.questions().get(0).patterns().get(0);
    Node hasTag = pattern.getPredicate();
    assertThat(graph.stream(null, hasTag, null)).hasSize(10_000);

    Map<Triple, Double> alternatives = new Relaxations(workload.rules()).alternatives(pattern);
    assertThat(alternatives).hasSize(11);
    double tweets = graph.stream(null, hasTag, pattern.getObject()).count();
    alternatives.forEach(
        (alternative, weight) -> {
          long both =
              graph.stream(null, hasTag, pattern.getObject())
                  .filter(t -> graph.contains(t.getSubject(), hasTag, alternative.getObject()))
                  .count();
          assertThat(weight).isCloseTo(both / tweets, within(1e-4));
        });
  }
}
