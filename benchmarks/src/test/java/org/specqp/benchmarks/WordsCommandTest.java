package org.specqp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.benchmarks.words.KnownItem;

class WordsCommandTest {
  @Test
  void textsWithWordsOfTheirOwnAreFoundFirstByAll(@TempDir Path work) throws IOException {
    Path data =
        Files.writeString(
            work.resolve("data.ttl"),
            """
            PREFIX : <http://example.org/>
            :a :text "purple monkey dishwasher" ; a :Thing ; :in :here .
            :b :text "quiet garden evening" ; a :Thing ; :in :there .
            :c :text "rusty bicycle chain" . :d :text "frozen lake morning" .
            """);
    Run run = Run.of("words --runs=1 --predicate=http://example.org/text", work, data);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out())
        .containsPattern("slip \\| \\d \\| 1.000 \\| 1.000 \\| 1.000")
        .containsPattern("jena-text \\| \\d");
  }

  @Test
  void aTieSharesItsPlaces() {
    List<Node> nodes = List.of("a", "b", "c").stream().map(NodeFactory::createURI).toList();
    List<Map.Entry<Node, Double>> hits =
        List.of(Map.entry(nodes.get(0), 2.0), Map.entry(nodes.get(1), 2.0));
    assertThat(nodes)
        .map(node -> new KnownItem(node, Map.of()).reciprocalRank(hits))
        .containsExactly(0.75, 0.75, 0.0);
  }
}
