package org.specqp.benchmarks.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.system.progress.MonitorOutputs;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.loader.DataLoader;
import org.apache.jena.tdb2.loader.LoaderFactory;
import org.apache.jena.tdb2.sys.TDBInternal;

/** Stock TDB2 databases on disk. */
public final class Tdb {
  private Tdb() {}

  public static DatasetGraph connect(Path location) {
    return DatabaseMgr.connectDatasetGraph(location.toString());
  }

  /** Closes the database, so that another process can open it. */
  public static void release(Path location) {
    TDBInternal.expel(connect(location));
  }

  /** Loads a file as {@code tdb2.tdbloader} does by default, and returns its number of triples. */
  public static long load(Path location, Path file) {
    DataLoader loader = LoaderFactory.phasedLoader(connect(location), MonitorOutputs.nullOutput());
    loader.startBulk();
    try {
      loader.load(file.toString());
    } catch (RuntimeException e) {
      loader.finishException(e);
      throw e;
    }
    loader.finishBulk();
    release(location);
    return loader.countTriples();
  }

  /** Returns a folder's allocated bytes. TDB2's files are sparse, and Java tells only lengths. */
  public static long allocatedBytes(Path folder) throws IOException {
    Process du =
        new ProcessBuilder("du", "-sk", folder.toAbsolutePath().toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(du.getInputStream().readAllBytes(), UTF_8);
    du.onExit().join();
    // Not by its status, which is also bad if a file goes while it counts.
    if (output.isEmpty()) {
      throw new IOException("du could not measure " + folder);
    }
    return 1024 * Long.parseLong(output.split("\\s", 2)[0]);
  }
}
