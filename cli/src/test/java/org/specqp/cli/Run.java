package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The outcome of a command line that ran in this process. */
record Run(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("specqp.root"));
  static final Path MUSICIANS = ROOT.resolve("testdata/musicians.ttl");
  static final Path RULES = ROOT.resolve("testdata/rules.ttl");
  static final Path SINGERS = ROOT.resolve("testdata/singers.rq");

  /** Runs a command line; paths and numbers may stand for their text. */
  static Run specqp(Object... args) {
    return piped("", args);
  }

  static Run piped(String input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    int status =
        Main.run(terminal, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns CSV rows of a name and a score as "cy=3.375 ada=2.750", ties in order of name. */
  String ranking() {
    List<String[]> rows = succeeds().out.lines().skip(1).map(row -> row.split(",")).toList();
    Comparator<String[]> bestFirst = Comparator.comparing(row -> -Double.parseDouble(row[1]));
    assertThat(rows).isSortedAccordingTo(bestFirst);
    return rows.stream()
        .sorted(bestFirst.thenComparing(row -> row[0]))
        .map(row -> String.format(Locale.ROOT, "%s=%.3f", row[0], Double.parseDouble(row[1])))
        .collect(Collectors.joining(" "))
        .replace("http://example.org/", "");
  }

  Run succeeds() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts the status, and a message with these parts and no stack trace. */
  Run fails(int expectedStatus, String... parts) {
    assertThat(err).contains("error: ").contains(parts).doesNotContain("\tat ", "Exception");
    assertThat(status).as(err).isEqualTo(expectedStatus);
    return this;
  }
}
