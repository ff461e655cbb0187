package org.specqp.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.function.Uncheck;

/** A Java process that can be killed, paused and started again. It ends with this one. */
final class Child implements AutoCloseable {
  static final String CLASSPATH = System.getProperty("java.class.path");
  static final Path JAVA = Path.of(System.getProperty("java.home"));

  /** For short lives on few cores. */
  static final List<String> FRUGAL =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

  private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();
  private static final Set<Integer> TAKEN_PORTS = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> RUNNING.forEach(Process::destroyForcibly)));
  }

  private final ProcessBuilder builder;
  private final Path log;
  private volatile Process process;

  Child(Path java, List<String> options, String classpath, List<String> arguments, Path log) {
    List<String> command = new ArrayList<>(List.of(java.resolve("bin/java").toString()));
    command.addAll(options);
    command.addAll(List.of("-XX:-UsePerfData", "-cp", classpath));
    command.addAll(arguments);
    this.log = log;
    this.builder =
        new ProcessBuilder(command)
            .directory(log.resolveSibling(".").toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    this.process = launch(builder);
  }

  private static Process launch(ProcessBuilder builder) {
    Process started = Uncheck.get(builder::start);
    RUNNING.add(started);
    return started;
  }

  /**
   * Below the range from which connections get their ports, or one might take it during a restart.
   */
  static int freePort() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      if (TAKEN_PORTS.add(port) && isFree(port)) {
        return port;
      }
    }
  }

  private static boolean isFree(int port) {
    try (ServerSocket free = new ServerSocket(port, 0, InetAddress.getLoopbackAddress())) {
      return free.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  /** Polls until a condition holds. The bound keeps a failure from hanging for ever. */
  static void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > SECONDS.toNanos(180)) {
        throw new IllegalStateException("Waited in vain for " + what);
      }
      sleep(25);
    }
  }

  static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  int exitStatus() {
    await("the end of " + log, () -> !isAlive());
    return process.exitValue();
  }

  String log() {
    return Uncheck.get(() -> Files.readString(log));
  }

  /** A signal takes some milliseconds to arrive, which is time enough to answer a request. */
  synchronized void pause() {
    signal("STOP");
    if (Files.exists(state())) {
      await("the pause of " + log, () -> !isAlive() || isPaused());
    }
  }

  /** Only Linux tells. */
  boolean isPaused() {
    try {
      return Files.readString(state()).contains(") T ");
    } catch (IOException gone) {
      return false;
    }
  }

  private Path state() {
    return Path.of("/proc", Long.toString(process.pid()), "stat");
  }

  synchronized void resume() {
    signal("CONT");
  }

  private void signal(String name) {
    Process kill =
        Uncheck.get(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())::start);
    if (kill.onExit().join().exitValue() != 0) {
      throw new IllegalStateException("No process took " + name + "; it wrote:\n" + log());
    }
  }

  /** Asks it to end, as Ctrl+C would. */
  void terminate() {
    process.destroy();
  }

  void restart() {
    close();
    process = launch(builder);
  }

  /** Kills it, without warning. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    RUNNING.remove(process);
  }
}
