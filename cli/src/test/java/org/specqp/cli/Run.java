package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;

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
    int status = Main.run(terminal, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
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
