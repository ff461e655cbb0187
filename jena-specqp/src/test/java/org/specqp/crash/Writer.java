package org.specqp.crash;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.host.DatabaseDisk;
import org.specqp.oracle.Datasets;
import org.specqp.store.tdb.Folds;
import org.specqp.store.tdb.IndexedDatabase;

/** The process that gets killed. It says what it starts, and acknowledges each commit. */
final class Writer {
  /** What the process does between its commits. */
  enum Activity {
    COMMIT,
    FOLD,
    BUILD,
    STOCK_COMPACTION,
    COMPACTION
  }

  static final String ACKNOWLEDGED = "committed ";

  private Writer() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    Activity activity = Activity.valueOf(arguments[1]);
    Settings settings = History.SCORING.settings();
    DatasetGraph dataset = SpecQP.open(folder, settings).asDatasetGraph();
    if (activity == Activity.COMPACTION) {
      compactBesideCommits(DatabaseDisk.of(dataset));
    }
    // An error means that the checker has gone, and nobody is left to kill this process.
    for (long next = History.commitsIn(dataset) + 1; !System.out.checkError(); next++) {
      long commit = next;
      System.out.println(Activity.COMMIT);
      dataset.executeWrite(() -> History.apply(commit, dataset::delete, dataset::add));
      System.out.println(ACKNOWLEDGED + commit);
      System.out.println(activity);
      if (activity == Activity.BUILD) {
        IndexedDatabase.rebuild(Datasets.stock(folder), settings, progress -> {});
      } else if (activity == Activity.FOLD && commit % 3 == 0) {
        // The commits that follow run beside it.
        CompletableFuture.runAsync(() -> Folds.fold(dataset));
      } else if (activity == Activity.STOCK_COMPACTION) {
        DatabaseMgr.compact(Datasets.stock(folder), true);
      }
    }
  }

  /** The first is slow, and is over before the kill is timed, which then hits any step. */
  private static void compactBesideCommits(DatabaseDisk disk) {
    LoadListener quiet = new LoadListener() {};
    disk.compact(quiet);
    Thread thread =
        new Thread(
            () -> {
              while (true) {
                disk.compact(quiet);
              }
            });
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (failed, e) -> {
          e.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    thread.start();
  }
}
