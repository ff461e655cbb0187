package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Run.RULES;
import static org.specqp.cli.Run.SINGERS;
import static org.specqp.cli.Run.piped;
import static org.specqp.cli.Run.specqp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseCommandsTest {
  private static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";
  private static final String MUSICIANS_RANKED = "cy=3.375 ada=2.750 di=2.750 ed=2.250 bo=1.083";

  @TempDir Path folder;
  private Path database;

  @BeforeEach
  void nameTheDatabase() {
    database = folder.resolve("new/db");
  }

  private Path turtle(String text) throws IOException {
    return Files.writeString(folder.resolve("data.ttl"), PREFIXES + text);
  }

  private String singers() {
    return specqp("query", "--loc", database, "--rules", RULES, "--results=csv", SINGERS).ranking();
  }

  private String rawScores(String group) {
    String query = "SELECT ?s ?v {" + group + "} ORDER BY DESC(?v)";
    return piped(
            PREFIXES + query, "query", "--loc", database, "--no-normalize", "--results=csv", "-")
        .ranking();
  }

  private void writeWithStockJena(Path file) {
    DatasetGraph stock = DatabaseMgr.connectDatasetGraph(database.toString());
    stock.executeWrite(() -> RDFDataMgr.read(stock, file.toString()));
    TDBInternal.expel(stock);
  }

  @Test
  void loadLeavesAnIndexThatAFailedLoadDoesNotDisturb() throws IOException {
    Run load = specqp("load", "--loc", database, MUSICIANS).succeeds();
    assertThat(load.err())
        .containsSubsequence("Reading ", "musicians.ttl", "  96 statements read", "Indexing");
    assertThat(load.out())
        .contains("32 triples", "32 scored by an annotation")
        .doesNotContain("Try");
    assertThat(specqp("query", "--loc", database, "--explain", SINGERS).out()).contains("index");

    Path bad = turtle(":bo a :singer {| sq:score 900 |} .\n:bo a :pianist {| sq:score -1 |} .");
    specqp("load", "--loc", database, bad).fails(1, "data.ttl, line 3", "-1");
    specqp("check", "--loc", database).succeeds();
    assertThat(singers()).isEqualTo(MUSICIANS_RANKED);
  }

  @Test
  void aFailedFirstLoadLeavesNothingBehindAndTakesNothingAway() throws IOException {
    Path bad = turtle(":a :b");
    specqp("load", "--loc", database, MUSICIANS, bad).fails(1, "data.ttl, line 2");
    specqp("load", "--loc", database, folder.resolve("x.ttl")).fails(1, "x.ttl: no such file");
    specqp("load", "--loc", database, SINGERS).fails(1, "does not tell the format");
    specqp("load", "--loc", folder, "--default-score", "-1", MUSICIANS).fails(2, "0 or more");
    assertThat(folder.toFile().list()).containsExactly("data.ttl");
  }

  @Test
  void onlyLoadMakesADatabase() {
    for (Path location : new Path[] {database, folder}) {
      specqp("query", "--loc", location, SINGERS).fails(1, "no database here");
      specqp("index", "--loc", location).fails(1, "no database here");
      specqp("check", "--loc", location).fails(1, "no database here");
    }
    assertThat(folder).isEmptyDirectory();
    specqp("load", "--loc", MUSICIANS, MUSICIANS).fails(1, "this is a file");
  }

  @Test
  void checkNoticesWhatStockJenaWroteAndIndexOrAQueryCatchesUp() throws IOException {
    writeWithStockJena(MUSICIANS);
    specqp("check", "--loc", database).fails(1, "specqp index");
    specqp("index", "--loc", database).succeeds();
    specqp("check", "--loc", database).succeeds();

    writeWithStockJena(turtle(":gus :plays :kazoo {| sq:score 'loud' |} ."));
    specqp("check", "--loc", database).fails(1, "specqp index");
    assertThat(singers()).isEqualTo(MUSICIANS_RANKED);
    specqp("check", "--loc", database).succeeds();
    assertThat(specqp("index", "--loc", database).err()).contains("1 invalid score", "loud");
  }

  @Test
  void loadSuggestsSettingsThatIndexTakesAndRemembers() throws IOException {
    Path data = turtle(":a :p :x {| :sure 0.9 |} . :b :p :x ; :fans 7 . << :c :p :x >> :sure 1 .");
    assertThat(specqp("load", "--loc", database, data).succeeds().out())
        .contains("--score-property http://example.org/sure")
        .contains("--subject-score http://example.org/fans");

    Run index =
        specqp("index", "--loc", database, "--score-property", ":sure", "--subject-score", ":fans");
    assertThat(index.succeeds().out())
        .contains("1 scored by an annotation", "2 scored by their subject")
        .contains("1 annotation on unasserted triples");
    specqp("load", "--loc", database, turtle(":d :p :x {| :sure 3 |} .")).succeeds();
    String ranked = "?s :p :x BIND(sq:score() AS ?v)";
    assertThat(rawScores(ranked)).isEqualTo("b=7.000 d=3.000 a=0.900");

    specqp("load", "--loc", database, turtle(":e :p :x {| :sure 'x' |} .")).fails(1, "line 2");
    specqp("query", "--loc", database, "--default-score", 2, SINGERS).fails(2, "specqp index");
    specqp("index", "--loc", database, "--subject-score", "none").succeeds();
    assertThat(rawScores(ranked)).isEqualTo("d=3.000 b=1.000 a=0.900");
  }

  @Test
  void aTableLoadsIntoANamedGraphUnderItsBase() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "a,p,x,2\nb,p,x,5\n");
    specqp("load", "--loc", database, table).fails(1, "t.csv, line 1", "--base");
    specqp("load", "--loc", database, "--base", "http://example.org", "--graph", ":g", table)
        .succeeds();
    assertThat(rawScores("GRAPH :g { ?s :p :x BIND(sq:score() AS ?v) }"))
        .isEqualTo("b=5.000 a=2.000");
  }

  @Test
  void aLenientLoadRestoresWhatADatabaseMayHold() throws IOException {
    Path dump = turtle(":a :p :x {| sq:score 5 |} . :b :p :x {| sq:score -1 ; sq:scor 9 |} .");
    specqp("load", "--loc", database, dump).fails(1, "line 2", "load --lenient");
    assertThat(specqp("load", "--loc", database, "--lenient", dump).succeeds().err())
        .contains("line 2: -1 is not a valid value", "line 2: unknown term sq:scor");
    assertThat(rawScores("?s :p :x BIND(sq:score() AS ?v)")).isEqualTo("a=5.000 b=1.000");
  }

  @Test
  void aSecondLoadSaysThatItCannotLowerAScore() {
    assertThat(specqp("load", "--loc", database, MUSICIANS).out()).doesNotContain("highest score");
    assertThat(specqp("load", "--loc", database, MUSICIANS).out()).contains("highest score");
  }

  @Test
  void anEmptyResultPointsToAnEmptyDatabaseOrToTheNamedGraphs() throws IOException {
    writeWithStockJena(turtle(""));
    assertThat(remarks("SELECT * { ?s ?p ?o }")).contains("the database is empty");

    specqp("load", "--loc", database, "--graph", "urn:x:g", MUSICIANS).succeeds();
    for (String form : List.of("SELECT *", "ASK", "CONSTRUCT WHERE")) {
      assertThat(remarks(form + " { ?s ?p ?o }")).contains("named graphs", "FROM <urn:x:g>");
    }
    assertThat(remarks("SELECT * { graph ?g { ?s <urn:x:none> ?o } }")).isEmpty();
    assertThat(remarks("SELECT * FROM <urn:x:g> { ?s <urn:x:none> ?o }")).isEmpty();
    assertThat(remarks("SELECT * { BIND(1 AS ?one) }")).isEmpty();
    assertThat(remarks("DESCRIBE <urn:x:none>")).isEmpty();
  }

  private String remarks(String query) {
    return piped(query, "query", "--loc", database, "-").succeeds().err();
  }
}
