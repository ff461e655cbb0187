package org.specqp.benchmarks;

import java.time.Duration;
import picocli.CommandLine.Option;

/** How long a comparison with other systems runs its queries. */
final class Timing {
  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      defaultValue = "15",
      description = "Untimed running, for each system and workload.")
  Duration warmup;

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      defaultValue = "0.05",
      description = "Timed repetitions, for each query.")
  Duration budget;
}
