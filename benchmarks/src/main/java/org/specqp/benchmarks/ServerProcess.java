package org.specqp.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;

/** {@code ./specqp serve} on a free port of loopback, with this JVM's heap size. */
final class ServerProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process process;
  private final URI root;

  /** Returns when the server answers. */
  ServerProcess(Path log, String... flags) throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    List<String> command = Processes.specqp("serve", "--port=" + port);
    command.addAll(List.of(flags));
    root = URI.create("http://localhost:" + port);
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        get("/$/ping");
        return;
      } catch (CompletionException e) {
        if (!process.isAlive() || System.nanoTime() - deadline > 0) {
          close();
          throw new IOException("The server did not start; see " + log, e);
        }
        LockSupport.parkNanos(200_000_000);
      }
    }
  }

  long pid() {
    return process.pid();
  }

  String get(String path) {
    return send(HttpRequest.newBuilder(root.resolve(path)));
  }

  /** Returns the rows as TSV. */
  String query(String query) {
    return post("/ds/sparql", "application/sparql-query", query);
  }

  void update(String update) {
    post("/ds/update", "application/sparql-update", update);
  }

  String post(String path, String type, String body) {
    return send(
        HttpRequest.newBuilder(root.resolve(path))
            .header("Content-Type", type)
            .header("Accept", "text/tab-separated-values")
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private String send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        client
            .sendAsync(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString())
            .join();
    if (response.statusCode() / 100 != 2) {
      throw new IllegalStateException("Status " + response.statusCode() + ": " + response.body());
    }
    return response.body();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
