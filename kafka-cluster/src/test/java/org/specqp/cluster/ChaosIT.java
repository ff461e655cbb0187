package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class ChaosIT {
  @Test
  void aShortRunBreaksNoPromise(@TempDir Path folder) throws Exception {
    assertThat(Chaos.run(folder, 3, 7, System.out)).isEmpty();
  }
}
