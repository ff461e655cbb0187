package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.specqp.oracle.Queries.BIND;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.rows;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.tdb2.DatabaseMgr;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Rule;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.Wish;
import org.specqp.oracle.World;
import org.specqp.oracle.Writes;

/** Words, boosts, required patterns and rarity together, against the oracle. */
class RandomWordsTest {
  private static final List<Map.Entry<String, Predicate<Node>>> GRAPHS =
      List.of(
          Map.entry("{ %s }", Quad::isDefaultGraph),
          Map.entry("FROM :g1 { %s }", Syntax.iri("g1")::equals),
          Map.entry("FROM :g1 FROM :g2 { %s }", graph -> !Quad.isDefaultGraph(graph)),
          Map.entry(
              "{ GRAPH <urn:x-arq:UnionGraph> { %s } }", graph -> !Quad.isDefaultGraph(graph)));

  @Tag("slow")
  @Property(seed = "213", tries = 40)
  void soDoManyMoreWorlds(@ForAll Random random) {
    everyStoreAndModeAgreesWithTheOracle(random);
  }

  @Property(seed = "211", tries = 4)
  void everyStoreAndModeAgreesWithTheOracle(@ForAll Random random) {
    Generator generator = Generator.withWords(random);
    World world = generator.world(Generator.GRAPHS);
    Backend backend = generator.pick(List.of(Backend.values()));
    Settings settings = world.scoring().settings().withWords(!generator.oneIn(4));
    DatasetGraph dataset = backend.open(world.quads(), Rule.turtle(world.rules()), settings);
    for (int left = 8; left > 0; left--) {
      assertAgrees(dataset, world, generator, random);
    }
  }

  @Tag("slow")
  @Property(seed = "212", tries = 2)
  void theWordIndexFollowsWritesAbortsRestartsAndCompactions(@ForAll Random random)
      throws IOException {
    Path scratch = Files.createTempDirectory("words");
    Path folder = scratch.resolve("db");
    try {
      Generator generator = Generator.withWords(random);
      World start = generator.world(Generator.GRAPHS);
      String rules = Rule.turtle(start.rules());
      Settings settings = start.scoring().settings();
      DatasetGraph data = Datasets.wrap(Datasets.stock(folder), rules, settings.withWords(true));
      Datasets.add(data, start.quads());
      for (int step = 0; step < 12; step++) {
        Consumer<DatasetGraph> write =
            new Writes(generator, scratch, false).next(Datasets.quads(data));
        data.begin(TxnType.WRITE);
        write.accept(data);
        if (generator.oneIn(3)) {
          data.abort();
        } else {
          data.commit();
        }
        data.end();
        if (step == 8) {
          DatabaseMgr.compact(Datasets.stock(folder), true);
          Datasets.awaitIndex(data);
        } else if (step % 5 == 4) {
          Datasets.release(folder);
          data = Datasets.wrap(Datasets.stock(folder), rules, settings);
        }
        World now = new World(Datasets.quads(data), start.rules(), start.scoring());
        assertAgrees(data, now, generator, random);
        assertAgrees(data, now, generator, random);
        assertThat(Queries.explain(data, Queries.top("?s :p0 'image'^^sq:words", 1)).toString())
            .contains("words by index");
      }
    } finally {
      Datasets.release(folder);
      PathUtils.deleteDirectory(scratch);
    }
  }

  private static void assertAgrees(
      DatasetGraph dataset, World world, Generator generator, Random random) {
    List<Wish> wishes = generator.wishes();
    Options options = Options.random(random).withRarity(generator.pick(List.of(0.0, 0.25, 3.0)));
    Map.Entry<String, Predicate<Node>> graph = generator.pick(GRAPHS);
    Ranking expected = new Oracle(world, graph.getValue(), options).rankWishes(wishes);
    int k = generator.pick(List.of(1, 3, 10, 1000));
    String where = graph.getKey().formatted(Wish.text(wishes) + BIND + "BIND(sq:why() AS ?why)");
    String query = "SELECT * " + where + " ORDER BY DESC(?score) LIMIT " + k;
    for (Mode mode : Mode.values()) {
      describing(
          () -> query + " " + mode + options + "\n" + world,
          () -> {
            List<Binding> rows = rows(dataset, query, options.context(mode));
            if (mode == Mode.EXACT || mode == Mode.TRINIT) {
              expected.assertPage(rows, 0, k);
            } else {
              expected.assertApproximation(rows);
            }
            rows.forEach(row -> assertWhyAddsUp(row, options));
          });
    }
  }

  /** Each contribution follows from the boost, the fits, the rules and the triples shown. */
  private static void assertWhyAddsUp(Binding row, Options options) {
    JsonElement why = JsonParser.parseString(row.get("why").getLiteralLexicalForm());
    double sum = 0;
    for (JsonObject pattern : all(why.getAsJsonObject(), "patterns")) {
      if (pattern.has("dropped")) {
        assertThat(pattern.has("required")).isFalse();
        continue;
      }
      double gives = pattern.has("boost") ? number(pattern, "boost") : 1;
      for (JsonObject fitting : all(pattern, "words")) {
        gives *= number(fitting, "fit");
      }
      for (JsonObject rule : all(pattern, "rules")) {
        gives *= number(rule, "weight");
      }
      double mean =
          all(pattern, "triples").stream()
              .mapToDouble(
                  triple ->
                      options.normalize() && number(triple, "rawScore") > 0
                          ? number(triple, "rawScore") / number(triple, "bestScore")
                          : number(triple, "rawScore"))
              .average()
              .orElse(1);
      gives *= 1 - options.scoreShare() + options.scoreShare() * mean;
      assertThat(number(pattern, "contribution")).as("%s", why).isCloseTo(gives, within(1e-9));
      sum += gives;
    }
    assertThat(sum).isCloseTo(Ranking.score(row), within(1e-9));
  }

  private static List<JsonObject> all(JsonObject parent, String key) {
    return parent.has(key)
        ? parent.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList()
        : List.of();
  }

  private static double number(JsonObject parent, String key) {
    return parent.get(key).getAsDouble();
  }
}
