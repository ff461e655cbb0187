package org.specqp.tools.mine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.mine.source.Memory;
import org.specqp.tools.mine.source.Method;
import org.specqp.tools.mine.source.Thresholds;

/** Plants regularities in data, leaves a fact out, and asks for it. */
class CombinedTest {
  private static final String PREFIXES =
      """
      PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
      PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
      """;

  @TempDir Path folder;

  private static DatasetGraph data(CharSequence turtle) {
    return RDFParser.fromString(PREFIXES + turtle, Lang.TURTLE).toDatasetGraph();
  }

  private static String repeat(int times, IntFunction<String> statement) {
    return IntStream.range(0, times)
        .mapToObj(statement)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String mine(DatasetGraph data, long mostTriples, String... predicates) {
    StringWriter out = new StringWriter();
    new Mining(
            Method.COMBINED, Thresholds.defaults(Method.COMBINED), List.of(predicates), line -> {})
        .run(data, ScoreSettings.DEFAULTS, new Memory(4, 3, 3000, mostTriples), out);
    return out.toString();
  }

  /** Returns the values of {@code ?x}, best first, with their scores. */
  private Map<String, Double> ask(String turtle, String patterns) throws IOException {
    DatasetGraph data = data(turtle);
    Path rules = Files.writeString(folder.resolve("rules.ttl"), mine(data, Integer.MAX_VALUE));
    DatasetGraph ranked =
        SpecQP.wrap(data, Settings.defaults().withRules(rules).withScoreShare(0.01));
    Map<String, Double> answers = new LinkedHashMap<>();
    String query =
        PREFIXES + "SELECT * { " + patterns + " BIND(sq:score() AS ?score) } ORDER BY DESC(?score)";
    try (QueryExec execution = QueryExec.dataset(ranked).query(query).build()) {
      execution
          .select()
          .forEachRemaining(
              row ->
                  answers.put(
                      row.get("x").toString().replace("http://example.org/", ""),
                      ((Number) row.get("score").getLiteralValue()).doubleValue()));
    }
    return answers;
  }

  @Test
  void anInverseIsWeighedByHowOftenItIsRight() throws IOException {
    String data =
        repeat(
                400,
                i ->
                    ":b%d :by :a%d .".formatted(i, i)
                        + (i % 4 == 0 ? "" : " :a%d :wrote :b%d .".formatted(i, i)))
            + repeat(
                400,
                i ->
                    i % 4 != 0
                        ? ""
                        : ":a%d :wrote :c%d . :z%d :wrote :b%d .".formatted(i, i, i, i));
    assertThat(ask(data, ":a0 :wrote ?x").get("b0")).isCloseTo(0.75, within(0.02));
  }

  @Test
  void chainsOfTwoAndThreeStepsAreFound() throws IOException {
    String data =
        repeat(
            50,
            i ->
                ":a%d :p :b%d . :c%d :q :b%d . :c%d :r :d%d .".formatted(i, i, i, i, i, i)
                    + (i == 0
                        ? ""
                        : i % 2 == 0
                            ? ":a%d :two :c%d .".formatted(i, i)
                            : ":a%d :three :d%d .".formatted(i, i)));
    assertThat(ask(data, ":a0 :two ?x")).containsOnlyKeys("c0");
    assertThat(ask(data, "?x :three :d0")).containsOnlyKeys("a0");
  }

  @Test
  void aTripleIsNoEvidenceForItself() {
    assertThat(mine(data(repeat(50, i -> ":a%d :p :b%d .".formatted(i, i))), 100))
        .doesNotContain("sq:from");
  }

  @Test
  void aListStandsInAcrossPredicatesAndDirections() throws IOException {
    String data =
        repeat(
            10,
            i ->
                ":lang :directed :film%d .".formatted(i)
                    + (i == 0 ? "" : ":film%d :genre :noir .".formatted(i)));
    assertThat(ask(data, "?x :genre :noir").get("film0")).isCloseTo(8 / 12.0, within(0.2));
  }

  @Test
  void aConditionOutweighsTheUsualValueWhichServesWithoutOne() throws IOException {
    String data =
        repeat(60, i -> ":p%d :speaks :english .".formatted(i))
            + repeat(20, i -> ":q%d :livesIn :town ; :speaks :french .".formatted(i))
            + ":ada :livesIn :town .";
    assertThat(ask(data, ":ada :speaks ?x").keySet()).containsExactly("french", "english");
    assertThat(ask(data, ":stranger :speaks ?x").keySet()).containsExactly("english", "french");
  }

  @Test
  void nearValuesAreScaledFromTheData() throws IOException {
    String data =
        repeat(
            100,
            i ->
                ":f%d :year %d ; :out \"%s\"^^xsd:date ; :flag %d ."
                    .formatted(i, 1900 + i, LocalDate.of(2000, 1, 1).plusDays(2L * i), i % 2));
    assertThat(ask(data, "?x :year 1950").get("f55")).isCloseTo(0.49, within(0.01));
    assertThat(ask(data, "?x :out \"2000-01-01\"^^xsd:date").get("f5"))
        .isCloseTo(0.49, within(0.01));
    assertThat(mine(data(data), 1000)).doesNotContain("sq:near :flag");
  }

  @Test
  void noSubstitutePassesTheLowestExactMatch() throws IOException {
    String data =
        repeat(450, i -> ":b%d :by :ada ; :tag :x, :y ; :pages %d .".formatted(i, 10 * i))
            + repeat(450, i -> ":ada :wrote :b%d .".formatted(i))
            + ":low :by :ada {| sq:score 0 |} ; :tag :x {| sq:score 0 |} ;"
            + " :pages 501 {| sq:score 0 |} . :ada :wrote :other . :other :tag :y .";
    for (String pattern : List.of("?x :by :ada", "?x :tag :x", "?x :pages 501")) {
      Map<String, Double> answers = ask(data, pattern);
      assertThat(answers.get(pattern.contains("pages") ? "b50" : "other"))
          .as(pattern)
          .isBetween(0.95, answers.get("low") - 0.001);
    }
  }

  @Test
  void aSmallOverlapCountsOnlyWhereChanceCannotExplainIt() {
    Random random = new Random(3);
    String rules =
        mine(
            data(
                repeat(
                        6000,
                        i ->
                            ":t%d :tag :rare%d, :rare%d%s%s ."
                                .formatted(
                                    i,
                                    random.nextInt(3000),
                                    random.nextInt(3000),
                                    random.nextInt(100) < (i < 200 ? 30 : 3) ? ", :common" : "",
                                    i < 200 ? ", :related" : ""))
                    + ":t1 :tag :a, :b . :t2 :tag :a, :b . :t3 :tag :a, :b . :t4 :tag :b ."),
            100_000);
    assertThat(weight(rules, "(_:s :tag :common) ; sq:to (_:s :tag :related)"))
        .isCloseTo(0.3, within(0.08));
    assertThat(rules.lines().filter(line -> line.contains(":common) ; sq:to (_:s :tag :rare")))
        .isNotEmpty()
        .allMatch(line -> weight(line, ")") < 0.15);
    assertThat(weight(rules, "(_:s :tag :a) ; sq:to (_:s :tag :b)")).isGreaterThan(0.3);
  }

  @Test
  void narrowerTermsCountInFull() throws IOException {
    String data =
        """
        :astronomer rdfs:subClassOf :physicist ; :opposite :cook . :physicist rdfs:subClassOf :scientist .
        :cook rdfs:subClassOf :worker . :stargazer owl:equivalentClass :astronomer .
        :galileo a :astronomer ; :mother :giulia ; :bornIn :pisa ; owl:sameAs :galilei . :tycho a :stargazer .
        :mother rdfs:subPropertyOf :parent . :italy skos:narrower :pisa .
        """;
    assertThat(ask(data, "?x a :scientist")).isEqualTo(Map.of("galileo", 1.0, "tycho", 1.0));
    assertThat(ask(data, "?x :parent :giulia ; :bornIn :italy")).isEqualTo(Map.of("galileo", 2.0));
    assertThat(ask(data, "?x :opposite :worker")).isEmpty();
    assertThat(mine(data(":a rdfs:subClassOf :b . :x a :a, :b ."), 100)).doesNotContain("narrower");
  }

  @Test
  void aWordForEachTermClassifiesNothing() {
    String rules =
        mine(
            data(
                repeat(
                        1500,
                        i ->
                            ":t%d rdfs:subClassOf :t%d . :w%d :sense :t%d ."
                                .formatted(i + 1, i / 2, i, i))
                    + ":x :about :t5 ."),
            10_000);
    assertThat(rules.lines().filter(line -> line.endsWith("narrower or equivalent")))
        .hasSize(2)
        .allMatch(line -> line.contains(":about"));
  }

  @Test
  void aSampleOfTheSubjectsGivesTheSameWeights() {
    DatasetGraph data =
        data(
            repeat(
                4000,
                i ->
                    ":b%d :by :a%d ; :tag :one%s . :a%d :wrote :b%d ."
                        .formatted(i, i, i % 4 == 0 ? "" : ", :two", i, i)));
    String rules = mine(data, 4000);
    assertThat(weight(rules, "(_:s :wrote _:o) ; sq:to (_:o :by _:s)")).isGreaterThan(0.95);
    assertThat(weight(rules, "(_:s :tag :two) ; sq:to (_:s :tag :one)"))
        .isCloseTo(0.75, within(0.06));
  }

  private static double weight(String rules, String sides) {
    return Double.parseDouble(StringUtils.substringBetween(rules, sides + " ; sq:weight ", " "));
  }

  @Test
  void theCountsBesideARuleAreTrueAndEveryRunGivesTheSameFile() {
    Pattern listRule =
        Pattern.compile(
            "\\[] sq:from \\((.*)\\) ; sq:to \\((.+)\\) ; sq:weight (\\S+) .*# (\\d+) of (\\d+)");
    int checked = 0;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      DatasetGraph data =
          data(
              repeat(
                  150,
                  i ->
                      "%s :p%d :n%d ."
                          .formatted(
                              i % 9 == 0 ? "_:b" : ":n" + random.nextInt(15),
                              random.nextInt(3),
                              random.nextInt(15))));
      String rules = mine(data, 1000);
      assertThat(mine(data, 1000)).isEqualTo(rules);
      for (Matcher rule : rules.lines().map(listRule::matcher).filter(Matcher::matches).toList()) {
        Set<Node> substitute = members(data, rule.group(2));
        assertThat(substitute).as(rule.group()).hasSize(Integer.parseInt(rule.group(5)));
        substitute.retainAll(members(data, rule.group(1)));
        assertThat(substitute).as(rule.group()).hasSize(Integer.parseInt(rule.group(4)));
        assertThat(Double.parseDouble(rule.group(3))).isStrictlyBetween(0.0, 1.0);
        checked++;
      }
      assertThat(
              mine(data, 1000, "http://example.org/p1")
                  .lines()
                  .filter(line -> line.startsWith("[]")))
          .isNotEmpty()
          .allMatch(line -> line.matches("\\[] sq:from \\(\\S+ :p1 .*"));
    }
    assertThat(checked).isGreaterThan(100);
  }

  private static Set<Node> members(DatasetGraph data, String pattern) {
    List<Node> terms =
        Stream.of(pattern.split(" "))
            .map(
                name ->
                    name.startsWith("_")
                        ? Node.ANY
                        : NodeFactory.createURI("http://example.org/" + name.substring(1)))
            .toList();
    return data.getDefaultGraph()
        .find(terms.get(0), terms.get(1), terms.get(2))
        .mapWith(triple -> terms.get(0).equals(Node.ANY) ? triple.getSubject() : triple.getObject())
        .toSet();
  }
}
