package org.specqp.benchmarks;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOConsumer;
import org.specqp.benchmarks.releases.Build;
import org.specqp.benchmarks.releases.Database;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that runs today's build and released ones in turn, on each of some folders. */
abstract class SideBySide implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "FOLDER", description = "Folders with a data.ttl.gz.")
  List<Path> folders;

  @Option(
      names = "--releases",
      split = ",",
      arity = "0..1",
      paramLabel = "COMMIT",
      defaultValue = "5210ef8",
      description = "What to compare with; with no value, nothing.")
  List<String> releases;

  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      defaultValue = "30",
      description = "Untimed running, for each build.")
  Duration warmup;

  @Mixin Output output;

  private int disagreements;

  /** Takes a folder's databases, of which the first is today's. */
  abstract void measure(Path folder, List<Database> databases) throws IOException;

  abstract void report();

  @Override
  public final Integer call() throws IOException {
    folders.forEach(Database::data);
    List<Build> builds = new ArrayList<>(List.of(Build.today()));
    for (String commit : releases.stream().filter(name -> !name.isEmpty()).toList()) {
      builds.add(Build.of(commit, output.work));
    }
    for (Path folder : folders) {
      List<Database> databases = new ArrayList<>();
      for (Build build : builds) {
        databases.add(Database.of(build, folder.toAbsolutePath().normalize(), output.work));
      }
      measure(folder.toAbsolutePath().normalize(), databases);
    }
    report();
    if (disagreements > 0) {
      output.print("**Wrong answers: " + disagreements + ".**\n");
    }
    return disagreements == 0 ? 0 : 1;
  }

  /** Opens and warms each database, and closes them all after the action. */
  final void withSessions(
      List<Database> databases,
      Path rules,
      List<String> warming,
      List<Question.Closeness> settings,
      IOConsumer<List<Build.Session>> action)
      throws IOException {
    List<Build.Session> sessions = new ArrayList<>();
    try {
      for (Database database : databases) {
        Build.Session session = database.open(rules);
        sessions.add(session);
        session.ask(warming.get(0), settings.get(0));
        long start = System.nanoTime();
        for (int n = 1; System.nanoTime() - start < warmup.toNanos(); n++) {
          session.ask(warming.get(n % warming.size()), settings.get(n % settings.size()));
        }
      }
      action.accept(sessions);
    } finally {
      IOUtils.close(sessions.toArray(new Closeable[0]));
    }
  }

  /**
   * Asks each build some queries, and holds their scores to today's. A build gets them all in one
   * turn, since another process between any two would empty the processor's caches.
   *
   * @return the replies by query, and then by build
   */
  final List<List<Build.Reply>> ask(
      List<Build.Session> sessions, List<String> queries, Question.Closeness settings)
      throws IOException {
    List<List<Build.Reply>> all =
        Stream.<List<Build.Reply>>generate(ArrayList::new).limit(queries.size()).toList();
    for (Build.Session session : sessions) {
      for (int query = 0; query < queries.size(); query++) {
        List<Build.Reply> replies = all.get(query);
        Build.Reply reply = session.ask(queries.get(query), settings);
        // A release that runs out of memory counts with the time until then.
        if (replies.isEmpty()
            ? reply.isRefused()
            : !reply.isRefused() && !reply.agreesWith(replies.get(0))) {
          System.err.println(
              "WRONG: " + queries.get(query) + " " + settings + ": " + replies + " " + reply);
          disagreements++;
        }
        replies.add(reply);
      }
    }
    return all;
  }
}
