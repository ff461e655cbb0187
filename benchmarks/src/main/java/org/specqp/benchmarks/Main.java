package org.specqp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import org.apache.jena.riot.RiotException;
import org.apache.jena.sys.JenaSystem;
import org.specqp.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The commands behind {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    description = "Measures Spec-QP. Tables go to stdout; a wrong answer gives exit status 1.",
    scope = CommandLine.ScopeType.INHERIT,
    showDefaultValues = true,
    subcommands = {
      TweetsCommand.class,
      PrepareCommand.class,
      LoadingCommand.class,
      DiskCommand.class,
      SoakCommand.class,
      ServedCommand.class,
      RecommendedCommand.class,
      ReleasesCommand.class,
      ChurnCommand.class,
      CompareCommand.class,
      FormsCommand.class,
      SummaryCommand.class,
      PaperCommand.class,
      WritesCommand.class,
      StartupCommand.class,
      MiningCommand.class,
      LuckCommand.class,
      QualityCommand.class,
      WordsCommand.class,
      WordsLoadingCommand.class,
      FirstRunsCommand.class
    })
public final class Main {
  @CommandLine.Option(
      names = "--help",
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    JenaSystem.init();
    return new CommandLine(new Main())
        .setOut(new PrintWriter(System.out, true, UTF_8))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, Main::seconds)
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (e instanceof BadInputException || e instanceof RiotException) {
                command.getErr().println(e.getMessage());
              } else if (e instanceof IOException) {
                command.getErr().println(e);
              } else {
                throw e;
              }
              return 1;
            });
  }

  private static Duration seconds(String text) {
    if (!text.matches("\\d+\\.?\\d*|\\.\\d+")) {
      throw new CommandLine.TypeConversionException("give seconds, such as 0.5, not " + text);
    }
    return Duration.ofNanos((long) (Double.parseDouble(text) * 1e9));
  }
}
