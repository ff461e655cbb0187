package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QuerySolution;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.tdb2.TDB2Factory;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExplanationTest {
  private static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";
  private static final String DATA =
      """
      :ada a :singer {| sq:score 100 |} ; :bornIn :france {| sq:score 5 |} .
      :bo a :vocalist {| sq:score 8 |} ; :bornIn :paris {| sq:score 20 |} .
      :cy a :vocalist {| sq:score 10 |}, :drummer .
      :paris :partOf :france {| sq:score 2 |} . :lyon :partOf :france {| sq:score 4 |} .
      """;
  private static final String RULES =
      """
      [] sq:from :singer ; sq:to :vocalist ; sq:weight 0.8 .
      [] sq:from :singer ; sq:to :drummer ; sq:weight 0.1 .
      [] sq:from (_:s :bornIn _:o) ; sq:to ((_:s :bornIn _:t) (_:t :partOf _:o)) ; sq:weight 0.5 .
      """;

  @TempDir Path folder;

  private Dataset ranked(Dataset base, String data, Mode mode) throws IOException {
    base.executeWrite(() -> RDFParser.fromString(PREFIXES + data, Lang.TURTLE).parse(base));
    Path rules = Files.writeString(folder.resolve("rules.ttl"), PREFIXES + RULES);
    return SpecQP.wrap(base, Settings.defaults().withRules(rules).withMode(mode));
  }

  private static String top(int k, String patterns) {
    return PREFIXES
        + "SELECT * { %s BIND(sq:score() AS ?score) BIND(sq:why() AS ?why) } ORDER BY DESC(?score) LIMIT %d"
            .formatted(patterns, k);
  }

  private static List<JsonObject> objects(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static JsonObject group(Explanation explanation) {
    return objects(JsonParser.parseString(explanation.toJson()).getAsJsonObject(), "groups").get(0);
  }

  @ParameterizedTest
  @EnumSource(
      value = Mode.class,
      names = {"EXACT", "SPECULATIVE", "TRINIT"})
  void whyShowsTheRulesAndTriplesWhoseContributionsAddUp(Mode mode) throws IOException {
    Dataset dataset = ranked(DatasetFactory.create(), DATA, mode);
    String query = top(2, "?x a :singer ; :bornIn :france .");
    QuerySolution bo;
    try (QueryExecution execution = QueryExecution.dataset(dataset).query(query).build()) {
      bo = ResultSetFormatter.toList(execution.execSelect()).get(1);
    }
    assertThat(bo.getLiteral("why").getDatatype()).isEqualTo(RDF.dtRDFJSON);
    List<JsonObject> patterns =
        objects(
            JsonParser.parseString(bo.getLiteral("why").getLexicalForm()).getAsJsonObject(),
            "patterns");
    double vocalist = patterns.get(0).get("contribution").getAsDouble();
    double chain = patterns.get(1).get("contribution").getAsDouble();
    assertThat(vocalist).isCloseTo(0.8 * 8 / 10, within(1e-12));
    assertThat(chain).isCloseTo(0.5 * (1 + 0.5) / 2, within(1e-12));
    assertThat(vocalist + chain).isEqualTo(bo.getLiteral("score").getDouble());
    assertThat(patterns.get(0).get("rawScore").getAsDouble()).isEqualTo(8);
    assertThat(patterns.get(0).get("rules").toString()).contains("singer", "vocalist");
    assertThat(objects(patterns.get(1), "triples"))
        .hasSize(2)
        .allMatch(triple -> triple.toString().contains("paris"));
  }

  @Test
  void itSaysWhetherTheIndexOrAScanServedTheQuery() throws IOException {
    String query = top(1, "?x a :singer .");
    Explanation indexed =
        SpecQP.explain(ranked(TDB2Factory.createDataset(), DATA, Mode.EXACT), query);
    Explanation scanned = SpecQP.explain(ranked(DatasetFactory.create(), DATA, Mode.EXACT), query);
    assertThat(indexed.usedIndex()).isTrue();
    assertThat(indexed.toString()).contains("proved exact", "served by the index");
    assertThat(scanned.usedIndex()).isFalse();
    assertThat(group(scanned).get("source").getAsString()).isEqualTo("scan");
    assertThat(group(scanned).get("actualKthScore").getAsDouble()).isEqualTo(1);
  }

  @Test
  void aRelaxationIsOpenedOnlyWhenItsWeightIsReached() throws IOException {
    Dataset dataset = ranked(DatasetFactory.create(), DATA, Mode.EXACT);
    JsonObject pattern =
        objects(group(SpecQP.explain(dataset, top(2, "?x a :singer ."))), "patterns").get(0);
    assertThat(objects(pattern, "relaxations"))
        .map(relaxation -> relaxation.get("opened").getAsBoolean())
        .containsExactly(true, false);
  }

  @Test
  void aPlanThatPrunesIsNotCalledExact() throws IOException {
    StringBuilder data = new StringBuilder(DATA);
    for (int i = 0; i < 50; i++) {
      data.append(":s").append(i).append(" a :singer {| sq:score 100 |} .\n");
    }
    Explanation paper =
        SpecQP.explain(
            ranked(DatasetFactory.create(), data.toString(), Mode.PAPER), top(3, "?x a :singer ."));
    assertThat(paper.isExact()).isFalse();
    assertThat(objects(objects(group(paper), "patterns").get(0), "relaxations"))
        .map(relaxation -> relaxation.get("status").getAsString())
        .containsExactly("pruned", "pruned");
  }

  @Test
  void anEmptyResultNamesTheSmallestSetOfPatternsToBlame() throws IOException {
    Dataset dataset = ranked(DatasetFactory.create(), DATA, Mode.EXACT);
    JsonObject group =
        group(SpecQP.explain(dataset, top(5, "?x a :singer, :drummer ; :bornIn ?place .")));
    assertThat(group.getAsJsonArray("emptyPatterns")).hasSize(2);
    assertThat(group.get("emptyPatterns").toString())
        .contains("drummer", "bornIn")
        .doesNotContain("singer");
  }
}
