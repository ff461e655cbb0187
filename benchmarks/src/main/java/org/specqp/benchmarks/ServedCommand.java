package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "served",
    description = "Asks ./specqp serve, with this heap size, every query, and checks the answers.")
final class ServedCommand extends WorkloadCommand {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  @Option(names = "--runs", defaultValue = "20", description = "Timed passes over the queries.")
  int runs;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Table table =
      new Table("Workload", "Queries", "First pass, ms", "Later passes, ms");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (runs < 1) {
      throw new BadInputException("--runs must be 1 or more");
    }
    for (Question question : questions) {
      workspace.expected(question, question.limit());
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    List<String> command =
        Processes.specqp(
            "serve",
            "--loc=" + workspace.database(),
            "--rules=" + workspace.workload().rules(),
            "--port=" + port);
    Process server =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(workspace.folder().resolve("served.log").toFile())
            .start();
    try {
      URI endpoint = URI.create("http://localhost:" + port + "/ds/sparql");
      awaitStart(server, endpoint, workspace);
      ask(endpoint, workspace, questions);
    } finally {
      server.destroy();
      server.onExit().join();
    }
  }

  private void ask(URI endpoint, Workspace workspace, List<Question> questions) throws IOException {
    List<Double> first = new ArrayList<>();
    for (Question question : questions) {
      int k = question.limit();
      long start = System.nanoTime();
      String rows = post(endpoint, question.text(k));
      first.add((System.nanoTime() - start) / 1e6);
      Path result = Files.writeString(workspace.folder().resolve("served.tsv"), rows);
      workspace
          .expected(question, k)
          .mistake(Expected.read(result, question, k).answers(), k, 0)
          .ifPresent(mistake -> wrong("specqp serve on " + question.name() + ": " + mistake));
    }
    List<Stopwatch> watches =
        questions.stream()
            .map(question -> new Stopwatch(() -> post(endpoint, question.text(question.limit()))))
            .toList();
    Stopwatch.interleave(watches, runs);
    table.add(
        workspace.workload().name(),
        questions.size(),
        rounded(geometricMean(first, Double::doubleValue)),
        rounded(geometricMean(watches, Stopwatch::median)));
  }

  private void awaitStart(Process server, URI endpoint, Workspace workspace) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        post(endpoint, "ASK {}");
        return;
      } catch (CompletionException e) {
        if (!server.isAlive() || System.nanoTime() - deadline > 0) {
          throw new IOException(
              "The server did not start; see served.log in " + workspace.folder(), e);
        }
        LockSupport.parkNanos(200_000_000);
      }
    }
  }

  private String post(URI endpoint, String query) {
    HttpRequest request =
        HttpRequest.newBuilder(endpoint)
            .timeout(PATIENCE)
            .header("Content-Type", "application/sparql-query")
            .header("Accept", "text/tab-separated-values")
            .POST(HttpRequest.BodyPublishers.ofString(query))
            .build();
    HttpResponse<String> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    if (response.statusCode() != 200) {
      throw new IllegalStateException("Status " + response.statusCode() + ": " + response.body());
    }
    return response.body();
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
