package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's decisions, with scripts for Maven and Java; .ci/archive tries the real ones. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void makeACheckoutAndALinkToItsLauncher() throws IOException {
    checkout = folder.resolve("my checkout");
    Files.createDirectories(checkout.resolve("cli/src/main"));
    Files.createFile(checkout.resolve("cli/pom.xml"));
    Files.createFile(checkout.resolve("cli/src/main/Old.java"));
    script(checkout.resolve("specqp"), Files.readString(Run.ROOT.resolve("specqp")));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/specqp"));
    script(folder.resolve("jdk/bin/java"), "#!/bin/sh\nprintf '[%s]' \"$@\"; cat; exit 2\n");
    script(
        folder.resolve("bin/mvn"),
        """
        #!/bin/sh
        echo noise; cat; echo build >>builds; sleep 0.2
        [ ! -e broken ] && mkdir -p cli/target/staged/lib && touch cli/target/staged/lib/a.jar
        """);
  }

  private static void script(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
  }

  private Process start(String... args) throws IOException {
    List<String> command = Stream.concat(Stream.of("./link"), Stream.of(args)).toList();
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    builder.environment().put("JAVA_OPTS", "-Xmx1g  b*");
    builder.redirectInput(Files.writeString(folder.resolve("input"), "piped").toFile());
    return builder.start();
  }

  private static Run finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds")).size();
  }

  @Test
  void passesOnArgumentsInputAndStatusAndKeepsTheBuildOffStdout() throws Exception {
    Run run = finish(start("query", "two words", "*"));
    assertThat(run.out())
        .contains("[-Xmx1g][b*]")
        .endsWith("a.jar][org.specqp.cli.Main][query][two words][*]piped")
        .doesNotContain("noise");
    assertThat(run.err()).contains("noise");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void twoAtOnceBuildOnceAndOnlyAChangeBuildsAgain() throws Exception {
    for (Process process : List.of(start("serve"), start("serve"))) {
      assertThat(finish(process).out()).contains("lib/server/*]");
    }
    assertThat(finish(start("serve")).err()).isEmpty();
    assertThat(builds()).isEqualTo(1);

    Files.delete(checkout.resolve("cli/src/main/Old.java"));
    finish(start("serve"));
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void aFailedBuildRunsNoOldCodeAndADeadBuildersLockIsTakenOver() throws Exception {
    Process first = start("serve");
    finish(first);
    Path built = checkout.resolve("cli/target/launcher");
    Files.setLastModifiedTime(built.resolve("stamp"), FileTime.fromMillis(0));
    Files.createSymbolicLink(built.resolve("lock"), Path.of(String.valueOf(first.pid())));
    Files.createFile(checkout.resolve("broken"));
    assertThat(finish(start("serve")).fails(1, "the build failed").out()).isEmpty();
  }
}
