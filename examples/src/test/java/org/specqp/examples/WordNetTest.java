package org.specqp.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.Writer;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QuerySolution;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.specqp.Mode;
import org.specqp.RuleMiner;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Converts WordNet, mines it and asks its queries, in memory; .ci/archive runs the script. */
@Tag("ci")
class WordNetTest {
  private static Dataset literal;
  private static Dataset relaxed;
  private static Dataset unpruned;
  private static Dataset closest;

  @BeforeAll
  static void convertAndMine(@TempDir Path folder) throws IOException, URISyntaxException {
    URL nouns = WordNetTest.class.getResource("/net/sf/extjwnl/data/wordnet/wn31/data.noun");
    Path jar = Path.of(((JarURLConnection) nouns.openConnection()).getJarFileURL().toURI());
    Path graph = folder.resolve("data.ttl.gz");
    WordNetGraph.main(new String[] {jar.toString(), graph.toString()});
    Dataset data = RDFDataMgr.loadDataset(graph.toString());

    Path rules = folder.resolve("rules.ttl");
    try (Writer out = Files.newBufferedWriter(rules)) {
      RuleMiner.hierarchy().withMinSupport(20).withMinWeight(0.1).withTop(5).mine(data, out);
    }
    Settings scores = Settings.defaults().withSubjectScore(SQ.INLINKS);
    literal = SpecQP.wrap(data, scores);
    Path mined = folder.resolve("mined.ttl");
    RuleMiner.combined().withPredicates(RDF.type.getURI()).mine(data, mined);
    closest = SpecQP.wrap(data, scores.withRules(mined).withScoreShare(0.01).withMaxDropped(1));
    relaxed = SpecQP.wrap(data, scores.withRules(rules));
    unpruned = SpecQP.wrap(data, scores.withRules(rules).withMode(Mode.TRINIT));
  }

  static List<Path> workload() throws IOException {
    return Examples.queriesIn(Examples.QUERIES.resolve("wordnet"));
  }

  @Test
  void aQuestionWithNoExactAnswerGetsNearOnes() throws IOException {
    Path question = Examples.QUERIES.resolve("polymaths.rq");
    assertThat(Examples.answers(literal, question)).isEmpty();
    assertThat(Examples.answers(relaxed, question))
        .map(answer -> answer.getLiteral("name").getString())
        .startsWith("Leibniz", "Descartes");
  }

  @Test
  void withTheDefaultMiningThoseWhoAreTwoOfTheThreeComeFirst() throws IOException {
    assertThat(Examples.answers(closest, Examples.QUERIES.resolve("polymaths.rq")))
        .hasSize(8)
        .allMatch(answer -> answer.getLiteral("points").getDouble() >= 1.98)
        .map(answer -> answer.getLiteral("name").getString())
        .contains("Thales", "Hypatia", "Leibniz");
  }

  @ParameterizedTest
  @MethodSource("workload")
  void eachQueryHasAnswersAndPruningLosesNone(Path query) throws IOException {
    List<QuerySolution> answers = Examples.answers(relaxed, query);
    List<QuerySolution> expected = Examples.answers(unpruned, query);
    assertThat(answers)
        .isNotEmpty()
        .zipSatisfy(
            expected,
            (answer, other) ->
                assertThat(Examples.score(answer)).isCloseTo(Examples.score(other), within(1e-9)));
  }
}
