package org.specqp.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "summary", description = "Makes one table and chart from several runs of compare.")
final class SummaryCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "compare.tsv files; where they overlap, the later one counts.")
  List<Path> files;

  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    List<Measurement> measurements = new ArrayList<>();
    for (Path file : files) {
      measurements.addAll(Measurement.read(file));
    }
    new Comparison(measurements).report(output);
    return measurements.stream().anyMatch(m -> m.outcome() == Measurement.Outcome.WRONG) ? 1 : 0;
  }
}
