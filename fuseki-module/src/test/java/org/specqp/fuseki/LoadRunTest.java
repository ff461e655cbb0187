package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.dataset.RankedDataset;
import org.specqp.store.tdb.IndexState;

/**
 * Sixteen clients query an on-disk database while a writer changes its best answers. Every result
 * must be the true top 10 of a version that was current during the request. The system property
 * {@code specqp.load.seconds} sets the duration.
 */
class LoadRunTest {
  private static final int CLIENTS = 16;
  private static final int PEOPLE = 2000;
  private static final List<String> ROLES = List.of("a :singer", "a :vocalist", ":plays :piano");

  @AutoClose private final Servers servers = new Servers();
  private final Random random = new Random(7);
  private final double[][] scores = new double[ROLES.size()][PEOPLE];
  private final Map<Integer, List<String>> rankings = new ConcurrentHashMap<>();
  private volatile int sent;
  private volatile int acknowledged;
  private RankedDataset ranked;
  private long end;

  @Test
  void everyAnswerBelongsToAVersionThatItsClientCouldHaveSeen(@TempDir Path folder)
      throws Exception {
    DatasetGraph database = DatabaseMgr.connectDatasetGraph(folder.toString());
    StringBuilder data = new StringBuilder();
    for (int role = 0; role < ROLES.size(); role++) {
      for (int person = 0; person < PEOPLE; person++) {
        data.append(rescore(role, person, random.nextDouble()));
      }
    }
    rankings.put(0, naiveRanking());
    ranked = RankedDataset.wrap(Servers.load(database, data.toString()), Servers.WITH_RULES);
    Client client = servers.start(ranked);

    long start = System.nanoTime();
    end = start + Integer.getInteger("specqp.load.seconds", 2) * 1_000_000_000L;
    List<Callable<List<Long>>> tasks = new ArrayList<>();
    tasks.add(() -> write(client));
    IntStream.range(0, CLIENTS).forEach(i -> tasks.add(() -> read(client)));
    ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
    List<Long> nanos = new ArrayList<>();
    try {
      for (Future<List<Long>> task : threads.invokeAll(tasks)) {
        nanos.addAll(task.get());
      }
      report(nanos, (System.nanoTime() - start) / 1e9);
    } finally {
      threads.shutdown();
      TDBInternal.expel(database, true);
    }
    assertThat(rankings.get(acknowledged)).isNotEqualTo(rankings.get(0));
  }

  private String rescore(int role, int person, double score) {
    scores[role][person] = score;
    return ":n%d %s ~ :r%d-%d {| sq:score %s |} .\n"
        .formatted(person, ROLES.get(role), role, person, score);
  }

  private List<String> naiveRanking() {
    double[] best = new double[ROLES.size()];
    for (int role = 0; role < best.length; role++) {
      for (double score : scores[role]) {
        best[role] = Math.max(best[role], score);
      }
    }
    double[] totals = new double[PEOPLE];
    for (int i = 0; i < PEOPLE; i++) {
      totals[i] =
          Math.max(scores[0][i] / best[0], 0.8 * scores[1][i] / best[1]) + scores[2][i] / best[2];
    }
    return IntStream.range(0, PEOPLE)
        .boxed()
        .sorted(Comparator.comparingDouble(person -> -totals[person]))
        .limit(10)
        .map(person -> Client.ranked("n" + person, totals[person]))
        .toList();
  }

  /** Each write lifts one person to near the top of every list, where it often sets the divisor. */
  private List<Long> write(Client client) {
    do {
      int person = random.nextInt(PEOPLE);
      StringBuilder deletes = new StringBuilder();
      StringBuilder inserts = new StringBuilder();
      for (int role = 0; role < ROLES.size(); role++) {
        deletes.append("DELETE WHERE { :r%d-%d sq:score ?old } ;".formatted(role, person));
        inserts.append(rescore(role, person, 1 + 0.01 * (sent + 10 * random.nextDouble())));
      }
      rankings.put(sent + 1, naiveRanking());
      sent = acknowledged + 1;
      client.update("/ds/update", deletes + "INSERT DATA { " + inserts + " }").succeeded();
      acknowledged = sent;
    } while (System.nanoTime() < end);
    return List.of();
  }

  private List<Long> read(Client client) {
    List<Long> nanos = new ArrayList<>();
    do {
      int oldest = acknowledged;
      long start = System.nanoTime();
      Client.Reply reply = client.query("/ds/sparql", Client.SINGERS);
      nanos.add(System.nanoTime() - start);
      assertThat(ranked.indexState()).isEqualTo(IndexState.READY);
      assertThat(reply.ranking())
          .isIn(IntStream.rangeClosed(oldest, sent).mapToObj(rankings::get).toList());
    } while (System.nanoTime() < end);
    return nanos;
  }

  private void report(List<Long> nanos, double seconds) {
    nanos.sort(null);
    System.out.printf(
        Locale.ROOT,
        "Load run, %d clients, %.0f s: %,d right answers (%,.0f a second), median %.1f ms,"
            + " p99 %.1f ms; %,d writes; no errors%n",
        CLIENTS,
        seconds,
        nanos.size(),
        nanos.size() / seconds,
        nanos.get(nanos.size() / 2) / 1e6,
        nanos.get((int) (nanos.size() * 0.99)) / 1e6,
        acknowledged);
  }
}
