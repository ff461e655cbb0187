package org.specqp.crash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Queries.assertTop;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.crash.Writer.Activity;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.Rule;
import org.specqp.oracle.World;

/** Kills a real writer at random moments. {@code .ci/crash 200} does so 200 times. */
@Tag("ci")
class CrashTest {
  private static final int LONGEST_DELAY_MICROS = 400_000;

  @TempDir Path temporary;
  private final Random random = new Random(1);
  private final Set<Quad> model = new HashSet<>();
  private final Map<Activity, Integer> kills = new EnumMap<>(Activity.class);
  private long applied;

  @Test
  void noAcknowledgedCommitIsLostAndNoAnswerIsWrong() throws Exception {
    Path folder = temporary.resolve("db");
    int rounds = Integer.getInteger("specqp.crashes", 10);
    for (int round = 0; round < rounds; round++) {
      long acknowledged = killWriter(folder, Activity.values()[round % Activity.values().length]);
      // Either may be the first to see what the crash left.
      if (random.nextBoolean()) {
        assertData(Datasets.stock(folder), acknowledged);
        Datasets.release(folder);
      }
      assertRanking(folder, acknowledged);
      Datasets.release(folder);
      assertData(Datasets.stock(folder), acknowledged);
      Datasets.release(folder);
    }
    System.out.printf("%d kills %s, %d commits: none lost%n", rounds, kills, applied);
  }

  /** Returns the last commit that the writer acknowledged. */
  private long killWriter(Path folder, Activity activity) throws Exception {
    Path errors = temporary.resolve("errors.txt");
    Process writer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Writer.class.getName(),
                folder.toString(),
                activity.name())
            .redirectError(errors.toFile())
            .start();
    try (BufferedReader output = writer.inputReader()) {
      List<String> said = new ArrayList<>();
      while (said.size() < 3) {
        String line = output.readLine();
        assertThat(line).as("the writer runs: %s", Files.readString(errors)).isNotNull();
        said.add(line);
      }
      TimeUnit.MICROSECONDS.sleep(random.nextInt(LONGEST_DELAY_MICROS));
      assertThat(writer.isAlive()).as("the writer runs: %s", Files.readString(errors)).isTrue();
      // SIGKILL. Through the handle, since the process's own method would close its output.
      writer.toHandle().destroyForcibly();
      writer.waitFor();
      output.lines().forEach(said::add);
      return lastAcknowledged(said);
    } finally {
      writer.destroyForcibly();
    }
  }

  private long lastAcknowledged(List<String> said) {
    long acknowledged = 0;
    Activity last = Activity.COMMIT;
    for (String line : said) {
      if (line.startsWith(Writer.ACKNOWLEDGED)) {
        acknowledged = Long.parseLong(line.substring(Writer.ACKNOWLEDGED.length()));
      } else {
        last = Activity.valueOf(line);
      }
    }
    kills.merge(last, 1, Integer::sum);
    return acknowledged;
  }

  /** The commit that was under way is there whole, or not at all. */
  private void assertData(DatasetGraph dataset, long acknowledged) {
    long commits = History.commitsIn(dataset);
    assertThat(commits).isBetween(Math.max(applied, acknowledged), acknowledged + 1);
    while (applied < commits) {
      History.apply(++applied, model::remove, model::add);
    }
    assertThat(Set.copyOf(Datasets.quads(dataset))).isEqualTo(model);
  }

  private void assertRanking(Path folder, long acknowledged) {
    Generator generator = Generator.of(random);
    List<Rule> rules = generator.rules(6);
    // Without score settings, which the database has to remember.
    DatasetGraph dataset =
        Datasets.wrap(Datasets.stock(folder), Rule.turtle(rules), Settings.defaults());
    assertData(dataset, acknowledged);
    assertIndexed(dataset);
    World world = new World(List.copyOf(model), rules, History.SCORING);
    for (int count = 0; count < 5; count++) {
      assertTop(dataset, world, generator.patterns(), 10);
    }
  }
}
