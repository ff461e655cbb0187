package org.specqp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command keeps its databases and puts its results. */
final class Output {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--work",
      paramLabel = "DIR",
      defaultValue = "${sys:specqp.root:-.}/benchmarks/work",
      description = "Keeps databases and indexes for later runs.")
  Path work;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Gets TSV files and charts; by default, results in the work folder.")
  @Nullable Path out;

  void print(String markdown) {
    command.commandLine().getOut().println(markdown);
  }

  void save(String name, String content) throws IOException {
    Path folder = Files.createDirectories(out == null ? work.resolve("results") : out);
    System.err.println("Wrote " + Files.writeString(folder.resolve(name), content));
  }
}
