package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.host.DatabaseDisk;

class GarbageWatchTest {
  private static final long MB = 1 << 20;

  @TempDir Path folder;
  private DatasetGraph dataset;
  private DatabaseDisk disk;

  @BeforeEach
  void open() {
    dataset = SpecQP.open(folder, Settings.defaults()).asDatasetGraph();
    disk = DatabaseDisk.of(dataset);
  }

  @AfterEach
  void release() {
    TDBInternal.expel(DatabaseMgr.connectDatasetGraph(folder.toString()));
    assertThat(disk.isClosed()).isTrue();
  }

  @Test
  void mostlyGarbageIsToldOnceOrCompacted() {
    GarbageWatch warning = new GarbageWatch("/ds", disk, false, 0);
    GarbageWatch compacting = new GarbageWatch("/ds", disk, true, 0);
    compacting.look();
    for (int i = 0; i < 100 && disk.usage().garbage() <= disk.usage().live(); i++) {
      Servers.load(dataset, ":s%d :p :o . :g { :s%d :p :o }".formatted(i, i));
    }
    PrintStream err = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true));
    try {
      warning.look();
      warning.look();
    } finally {
      System.setErr(err);
    }
    assertThat(log.toString()).containsOnlyOnce("--auto-compact");
    assertThat(folder.resolve("Data-0001")).exists();

    compacting.look();
    assertThat(folder.resolve("Data-0001")).doesNotExist();
    assertThat(disk.usage().garbage()).isLessThan(disk.usage().live());
    assertThat(disk.isClosed()).isFalse();
  }

  @Test
  void aDiskThatIsShortOfRoomIsCompactedSooner() {
    GarbageWatch watch = new GarbageWatch("/ds", disk, true, GarbageWatch.LEAST_GARBAGE);
    assertThat(watch.isDue(new DatabaseDisk.Usage(MB, 60 * MB, 9000 * MB))).isFalse();
    assertThat(watch.isDue(new DatabaseDisk.Usage(MB, 60 * MB, 50 * MB))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 900 * MB, 9000 * MB))).isFalse();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 1100 * MB, 9000 * MB))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 300 * MB, 1900 * MB))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 100 * MB, 1900 * MB))).isFalse();
  }
}
