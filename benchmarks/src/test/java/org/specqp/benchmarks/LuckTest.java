package org.specqp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LuckTest {
  @Test
  void aTagIsAlwaysRightForItselfAndRetweetsAreChance(@TempDir Path folder) throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("rules.ttl"),
            """
            [] sq:from (_:s :hasTag :tag0) ; sq:to (_:s :hasTag :tag0) ; sq:weight 0.9 . # 9 of 10
            [] sq:from (_:s :hasTag :tag0) ; sq:to (_:s :retweets 0) ; sq:weight 0.1 . # 1 of 10
            """);
    assertThat(Run.of("luck --skip=10 --tweets=5000", folder, rules).out())
        .containsPattern("\\| 2 \\| 0.500 \\| 0.500 \\| 0.(5[5-9]|6[0-5])");
  }
}
