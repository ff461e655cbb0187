package org.specqp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QuerySolution;
import org.apache.jena.riot.RDFDataMgr;
import org.junit.jupiter.api.Test;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** The queries about the musicians. {@link WordNetTest} runs the others. */
class QueriesTest {
  private final Dataset musicians =
      SpecQP.wrap(
          RDFDataMgr.loadDataset("testdata/musicians.ttl"),
          Settings.defaults().withRules(Path.of("testdata/rules.ttl")));

  private List<QuerySolution> answers(String file) throws IOException {
    return Examples.answers(musicians, Examples.QUERIES.resolve(file));
  }

  private static String scored(QuerySolution answer) {
    return answer.getResource("s").getLocalName() + " " + Examples.score(answer);
  }

  @Test
  void everyQueryHasATest() throws IOException {
    assertThat(Examples.queriesIn(Examples.QUERIES))
        .map(file -> file.getFileName().toString())
        .containsExactly("near-misses.rq", "polymaths.rq", "roles.rq", "why.rq");
  }

  @Test
  void nearMissesLeaveOutTheExactAnswers() throws IOException {
    assertThat(answers("near-misses.rq"))
        .map(QueriesTest::scored)
        .containsExactly("di 1.75", "cy 1.625", "ed 1.25");
  }

  @Test
  void rolesAreCountedButNotScored() throws IOException {
    assertThat(answers("roles.rq"))
        .map(answer -> scored(answer) + " in " + answer.getLiteral("roles").getInt())
        .startsWith("cy 1.0 in 4")
        .containsExactlyInAnyOrder("cy 1.0 in 4", "di 0.75 in 4", "gus 0.75 in 3");
  }

  @Test
  void theReasonsAddUpToTheScore() throws IOException {
    List<QuerySolution> answers = answers("why.rq");
    assertThat(answers).map(Examples::score).containsExactly(3.375, 2.75);
    assertThat(answers).map(QueriesTest::sumOfContributions).containsExactly(3.375, 2.75);
  }

  private static double sumOfContributions(QuerySolution answer) {
    return JSON.parse(answer.getLiteral("why").getLexicalForm())
        .getArray("patterns")
        .mapToDouble(pattern -> pattern.getAsObject().getNumber("contribution").doubleValue())
        .sum();
  }
}
