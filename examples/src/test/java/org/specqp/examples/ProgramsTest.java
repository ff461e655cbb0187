package org.specqp.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Runs each program, and compares what it prints with scores worked out from the test data. */
class ProgramsTest {
  private static final String[] NO_ARGUMENTS = {};

  private static String printedBy(Executable program) throws Throwable {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      program.execute();
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8);
  }

  private static void assertTopSingers(String table) {
    List<String> rows = table.lines().filter(line -> line.startsWith("|")).skip(1).toList();
    assertThat(rows).hasSize(5);
    assertThat(rows.get(0)).contains("cy", "3.375");
    assertThat(rows.subList(1, 3)).allMatch(row -> row.matches(".*(ada|di)\\b.*2\\.75.*"));
    assertThat(rows.get(3)).contains("ed", "2.25");
    assertThat(rows.get(4)).contains("bo", "1.083");
  }

  @Test
  void topAnswers() throws Throwable {
    assertTopSingers(printedBy(() -> TopAnswers.main(NO_ARGUMENTS)));
  }

  @Test
  void throughConnectionOnANewDatabaseAndOnTheSameAgain(@TempDir Path folder) throws Throwable {
    String[] location = {folder.resolve("db").toString()};
    for (int run = 0; run < 2; run++) {
      assertTopSingers(printedBy(() -> ThroughConnection.main(location)));
      TDBInternal.expel(DatabaseMgr.connectDatasetGraph(location[0]));
    }
  }

  @Test
  void explanations() throws Throwable {
    assertThat(printedBy(() -> Explanations.main(NO_ARGUMENTS)))
        .containsSubsequence(
            "http://example.org/cy scores 3.375",
            "0.875 as <http://example.org/singer>, relaxed to <http://example.org/vocalist>",
            "0.75 as <http://example.org/lyricist>",
            "1.0 as <http://example.org/guitarist>",
            "0.75 as <http://example.org/pianist>",
            " scores 2.75",
            "exact");
  }

  @Test
  void liveUpdates() throws Throwable {
    assertThat(printedBy(() -> LiveUpdates.main(NO_ARGUMENTS)))
        .containsSubsequence(
            "At first: ada 1.0",
            "With a better singer: bo 1.0",
            "With no singer, but a rule: cy 0.8",
            "Refused: ",
            "http://example.org/di",
            "After the refused write: cy 0.8");
  }

  @Test
  void minedRules(@TempDir Path folder) throws Throwable {
    Path rules = folder.resolve("rules.ttl");
    assertThat(printedBy(() -> MinedRules.main(new String[] {rules.toString()}))).contains("gus");
    assertThat(rules)
        .content(UTF_8)
        .containsPattern(":guitarist\\) ; sq:to .*:singer\\) ; sq:weight 0.75 . # 3 of 4 subjects");
  }
}
