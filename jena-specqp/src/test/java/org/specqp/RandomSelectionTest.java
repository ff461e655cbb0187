package org.specqp;

import static org.specqp.oracle.Queries.BIND;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.rows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.oracle.Backend;
import org.specqp.oracle.LongLists;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/**
 * On long lists, where a plain part races the join and entities have many answers, against the
 * oracle.
 */
class RandomSelectionTest {
  private static final Var A = Var.alloc("a");

  @Property(seed = "31", tries = 1)
  void clausesAroundALongJoinChangeNoAnswer(@ForAll Random random) {
    World world =
        LongLists.world(random, new Scoring(List.of(Scoring.SCORE), Scoring.POPULARITY, 1));
    DatasetGraph dataset = world.openOn(Backend.BUILT_INDEX);
    Options options = new Options(1, true, random.nextBoolean() ? 1 : 0.01, random.nextInt(2));
    Oracle oracle = new Oracle(world, options);
    for (List<Triple> patterns : LongLists.queries(random)) {
      Ranking all = oracle.rank(patterns);
      String group = Syntax.patterns(patterns) + BIND;
      for (String part : parts(random)) {
        Set<Node> selected =
            Queries.lines(dataset, "SELECT ?a { " + part + " }").stream()
                .map(Syntax::iri)
                .collect(Collectors.toSet());
        Ranking expected = keep(all, answer -> selected.contains(answer.getKey().get(A)));
        assertPages(
            dataset,
            options,
            "SELECT * { %s FILTER EXISTS { %s } } ORDER BY DESC(?score)".formatted(group, part),
            expected);
      }
      Var number = Var.alloc("n");
      List<Triple> withNumber = new ArrayList<>(patterns);
      withNumber.add(Triple.create(A, Scoring.POPULARITY, number));
      int most = random.nextInt(9);
      assertPages(
          dataset,
          options,
          "SELECT * { %s FILTER(?n <= %d) } ORDER BY DESC(?score)"
              .formatted(Syntax.patterns(withNumber) + BIND, most),
          keep(
              oracle.rank(withNumber),
              answer ->
                  Double.parseDouble(answer.getKey().get(number).getLiteralLexicalForm()) <= most));
      double floor = random.nextDouble() * patterns.size();
      assertPages(
          dataset,
          options,
          "SELECT * { %s FILTER(?score > %s) } ORDER BY DESC(?score)".formatted(group, floor),
          keep(all, answer -> answer.getValue() > floor));
      Map<Map<Var, Node>, Double> best = new HashMap<>();
      Map<Map<Var, Node>, Double> sums = new HashMap<>();
      all.answers()
          .forEach(
              (answer, score) -> {
                best.merge(Map.of(A, answer.get(A)), score, Math::max);
                sums.merge(Map.of(A, answer.get(A)), score, Double::sum);
              });
      String grouped =
          "SELECT ?a (%s(sq:score()) AS ?score) { "
              + Syntax.patterns(patterns)
              + " } GROUP BY ?a ORDER BY DESC(?score)";
      assertPages(dataset, options, grouped.formatted("MAX"), new Ranking(best));
      assertPages(dataset, options, grouped.formatted("SUM"), new Ranking(sums));
    }
  }

  private static List<String> parts(Random random) {
    int low = random.nextInt(40);
    return List.of(
        "?a :cites :s" + random.nextInt(30),
        "?a (:cites|:link) :s" + random.nextInt(30),
        "?a :link/:cites :s" + random.nextInt(9),
        "?a :popularity ?n FILTER(?n >= %d && ?n < %d)".formatted(low, low + 2),
        "?a :link+ :s" + random.nextInt(3000),
        "?a :popularity ?n FILTER(STRENDS(STR(?n), '1'))");
  }

  private static Ranking keep(Ranking all, Predicate<Map.Entry<Map<Var, Node>, Double>> test) {
    return new Ranking(
        all.answers().entrySet().stream()
            .filter(test)
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  private static void assertPages(
      DatasetGraph dataset, Options options, String query, Ranking expected) {
    describing(
        () -> query + " " + options,
        () -> {
          List<Binding> pages =
              new ArrayList<>(rows(dataset, query + " LIMIT 7", options.context(Mode.EXACT)));
          pages.addAll(rows(dataset, query + " OFFSET 7 LIMIT 30", options.context(Mode.EXACT)));
          expected.assertPage(pages, 0, 37);
        });
  }
}
