package org.specqp.dataset.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.rank.rules.CompiledRules;
import org.specqp.rank.rules.Rule;
import org.specqp.rank.rules.RuleIndex;
import org.specqp.rank.rules.RuleKey;
import org.specqp.rank.rules.RuleReader;

class RuleCacheTest {
  private static final String PREFIXES =
      "PREFIX : <http://example/> PREFIX sq: <urn:specqp:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";
  private static final String PADDING = "#" + "-".repeat(40_000) + "\n";

  /** "Aa" and "BB" have the same hash. */
  private static final List<String> TERMS =
      List.of(
          ":Aa",
          ":BB",
          ":c",
          ":\u65e5\u672c",
          "1",
          "\"1\"",
          "\"a\"@en",
          "\"a\"@en--rtl",
          "\"\"",
          "\"x\"^^:type",
          "<<( :c :Aa 1 )>>");

  @TempDir Path folder;

  private Path cache() {
    return folder.resolve("cache");
  }

  private Path write(String name, String rules) throws IOException {
    return Files.writeString(folder.resolve(name), PREFIXES + PADDING + rules);
  }

  private Path write(double weight) throws IOException {
    return write("rules.ttl", "[] sq:from :a ; sq:to :b ; sq:weight " + weight + " .");
  }

  private double weightIn(Path file) {
    RuleKey key = new RuleKey(List.of(NodeFactory.createURI("http://example/a")));
    return new RuleCache(cache()).read(file).get(key).get(0).weight();
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> files = Files.list(cache())) {
      return files.toList();
    }
  }

  @Test
  void compiledRulesAreThoseOfTheFileInTheirOrder() throws IOException {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Path file =
          write(
              "rules.ttl",
              Stream.generate(() -> randomRule(random))
                  .limit(60)
                  .collect(Collectors.joining("\n")));
      List<Rule> rules = RuleFile.read(file);
      Graph graph = RDFParser.source(file).toGraph();
      assertThat(rules)
          .containsExactlyInAnyOrderElementsOf(
              RuleReader.read(graph, NodeFactory.createURI("urn:x:g")));
      List<RuleKey> keys =
          rules.stream().flatMap(rule -> RuleKey.all(rule).stream()).distinct().toList();
      for (int use = 0; use < 2; use++) {
        RuleIndex compiled = new RuleCache(cache()).read(file);
        assertThat(compiled).isInstanceOf(CompiledRules.class);
        assertThat(compiled.size()).isEqualTo(rules.size());
        assertThat(compiled.shapes()).isEqualTo(RuleKey.shapes(rules));
        for (RuleKey key : keys) {
          assertThat(compiled.get(key))
              .as("seed %d: %s", seed, key)
              .isEqualTo(rules.stream().filter(rule -> RuleKey.all(rule).contains(key)).toList());
        }
      }
    }
  }

  private static String randomRule(Random random) {
    Supplier<String> term = () -> TERMS.get(random.nextInt(TERMS.size()));
    Supplier<String> end = () -> random.nextBoolean() ? "_:v" + random.nextInt(3) : term.get();
    Supplier<String> pattern =
        () -> "(" + end.get() + " " + TERMS.get(random.nextInt(3)) + " " + end.get() + ")";
    String sides =
        switch (random.nextInt(6)) {
          case 0 -> "sq:from " + term.get() + " ; sq:to " + term.get();
          case 1 -> "sq:near :Aa ; sq:scale " + (1 + random.nextInt(5));
          case 2 ->
              "sq:from " + pattern.get() + " ; sq:to (), " + pattern.get() + " ; sq:binds true";
          case 3 ->
              "sq:from "
                  + pattern.get()
                  + " ; sq:to ("
                  + pattern.get()
                  + pattern.get()
                  + ") ; rdfs:label \"\u00e9\"";
          default -> "sq:from " + pattern.get() + " ; sq:to " + pattern.get();
        };
    String name = random.nextInt(80) == 0 ? ":rule" + random.nextInt(1 << 30) : "[]";
    return name + " " + sides + " ; sq:weight " + random.nextInt(9) / 8.0 + " .";
  }

  @Test
  void aListThatIsDescribedAfterItsRuleIsStillAList() throws IOException {
    Path file =
        write(
            "late.ttl",
            """
        PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        [] sq:from :first ; sq:to :second ; sq:weight 1 .
        :first rdf:first _:s ; rdf:rest (:p _:o) .
        :second rdf:first _:o ; rdf:rest (:q _:s) .
        """);
    assertThat(RuleFile.read(file))
        .singleElement()
        .satisfies(rule -> assertThat(rule.from()).hasSize(3));
  }

  @Test
  void anUnchangedFileLeavesItsEntryAlone() throws IOException {
    Path file = write(0.25);
    weightIn(file);
    Path entry = Files.setLastModifiedTime(entries().get(0), FileTime.fromMillis(0));
    assertThat(weightIn(file)).isEqualTo(0.25);
    assertThat(Files.getLastModifiedTime(entry).toMillis()).isZero();
  }

  @Test
  void anEditIsSeenEvenWithTheSameSizeAndTime() throws IOException {
    Path file = write(0.25);
    FileTime time = Files.getLastModifiedTime(file);
    assertThat(weightIn(file)).isEqualTo(0.25);
    assertThat(weightIn(Files.setLastModifiedTime(write(0.75), time))).isEqualTo(0.75);
    assertThat(entries()).hasSize(1);
    assertThatThrownBy(() -> weightIn(write(1.75)))
        .hasMessageContaining("line 3")
        .hasMessageContaining("from 0 to 1");
    Files.delete(file);
    assertThatThrownBy(() -> weightIn(file)).hasMessageContaining("no such file");
  }

  @Test
  void anyDamageToAnEntryIsRepaired() throws IOException {
    Path file = write(0.25);
    weightIn(file);
    Path entry = entries().get(0);
    byte[] sound = Files.readAllBytes(entry);
    for (int at = 0; at < sound.length; at += 5) {
      byte[] flipped = sound.clone();
      flipped[at] ^= 1;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, at))) {
        Files.write(entry, damaged);
        assertThat(weightIn(file)).isEqualTo(0.25);
        assertThat(entry).hasBinaryContent(sound);
      }
    }
  }

  @Test
  void firstUsesMayRace() throws IOException {
    Path file = write(0.25);
    assertThat(IntStream.range(0, 16).parallel().mapToDouble(i -> weightIn(file)).toArray())
        .containsOnly(0.25);
    assertThat(entries()).hasSize(1);
  }

  @Test
  void aFolderThatCannotBeMadeCostsOnlyTime() throws IOException {
    Files.writeString(cache(), "a file in the way");
    assertThat(weightIn(write(0.25))).isEqualTo(0.25);
  }

  @Test
  void warningsAreKeptAndTheEntriesOfDeletedFilesAreNot() throws IOException {
    Path cut = write("cut.ttl", "[] sq:from :a ; sq:to :b ; sq:weight 1");
    weightIn(cut);
    assertThat(((CompiledRules) new RuleCache(cache()).read(cut)).warnings()).contains("cut short");
    Path other = Files.writeString(cache().resolve("mine.rules"), "not an entry");
    Files.delete(cut);
    weightIn(write(0.25));
    assertThat(entries()).hasSize(2).contains(other);
  }
}
