package org.specqp.tools.mine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.mine.source.Memory;
import org.specqp.tools.mine.source.Method;
import org.specqp.tools.mine.source.Thresholds;

class MiningOracleTest {
  private static final int SEEDS = 40;
  private static final Memory ROOMY = new Memory(8, Long.MAX_VALUE, Long.MAX_VALUE, 0);
  private static final Memory CRAMPED = new Memory(2, 3, 300, 0);

  @ParameterizedTest
  @EnumSource(names = "COMBINED", mode = EnumSource.Mode.EXCLUDE)
  void rulesAreTheNaiveOnesOnEveryStoreAndInAnyMemory(Method method) {
    DatasetGraph tdb = DatabaseMgr.createDatasetGraph();
    int found = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Thresholds thresholds =
          new Thresholds(
              random.nextBoolean() ? 1000 : 1 + random.nextInt(3),
              random.nextInt(3) * 0.25,
              random.nextInt(4),
              1 - random.nextInt(3) * 0.25);
      Set<Triple> triples = new HashSet<>();
      List<Quad> quads = randomQuads(random, triples);
      DatasetGraph memory = DatasetGraphFactory.createTxnMem();
      memory.executeWrite(() -> quads.forEach(memory::add));
      tdb.executeWrite(
          () -> {
            tdb.clear();
            quads.forEach(tdb::add);
          });
      Mining mining = new Mining(method, thresholds, List.of(), line -> {});
      StringWriter fromNodes = new StringWriter();
      StringWriter fromIds = new StringWriter();

      long count = mining.run(memory, ScoreSettings.DEFAULTS, ROOMY, fromNodes);
      mining.run(tdb, ScoreSettings.DEFAULTS, CRAMPED, fromIds);

      assertThat(fromIds.toString()).as("seed %d", seed).isEqualTo(fromNodes.toString());
      List<MinedRule> mined = MinedRule.parse(fromIds.toString());
      assertThat(mined).hasSize((int) count);
      assertHeaviest(mined, NaiveMiner.mine(method, triples, thresholds), thresholds.top(), seed);
      found += mined.size();
    }
    assertThat(found).isGreaterThan(5 * SEEDS);
  }

  private static void assertHeaviest(
      List<MinedRule> mined, List<MinedRule> all, int top, int seed) {
    Map<String, Double> weights =
        all.stream().collect(Collectors.toMap(MinedRule::sides, MinedRule::weight));
    assertThat(mined).extracting(MinedRule::sides).doesNotHaveDuplicates();
    for (MinedRule rule : mined) {
      assertThat(weights.get(rule.sides()))
          .as("seed %d: %s", seed, rule)
          .isCloseTo(rule.weight(), withinPercentage(0.05));
    }
    for (MinedRule rule : all) {
      assertThat(heaviest(mined, rule.from(), weights, Integer.MAX_VALUE))
          .as("seed %d: rules from %s", seed, rule.from())
          .isEqualTo(heaviest(all, rule.from(), weights, top));
    }
  }

  private static List<Double> heaviest(
      List<MinedRule> rules, String from, Map<String, Double> weights, int top) {
    return rules.stream()
        .filter(rule -> rule.from().equals(from))
        .map(rule -> weights.get(rule.sides()))
        .sorted(Comparator.reverseOrder())
        .limit(top)
        .toList();
  }

  /** Returns quads with repeats across graphs, and notes the triples that are not bookkeeping. */
  private static List<Quad> randomQuads(Random random, Set<Triple> facts) {
    List<Node> resources = new ArrayList<>(List.of(NodeFactory.createBlankNode("b")));
    for (int i = random.nextInt(6); i < 9; i++) {
      resources.add(iri("n" + i));
    }
    List<Node> objects = new ArrayList<>(resources);
    objects.add(NodeFactory.createLiteralLang("a \"text\"\n# and more", "en"));
    objects.add(NodeFactory.createLiteralDT("-7", XSDDatatype.XSDinteger));
    List<Node> links = new ArrayList<>(NaiveMiner.UP);
    links.addAll(List.of(NaiveMiner.DOWN, NaiveMiner.BOTH));
    List<Node> predicates = List.of(iri("p"), iri("q"), iri("n8"), RDF.Nodes.type);
    List<Node> bookkeeping = List.of(RDF.Nodes.subject, ScoreSettings.DEFAULTS.properties().get(0));
    List<Node> graphs = List.of(Quad.defaultGraphIRI, iri("g1"), iri("g2"));
    List<Quad> quads = new ArrayList<>();
    for (int i = random.nextInt(160); i > 0; i--) {
      int kind = random.nextInt(16);
      Node predicate = pick(random, kind < 2 ? links : kind < 5 ? bookkeeping : predicates);
      Triple triple = Triple.create(pick(random, resources), predicate, pick(random, objects));
      quads.add(Quad.create(pick(random, graphs), triple));
      if (!bookkeeping.contains(predicate)) {
        facts.add(triple);
      }
    }
    return quads;
  }

  private static Node pick(Random random, List<Node> nodes) {
    return nodes.get(random.nextInt(nodes.size()));
  }

  private static Node iri(String name) {
    return NodeFactory.createURI("http://example.org/" + name);
  }
}
