package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.piped;
import static org.specqp.cli.Run.specqp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.jena.query.Dataset;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;

class AutoTest {
  private static final Path FILMS = Run.ROOT.resolve("testdata/catalogue.csv");
  private static final String QUERY =
      """
      PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>
      SELECT ?x ?s { ?x :year 1999 ; :genres :noir BIND(sq:score() AS ?s) } ORDER BY DESC(?s)""";

  @TempDir Path folder;
  private Path db;
  private Run load;

  @BeforeEach
  void loadFilms() {
    db = folder.resolve("db");
    load = specqp("load", "--loc", db, "--auto", "--key", "id", "--split", "|", FILMS).succeeds();
  }

  private String ask(Object... flags) {
    return piped(
            QUERY,
            ArrayUtils.addAll(new Object[] {"query", "--loc", db, "--results=csv", "-"}, flags))
        .ranking();
  }

  private static long answers(Dataset dataset) {
    return dataset.calculateRead(
        () -> {
          try (QueryExec run = QueryExec.dataset(dataset.asDatasetGraph()).query(QUERY).build()) {
            return run.select().stream().count();
          }
        });
  }

  @Test
  void whatIsSavedServesAsFlagsWouldAndYieldsToThem() throws IOException {
    assertThat(load.out())
        .contains("Scores: in-links", "Words: indexed", "scoreShare 0.01")
        .doesNotContain("No triple got");
    assertThat(load.err()).containsOnlyOnce("Indexing\n").contains("year: number");
    Path rules = db.resolve("specqp-rules.ttl");
    String saved = ask();
    assertThat(saved).startsWith("harbour=");
    assertThat(ask("--ignore-saved")).isEmpty();
    assertThat(
            ask(
                "--ignore-saved",
                "--rules",
                rules,
                "--score-share=0.01",
                "--max-dropped=1",
                "--rarity=0.25"))
        .isEqualTo(saved);
    assertThat(ask("--max-steps=0")).contains("picnic=");
    assertThat(ask("--max-steps=0", "--max-dropped=0")).isEmpty();
    Path more =
        Files.writeString(
            folder.resolve("more.ttl"),
            "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:> [] sq:from :noir ; sq:to :comedy ; sq:weight 1 .");
    assertThat(ask("--rules", more, "--max-dropped=0")).startsWith("picnic=").contains("harbour=");
  }

  @Test
  void aCopyServesJavaAndAnAssemblerFileAfterACompaction() throws IOException {
    Path copy = folder.resolve("copy");
    PathUtils.copyDirectory(db, copy);
    PathUtils.deleteDirectory(db);
    DatasetGraph plain = DatabaseMgr.connectDatasetGraph(copy.toString());
    try {
      DatabaseMgr.compact(plain, true);
      assertThat(answers(SpecQP.open(copy, Settings.defaults()))).isEqualTo(8);
      assertThat(answers(SpecQP.open(copy, Settings.defaults().withIgnoreSaved(true)))).isZero();
      Path config =
          Files.writeString(
              folder.resolve("config.ttl"),
              """
              PREFIX sq: <urn:specqp:> PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
              <#films> a sq:Dataset ; sq:maxSteps 0 ; sq:dataset [ a tdb2:DatasetTDB2 ; tdb2:location "%s" ] ."""
                  .formatted(copy));
      assertThat(answers(SpecQP.assemble(config))).isEqualTo(4);
    } finally {
      TDBInternal.expel(plain, true);
    }
  }

  @Test
  void aBackupHasTheSavedRulesAndSettings() {
    String before = ask();
    Path original = db;
    db = folder.resolve("backup");
    specqp("backup", "--loc", original, "--to", db).succeeds();
    specqp("compact", "--loc", db).succeeds();
    assertThat(ask()).startsWith("harbour=").isEqualTo(before);
  }

  @Test
  void miningAgainKeepsEditsAndSaysSo() throws IOException {
    Path rules = db.resolve("specqp-rules.ttl");
    Path settings = db.resolve("specqp-settings.ttl");
    String mined = Files.readString(rules);
    assertThat(specqp("index", "--loc", db, "--auto").succeeds().err()).doesNotContain("edited");

    String edited = mined.replace("sq:weight 0.98", "sq:weight 0.97");
    Files.writeString(rules, edited);
    Files.writeString(settings, Files.readString(settings).replace("maxDropped 1", "maxDropped 2"));
    Run again = specqp("index", "--loc", db, "--auto").succeeds();
    assertThat(again.err()).contains("warning: " + rules + " was edited");
    assertThat(again.out()).contains("maxDropped 2");
    assertThat(db.resolve("specqp-rules.edited-1.ttl")).hasContent(edited);
    assertThat(rules).hasContent(mined);

    Files.writeString(settings, Files.readString(settings).replace("maxDropped", "maxDroped"));
    piped(QUERY, "query", "--loc", db, "-").fails(1, "specqp-settings.ttl: sq:maxDroped is not");
  }

  @Test
  void scoresOfTheDataStayAndAnUnscoredDatabaseGetsInlinks() {
    assertThat(
            specqp("load", "--loc", folder.resolve("scored"), "--auto", Run.MUSICIANS)
                .succeeds()
                .out())
        .contains("Scores: the data's own")
        .doesNotContain("inlinks");
    db = folder.resolve("plain");
    specqp(
            "load",
            "--loc",
            db,
            "--base",
            "http://example.org/",
            "--key",
            "id",
            "--split",
            "|",
            FILMS)
        .succeeds();
    assertThat(ask()).isEmpty();
    assertThat(specqp("index", "--loc", db, "--auto").succeeds().out())
        .contains("Scores: in-links");
    assertThat(ask()).startsWith("harbour=");
  }

  @Test
  void aTableAnswersWordsANearYearAndAGenre() {
    Path question = Run.ROOT.resolve("testdata/night.rq");
    assertThat(specqp("query", "--loc", db, "--results=csv", question).ranking())
        .startsWith("harbour=");
  }

  @Test
  void aFileIsServedInOneCommand() throws IOException, InterruptedException {
    try (Served served = new Served("--data", FILMS, "--auto", "--key", "id", "--split", "|")) {
      served.query(QUERY).is(200, "harbour", "signal");
    }
    specqp("serve", "--loc", db, "--auto").fails(2, "index --loc");
  }
}
