package org.specqp.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** {@code specqp serve} in a process of its own. */
record Served(Child process, Http http, Path database) implements AutoCloseable {
  /** Starts it on the database {@code name} of a folder, and does not wait for it. */
  static Served start(Path folder, String name, List<String> javaOptions, Object... flags) {
    int port = Child.freePort();
    List<String> arguments =
        Stream.concat(
                Stream.of(
                    "org.specqp.cli.Main",
                    "serve",
                    "--host",
                    "127.0.0.1",
                    "--port",
                    port,
                    "--loc",
                    folder.resolve(name)),
                Stream.of(flags))
            .map(String::valueOf)
            .toList();
    return new Served(
        new Child(
            Child.JAVA, javaOptions, Child.CLASSPATH, arguments, folder.resolve(name + ".log")),
        new Http(port),
        folder.resolve(name));
  }

  /** Writes client properties with which a dead writer is replaced within two seconds. */
  static Path quickFailover(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("quick.properties"),
        "session.timeout.ms=1500\nheartbeat.interval.ms=200\nrequest.timeout.ms=2000\nreconnect.backoff.max.ms=300\n");
  }

  Served awaitReady() {
    Child.await("a server", () -> !process.isAlive() || http.isReady());
    if (!process.isAlive()) {
      throw new IllegalStateException(process.log());
    }
    return this;
  }

  /** Kills it, and starts it on a copy of a backup. */
  void restore(Path backup) throws IOException {
    process.close();
    PathUtils.deleteDirectory(database);
    copy(backup, database);
    process.restart();
  }

  /** A database's files are sparse, and Java would fill them in. */
  static void copy(Path from, Path to) throws IOException {
    Process cp = new ProcessBuilder("cp", "-r", from.toString(), to.toString()).start();
    if (cp.onExit().join().exitValue() != 0) {
      throw new IOException("Could not copy " + from);
    }
  }

  /** Waits until one of some servers takes writes. */
  static Served awaitWriter(List<Served> servers) {
    List<Served> found = new ArrayList<>();
    Child.await(
        "a writer",
        () -> found.addAll(servers.stream().filter(server -> server.http.isWriter()).toList()));
    return found.get(0);
  }

  @Override
  public void close() {
    process.close();
  }
}
