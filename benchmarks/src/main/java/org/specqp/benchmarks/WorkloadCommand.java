package org.specqp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that measures each of some workloads, and then reports on all of them. */
abstract class WorkloadCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "FOLDER", description = "Workload folders.")
  List<Path> folders;

  @Option(
      names = "--queries",
      paramLabel = "REGEX",
      defaultValue = ".",
      description = "Runs the queries with a match in their name.")
  Pattern queries;

  @Mixin Output output;

  private final List<String> mistakes = new ArrayList<>();

  abstract void measure(Workspace workspace, List<Question> questions) throws IOException;

  abstract void report() throws IOException;

  /** Notes a wrong answer, which fails the command once it has reported. */
  final void wrong(String description) {
    System.err.println("WRONG: " + description);
    mistakes.add(description);
  }

  @Override
  public final Integer call() throws IOException {
    // A mistake in the last folder should not show only after the others have been measured.
    List<Workload> workloads = new ArrayList<>();
    for (Path folder : folders) {
      Workload workload = Workload.read(folder);
      if (workloads.stream().anyMatch(other -> other.name().equals(workload.name()))) {
        throw new BadInputException("Two workloads are named " + workload.name() + "; rename one");
      }
      workloads.add(workload);
    }
    workloads.removeIf(workload -> selected(workload).isEmpty());
    if (workloads.isEmpty()) {
      throw new BadInputException("No query's name matches --queries " + queries);
    }
    Files.createDirectories(output.work);
    for (Workload workload : workloads) {
      try (Workspace workspace = new Workspace(workload, output.work)) {
        measure(workspace, selected(workload));
      }
    }
    report();
    if (!mistakes.isEmpty()) {
      output.print("**Wrong answers: " + mistakes.size() + ".** First: " + mistakes.get(0) + "\n");
    }
    return mistakes.isEmpty() ? 0 : 1;
  }

  private List<Question> selected(Workload workload) {
    return workload.questions().stream().filter(q -> queries.matcher(q.name()).find()).toList();
  }

  static List<Integer> requirePositive(List<Integer> limits) {
    if (limits.stream().anyMatch(k -> k < 1)) {
      throw new BadInputException("--k must be 1 or more");
    }
    return limits.stream().distinct().sorted().toList();
  }
}
