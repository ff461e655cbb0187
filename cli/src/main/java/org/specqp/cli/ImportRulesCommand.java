package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.specqp.host.ForeignRules;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code specqp import-rules}: rules go to standard output, and the counts to standard error. */
@Command(
    name = "import-rules",
    description = "Print SSSOM mappings, or the rules of AMIE or AnyBURL, as Turtle.",
    sortOptions = false)
final class ImportRulesCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "FILE",
      description = "Its content tells the format. It may be compressed.")
  Path file;

  @Mixin BaseFlag base;

  @Option(
      names = "--min-weight",
      paramLabel = "W",
      description = "Leave out lighter rules. Default: 0.")
  double minWeight;

  ImportRulesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    if (!(minWeight >= 0 && minWeight <= 1)) {
      throw new UsageException("--min-weight must be a number from 0 to 1, not " + minWeight);
    }
    Writer out = new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8));
    if (ForeignRules.convert(file, base.iri(), minWeight, out, terminal::progress) == 0) {
      terminal.warn(file + " gave no rule");
    }
  }
}
