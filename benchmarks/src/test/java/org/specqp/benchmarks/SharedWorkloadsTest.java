package org.specqp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.Mode;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;

@Tag("ci")
class SharedWorkloadsTest {
  private static final Path WORKLOADS =
      Path.of(System.getProperty("specqp.root"), "..", "shared", "workloads");

  @ParameterizedTest
  @CsvSource({"books, 32", "freebase, 56", "proteins, 32"})
  void exactAndTrinitAreRightAndSpeculativeIsPrecise(String name, int queries, @TempDir Path work)
      throws IOException {
    Workload workload = Workload.read(WORKLOADS.resolve(name));
    assertThat(workload.questions()).hasSize(queries);
    long memory = Runtime.getRuntime().maxMemory() * 2 / 3;
    SoftAssertions softly = new SoftAssertions();
    try (Workspace workspace = new Workspace(workload, work);
        SpecQpEngine engine = workspace.specQp(workload.settings().withMaxMemory(memory))) {
      double precision = 0;
      for (Question question : workload.questions()) {
        Expected expected = Expected.read(workload.file(question, "tsv"), question, 20);
        for (Mode mode : List.of(Mode.EXACT, Mode.TRINIT)) {
          softly
              .assertThatCode(
                  () ->
                      assertThat(expected.mistake(rows(engine, question, 20, mode), 20, 0))
                          .isEmpty())
              .as("%s, %s", question.name(), mode)
              .doesNotThrowAnyException();
        }
        List<Answer> rows = rows(engine, question, 10, Mode.SPECULATIVE);
        softly.assertThat(rows).as(question.name()).hasSameSizeAs(expected.top(10));
        precision +=
            expected.mistake(rows, 10, 0).isEmpty()
                ? 1
                : expected.precision(workspace.duckDb().trueScores(question, rows), 10);
      }
      softly.assertThat(precision / queries).as("precision").isGreaterThanOrEqualTo(0.95);
    }
    softly.assertAll();
  }

  private static List<Answer> rows(SpecQpEngine engine, Question question, int k, Mode mode) {
    return engine.execution(question, k, mode).run(Execution.UNLIMITED).get();
  }
}
