package org.specqp.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.file.PathUtils;
import org.specqp.BadInputException;
import org.specqp.benchmarks.workload.Tweets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tweets", description = "Generates a workload like the paper's Twitter data.")
final class TweetsCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "SIZE", description = "Tag triples: 5000, 200K or 1.8M.")
  String size;

  @Parameters(index = "1", paramLabel = "FOLDER", description = "A new or empty folder.")
  Path folder;

  @Option(names = "--seed", defaultValue = "1", description = "Decides data, rules and queries.")
  long seed;

  @Override
  public Integer call() throws IOException {
    Matcher parts =
        Pattern.compile("(\\d+(?:\\.\\d+)?)([KM]?)").matcher(size.toUpperCase(Locale.ROOT));
    long triples = 0;
    if (parts.matches()) {
      int zeros = parts.group(2).isEmpty() ? 0 : parts.group(2).equals("K") ? 3 : 6;
      triples = new BigDecimal(parts.group(1)).movePointRight(zeros).longValue();
    }
    if (triples < 1) {
      throw new BadInputException("Give a size such as 5000, 200K or 1.8M, not " + size);
    }
    if (Files.exists(folder) && !PathUtils.isEmptyDirectory(folder)) {
      throw new BadInputException(folder + " is not empty; name a new folder");
    }
    Tweets.write(folder, triples, seed);
    System.err.println("Wrote " + folder);
    return 0;
  }
}
