package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** An unmodified Fuseki in a process of its own, with the built jar in its extra/ folder. */
final class StockFuseki implements AutoCloseable {
  static final Path TARGET = Servers.ROOT.resolve("fuseki-module/target");
  static final Path MODULE = TARGET.resolve("specqp-fuseki.jar");

  private static final Path JAVA = Path.of(System.getProperty("java.home"));

  private final int port;
  private final Process process;
  private final Path log;

  /** Runs what the fuseki-server script does, in {@code folder}; {@code major} is 5 or 6. */
  StockFuseki(int major, Path folder, String... arguments) throws IOException {
    Path extra = Files.createDirectories(folder.resolve("run/extra"));
    Files.copy(MODULE, extra.resolve(MODULE.getFileName()));
    Path java = major == 5 ? JAVA : java25();
    List<String> command = new ArrayList<>();
    command.addAll(List.of(java.resolve("bin/java").toString(), "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", jar(major) + File.pathSeparator + extra + File.separator + "*"));
    command.add("org.apache.jena.fuseki.main.cmds.FusekiServerCmd");
    // Fuseki 5 does not say which port it took for port 0.
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    command.addAll(List.of("--localhost", "--port", Integer.toString(port)));
    command.addAll(List.of(arguments));
    log = folder.resolve("server.log");
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  static Path jar(int major) {
    return TARGET.resolve("stock/fuseki-" + major + ".jar");
  }

  /** Polls until the condition holds. The bound only keeps a failure from hanging the build. */
  static void await(String what, Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(tries).as("waiting for " + what).isLessThan(2400);
      Thread.sleep(50);
    }
  }

  /** The one that JAVA25_HOME names, or else one that is installed beside the running Java. */
  private static Path java25() throws IOException {
    String home = System.getenv("JAVA25_HOME");
    if (home != null) {
      return Path.of(home);
    }
    try (Stream<Path> homes = Files.list(JAVA.getParent())) {
      for (Path other : homes.sorted().toList()) {
        Path release = other.resolve("release");
        if (Files.exists(release) && Files.readString(release).contains("JAVA_VERSION=\"25")) {
          return other;
        }
      }
    }
    throw new IllegalStateException("Set JAVA25_HOME to a Java 25");
  }

  /** Waits for the server to listen. */
  Client client() throws Exception {
    await("the server", () -> !process.isAlive() || listens());
    assertThat(process.isAlive()).as(log()).isTrue();
    Client client = new Client(port);
    client.get("/$/ping");
    return client;
  }

  private boolean listens() throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (ConnectException e) {
      return false;
    }
  }

  int exitStatus() throws Exception {
    await("the server to stop", () -> !process.isAlive());
    return process.exitValue();
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
