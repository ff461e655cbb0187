package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.specqp.cli.Run.specqp;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The freebase workload's scores are in-links, so they can be had without its annotations. */
@Tag("ci")
class InlinksWorkloadTest {
  private static final Path FREEBASE = Run.ROOT.resolve("../shared/workloads/freebase");
  private static final double TOLERANCE = 1e-6;

  private record Row(String answer, double score) {}

  @Test
  void freebaseWithoutAnnotationsGivesTheExpectedResults(@TempDir Path folder) throws IOException {
    Path plain = folder.resolve("plain.ttl");
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(FREEBASE.resolve("data.ttl.gz")))) {
      Files.writeString(
          plain, new String(in.readAllBytes(), UTF_8).replaceAll("\\{\\|.*?\\|}", ""));
    }
    Path database = folder.resolve("db");
    Run load = specqp("load", "--loc", database, "--subject-score", "sq:inlinks", plain);
    assertThat(load.succeeds().out()).contains(" 0 scored by an annotation");

    List<Path> queries;
    try (Stream<Path> files = Files.list(FREEBASE.resolve("queries"))) {
      queries = files.filter(file -> file.toString().endsWith(".rq")).sorted().toList();
    }
    assertThat(queries).hasSize(56);
    Path rules = FREEBASE.resolve("rules.ttl");
    for (Path query : queries) {
      Run run = specqp("query", "--loc", database, "--rules", rules, "--results=tsv", query);
      String expected = Files.readString(Path.of(query.toString().replaceAll("rq$", "tsv")));
      assertSameTop(query, rows(run.succeeds().out()), rows(expected));
    }
  }

  private static void assertSameTop(Path query, List<Row> actual, List<Row> expected) {
    assertThat(actual).as("%s", query).hasSameSizeAs(expected);
    List<String> answers = actual.stream().map(Row::answer).toList();
    assertThat(answers).as("%s", query).doesNotHaveDuplicates();
    for (int rank = 0; rank < expected.size(); rank++) {
      Row row = expected.get(rank);
      assertThat(actual.get(rank).score())
          .as("%s", query)
          .isCloseTo(row.score(), within(TOLERANCE));
      if (row.score() > expected.get(expected.size() - 1).score() + TOLERANCE) {
        assertThat(answers).as("%s", query).contains(row.answer());
      }
    }
  }

  private static List<Row> rows(String tsv) {
    return tsv.lines().skip(1).map(InlinksWorkloadTest::row).toList();
  }

  private static Row row(String line) {
    int last = line.lastIndexOf('\t');
    String score = line.substring(last + 1).replaceAll("\"|\\^\\^.*", "");
    return new Row(line.substring(0, last), Double.parseDouble(score));
  }
}
