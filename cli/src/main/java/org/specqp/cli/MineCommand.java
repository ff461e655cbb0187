package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.RuleMiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code specqp mine}: rules go to standard output, and progress to standard error. */
@Command(
    name = "mine",
    description = "Derive rules from the data, and print them as Turtle.",
    sortOptions = false)
final class MineCommand implements Runnable {
  private static final String COMBINED = "combined";

  private final Terminal terminal;

  @Mixin SourceFlags source;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = {
        "combined (default): the best rules, of every kind.",
        "cooccurrence: objects that share subjects.",
        "overlap: predicates that link the same pairs.",
        "hierarchy: broader and equivalent terms."
      })
  String method = COMBINED;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Rules to keep for each term. Default: 20 for combined, else 10.")
  @Nullable Integer top;

  @Option(
      names = "--min-weight",
      paramLabel = "W",
      description = "Leave out lighter rules. Default: 0.002 for combined, else 0.05.")
  @Nullable Double minWeight;

  @Option(
      names = "--min-support",
      paramLabel = "N",
      description = "Leave out rules with less evidence. Default: 2, or 0 for hierarchy.")
  @Nullable Long minSupport;

  @Option(
      names = "--max-share",
      paramLabel = "S",
      description =
          "For cooccurrence, leave out targets that a larger share of the subjects has."
              + " Default: 0.8.")
  @Nullable Double maxShare;

  @Option(
      names = "--predicate",
      paramLabel = "IRI",
      description = "Mine only this predicate; for hierarchy, follow only this one. Repeatable.")
  List<String> predicates = new ArrayList<>();

  MineCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    if (source.format.auto) {
      throw new UsageException(
          "mine only prints rules; to save them, give --auto to load or index");
    }
    RuleMiner miner = configured().withProgress(terminal::progress);
    try (SourceFlags.Source opened = source.open(terminal, DatasetGraphFactory::create)) {
      String[] iris =
          predicates.stream()
              .map(text -> opened.iris().expand("--predicate", text))
              .toArray(String[]::new);
      long rules =
          miner
              .withPredicates(iris)
              .mine(
                  DatasetFactory.wrap(opened.data()),
                  new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8)));
      if (rules == 0) {
        terminal.warn(
            "no rule was found; try another --method, a lower --min-support or --min-weight, or"
                + " for cooccurrence a higher --max-share");
      } else if (method.equalsIgnoreCase(COMBINED)) {
        terminal.progress(
            "Query with --rules FILE --score-share 0.01, which puts the closest matches first.");
        terminal.progress("Add --max-dropped 1 to allow answers that miss a pattern.");
        terminal.progress("Or let 'specqp index --auto' save rules and settings in the database.");
      }
    }
  }

  private RuleMiner configured() {
    RuleMiner miner =
        switch (method.toLowerCase(Locale.ROOT)) {
          case COMBINED -> RuleMiner.combined();
          case "cooccurrence" -> RuleMiner.cooccurrence();
          case "overlap" -> RuleMiner.overlap();
          case "hierarchy" -> RuleMiner.hierarchy();
          default ->
              throw new UsageException(
                  "--method must be combined, cooccurrence, overlap or hierarchy, not " + method);
        };
    try {
      miner = top == null ? miner : miner.withTop(top);
      miner = minWeight == null ? miner : miner.withMinWeight(minWeight);
      miner = minSupport == null ? miner : miner.withMinSupport(minSupport);
      return maxShare == null ? miner : miner.withMaxShare(maxShare);
    } catch (BadInputException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
  }
}
