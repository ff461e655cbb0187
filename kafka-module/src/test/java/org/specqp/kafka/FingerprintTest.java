package org.specqp.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.host.RankingStatus;

class FingerprintTest {
  /** What earlier releases have written into logs, for the default settings. */
  private static final String RELEASED = "84ff377c-a875e2cf-d85e7d32-66f07992";

  @TempDir Path folder;

  private Fingerprint of(Settings settings) {
    DatasetGraph tdb = DatabaseMgr.connectDatasetGraph(folder.toString());
    try {
      DatasetGraph ranked = SpecQP.wrap(tdb, settings);
      return Fingerprint.of(ranked, RankingStatus.of(ranked).settings(), null);
    } finally {
      TDBInternal.expel(tdb, true);
    }
  }

  @Test
  void savedRulesAndNewSettingsCountOnlyWhereTheyAreUsed() throws IOException {
    assertThat(of(Settings.defaults()).text()).isEqualTo(RELEASED);
    assertThat(of(Settings.defaults().withRarity(0.5)).mismatch(RELEASED).orElseThrow())
        .endsWith("other query defaults");

    Files.writeString(
        folder.resolve("specqp-rules.ttl"),
        "PREFIX sq: <urn:specqp:> [] sq:from <a:a> ; sq:to <a:b> ; sq:weight 0.5 .");
    assertThat(of(Settings.defaults()).mismatch(RELEASED).orElseThrow()).endsWith("other rules");
    assertThat(of(Settings.defaults().withIgnoreSaved(true)).text()).isEqualTo(RELEASED);
  }
}
