package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;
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
    Queue<SubstituteLoggingEvent> said = new ArrayDeque<>();
    Logger log = new SubstituteLogger("test", said, false);
    GarbageWatch warning = new GarbageWatch("/ds", disk, false, 0, log);
    GarbageWatch compacting = new GarbageWatch("/ds", disk, true, 0, log);
    compacting.look();
    for (int i = 0; i < 100 && disk.usage().garbage() <= disk.usage().live(); i++) {
      Servers.load(dataset, ":s%d :p :o . :g { :s%d :p :o }".formatted(i, i));
    }
    warning.look();
    warning.look();
    assertThat(said).hasSize(1).allMatch(event -> event.getMessage().contains("--auto-compact"));
    assertThat(folder.resolve("Data-0001")).exists();

    compacting.look();
    assertThat(folder.resolve("Data-0001")).doesNotExist();
    assertThat(disk.usage().garbage()).isLessThan(disk.usage().live());
    assertThat(disk.isClosed()).isFalse();
  }

  @Test
  void aDiskThatIsShortOfRoomIsCompactedSooner() {
    GarbageWatch watch = new GarbageWatch("/ds", disk, true);
    assertThat(watch.isDue(new DatabaseDisk.Usage(MB, 60 * MB, false))).isFalse();
    assertThat(watch.isDue(new DatabaseDisk.Usage(MB, 60 * MB, true))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 900 * MB, false))).isFalse();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 1100 * MB, false))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 300 * MB, true))).isTrue();
    assertThat(watch.isDue(new DatabaseDisk.Usage(1000 * MB, 100 * MB, true))).isFalse();
  }
}
