package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.specqp.BadInputException;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.LaterTweets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "luck",
    description = "Tries rules mined from tweets on tweets that were not mined.")
final class LuckCommand implements Callable<Integer> {
  private static final int TAGS = 200;
  private static final int RULES_PER_TAG = 5;

  /** More than a workload of 18M has. */
  private static final String SKIPPED = "3000000";

  private static final Pattern RULE =
      Pattern.compile("\\[] sq:from \\(_:s (.+?)\\) ; sq:to \\(_:s (.+?)\\) ; sq:weight (\\S+) .*");

  @Parameters(paramLabel = "RULES", description = "A file as the default mining writes it.")
  Path rules;

  @Option(names = "--seed", defaultValue = "1", description = "That of the workload.")
  long seed;

  @Option(names = "--skip", defaultValue = SKIPPED, description = "At least the workload's tweets.")
  long skipped;

  @Option(names = "--tweets", defaultValue = "1500000", description = "How many to try them on.")
  int tweets;

  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    LaterTweets later = new LaterTweets(seed, skipped, tweets);
    Map<String, Integer> wanted = new HashMap<>();
    later.commonestTags(TAGS).forEach(tag -> wanted.put(tag, RULES_PER_TAG));
    int count = 0;
    double chance = 0;
    double weights = 0;
    double right = 0;
    // The file has each pattern's heaviest rules first.
    try (BufferedReader lines = Files.newBufferedReader(rules)) {
      for (String line; (line = lines.readLine()) != null; ) {
        Matcher rule = RULE.matcher(line);
        if (rule.matches() && wanted.getOrDefault(rule.group(1), 0) > 0) {
          wanted.merge(rule.group(1), -1, Integer::sum);
          String substitute = rule.group(2).replaceFirst("\"(\\d+)\".*", "$1");
          double precision = later.precision(rule.group(1), substitute);
          count++;
          chance += precision <= 2 * later.share(rule.group(1)) ? 1 : 0;
          weights += Double.parseDouble(rule.group(3));
          right += precision;
        }
      }
    }
    if (count == 0) {
      throw new BadInputException(rules + " has no mined rule for a common tag of tweets");
    }
    Table table = new Table("Rules", "At most twice the base rate", "Mean weight", "Right");
    table.add(count, fixed(chance / count, 3), fixed(weights / count, 3), fixed(right / count, 3));
    output.print(table.markdown());
    return 0;
  }
}
