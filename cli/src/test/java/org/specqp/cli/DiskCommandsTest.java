package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Run.RULES;
import static org.specqp.cli.Run.SINGERS;
import static org.specqp.cli.Run.specqp;

import java.nio.file.Path;
import org.apache.jena.atlas.json.JSON;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class DiskCommandsTest {
  @TempDir Path folder;
  private Path database;

  @BeforeEach
  void load() {
    database = folder.resolve("db");
    specqp("load", "--loc", database, MUSICIANS).succeeds();
  }

  private static String ranking(Path location) {
    return specqp("query", "--loc", location, "--rules", RULES, "--results", "csv", SINGERS)
        .ranking();
  }

  @Test
  void compactAndBackupKeepTheAnswersAndTheIndex() {
    String before = ranking(database);
    assertThat(specqp("compact", "--loc", database).succeeds().out()).startsWith("Compacted from");
    assertThat(database.resolve("Data-0001")).doesNotExist();
    Path backup = folder.resolve("backup");
    specqp("backup", "--loc", database, "--to", backup).succeeds();
    specqp("check", "--loc", backup).succeeds();
    assertThat(ranking(backup)).isEqualTo(before);

    specqp("backup", "--loc", database, "--to", folder).fails(1, "new or empty folder");
    specqp("compact", "--loc", folder.resolve("none")).fails(1, "no database here");
    specqp("serve", "--port", 0, "--data", MUSICIANS, "--auto-compact").fails(2, "on a disk");
    specqp("serve", "--loc", database, "--backup-dir", MUSICIANS).fails(2, "is a file");
  }

  @Test
  void theRoutesNeedTheirFlagsAndTakeNoPathAndNoOtherSite() throws Exception {
    Path backups = folder.resolve("backups");
    try (Served server = new Served("--loc", database)) {
      assertThat(server.send("POST /$/compact", null).status()).isBetween(404, 405);
      assertThat(server.send("POST /$/backup/ds", null).status()).isBetween(404, 405);
      server.send("GET /$/metrics", null).is(200, "specqp_disk_garbage_bytes", "specqp_disk_full");
    }
    String name;
    try (Served server =
        new Served("--loc", database, "--update", "--allow-compact", "--backup-dir", backups)) {
      for (String route : new String[] {"/$/compact", "/$/backup"}) {
        server.send("GET " + route, null).is(405);
        server.send("POST " + route, null, "Origin: https://other.example").is(403);
        server.send("POST " + route + "?to=elsewhere", null).is(400);
        server.send("POST " + route, "to=elsewhere", Served.FORM).is(400);
        server.send("POST " + route + "/elsewhere", null).is(404, "/ds");
      }
      assertThat(backups).doesNotExist();
      assertThat(database.resolve("Data-0001")).exists();

      server.update("INSERT DATA { <urn:x:a> <urn:x:b> 'before' }").is(204);
      server.send("POST /$/compact/ds", null).is(200, "writersWaitedSeconds");
      server.send("GET /$/ready", null).is(200);
      server.update("INSERT DATA { <urn:x:a> <urn:x:b> 'after' }").is(204);
      name = JSON.parse(server.send("POST /$/backup", null).is(200).body()).getString("backup");
    }
    String query = "SELECT ?o { <urn:x:a> ?p ?o }";
    assertThat(Run.piped(query, "query", "--loc", backups.resolve(name), "-").succeeds().out())
        .contains("before", "after");
  }
}
