package org.specqp.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.fuseki.Replica;

class ClientsTest {
  @ParameterizedTest
  @CsvSource({
    "client.id=a, 2000, 4000",
    "request.timeout.ms=30000, 30000, 60000",
    "default.api.timeout.ms=1000, 500, 1000"
  })
  void theAdminClientTakesEitherOfTheUsersTimeouts(
      String line, String request, String call, @TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("client.properties"), line);

    assertThat(new Clients(new Replica.Source("no-port", "t", file, null), "").adminSettings())
        .containsEntry("request.timeout.ms", request)
        .containsEntry("default.api.timeout.ms", call);
  }
}
