package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.specqp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MineCommandTest {
  @TempDir static Path folder;
  private static Path data;

  @BeforeAll
  static void writeData() throws IOException {
    data =
        Files.writeString(
            folder.resolve("data.ttl"),
            """
            PREFIX : <http://example.org/>
            PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
            :ada :genre :jazz, :swing, :blues ; :wrote :one, :two .
            :bo  :genre :jazz, :swing, :blues ; :plays :piano, :organ .
            :cy  :genre :jazz, :blues ; :plays :piano, :organ .
            :di  :genre :swing ; :plays :harp .
            :one :by :ada . :two :by :ada . :three :by :bo .
            :piano rdfs:subClassOf :keyboard .
            """);
  }

  private static Run mine(String options) {
    Object[] first = {"mine", "--data", data};
    return specqp(Stream.of(first, options.split(" ")).flatMap(Arrays::stream).toArray());
  }

  @Test
  void loadMineAndQueryFindAnAnswerThatIsNotExact() throws IOException {
    Path database = folder.resolve("db");
    specqp("load", "--loc", database, data).succeeds();
    Run mined = specqp("mine", "--loc", database, "--method", "cooccurrence").succeeds();
    assertThat(mined.err()).contains("Comparing objects", "Mined 8 rules");
    Path rules = Files.writeString(folder.resolve("rules.ttl"), mined.out());

    String query =
        """
        PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>
        SELECT * { ?x :genre :jazz ; :plays :harp BIND(sq:score() AS ?score) }
        """;
    Run answers = Run.piped(query, "query", "--loc", database, "--rules", rules, "-").succeeds();

    assertThat(answers.out()).contains(":di", "1.666");
  }

  @Test
  void minedRulesPutTheClosestFilmsFirst() throws IOException {
    Path database = folder.resolve("films");
    Path testdata = Run.ROOT.resolve("testdata");
    specqp(
            "load",
            "--loc",
            database,
            "--base",
            "http://example.org/",
            testdata.resolve("films.csv"))
        .succeeds();
    Run mined = specqp("mine", "--loc", database).succeeds();
    assertThat(mined.err()).contains("--score-share 0.01", "--max-dropped");
    Path rules = Files.writeString(folder.resolve("film-rules.ttl"), mined.out());
    Run answers =
        specqp(
            "query",
            "--results=csv",
            "--loc",
            database,
            "--rules",
            rules,
            "--score-share",
            0.01,
            "--max-dropped",
            1,
            testdata.resolve("noir.rq"));
    assertThat(answers.ranking())
        .isEqualTo("Harbour=1.995 Tramline=1.208 Ledger=1.194 Undertow=1.131 Picnic=0.997");
  }

  @Test
  void eachMethodPrintsItsRulesWithTheirEvidence() {
    assertThat(mine("--method cooccurrence").succeeds().out())
        .contains(
            "[] sq:from (_:s :genre :jazz) ; sq:to (_:s :genre :swing) ; sq:weight 0.6667 ."
                + " # 2 of 3 subjects");
    assertThat(mine("--method overlap").succeeds().out())
        .contains(
            "[] sq:from (_:s :wrote _:o) ; sq:to (_:o :by _:s) ; sq:weight 0.6667 . # 2 of 3 pairs");
    assertThat(mine("--method HIERARCHY").succeeds().out())
        .contains("[] sq:from :piano ; sq:to :keyboard ; sq:weight 0.866 . # size 3 within 4");
  }

  @Test
  void eachOptionNarrowsTheRules() {
    assertThat(mine("--method cooccurrence --top 1").err()).contains("Mined 5 rules");
    assertThat(mine("--method cooccurrence --min-weight 0.7").err()).contains("Mined 4 rules");
    assertThat(mine("--method cooccurrence --min-support 3").err()).contains("Mined 2 rules");
    assertThat(mine("--method cooccurrence --predicate :genre").err()).contains("Mined 6 rules");
    assertThat(mine("--method cooccurrence --max-share 0.5").succeeds().err())
        .contains("nearly every subject has them: 5", "warning: no rule was found");
  }

  @Test
  void theScorePropertyThatADatabaseRemembersIsNotMined() throws IOException {
    Path scored =
        Files.writeString(
            folder.resolve("scored.ttl"),
            """
            PREFIX : <http://example.org/>
            :a :p :x {| :sure 1 ; :votes 1 |} . :b :p :x {| :sure 2 ; :votes 2 |} .
            """);
    Path database = folder.resolve("scored");
    specqp("load", "--loc", database, scored).succeeds();
    assertThat(specqp("mine", "--loc", database, "--method", "overlap").out()).contains(":sure");

    specqp("index", "--loc", database, "--score-property", ":sure").succeeds();
    assertThat(specqp("mine", "--loc", database, "--method", "overlap").succeeds().out())
        .doesNotContain("sq:from");
  }

  @Test
  void rulesOfAnotherToolAreImportedAndThenUsed() throws IOException {
    Path foreign =
        Files.writeString(folder.resolve("anyburl.txt"), "3\t2\t0.5\twrote(X,Y) <= by(Y,X)\n");
    String query =
        "PREFIX : <http://example.org/> SELECT * { :bo :wrote ?x BIND(<urn:specqp:score>() AS ?score) }";
    Run.piped(query, "query", "--data", data, "--rules", foreign, "-").fails(1, "import-rules");
    specqp("import-rules", foreign).fails(1, "line 1", "--base");
    specqp("import-rules", foreign, "--min-weight", 2).fails(2, "from 0 to 1");
    Run imported = specqp("import-rules", foreign, "--base", "http://example.org/").succeeds();
    assertThat(imported.err()).contains("Imported 1 rule");
    Path rules = Files.writeString(folder.resolve("imported.ttl"), imported.out());
    assertThat(Run.piped(query, "query", "--data", data, "--rules", rules, "-").succeeds().out())
        .contains(":three", "0.5");
  }

  @Test
  void mistakesAreNamed() {
    mine("--max-share 1").fails(2, "only to the method cooccurrence");
    mine("--method magic").fails(2, "cooccurrence, overlap or hierarchy, not magic");
    mine("--method overlap --top 0").fails(2, "top must be 1 or more");
    mine("--method overlap --min-weight NaN").fails(2, "from 0 to 1");
    mine("--method overlap --max-share 1").fails(2, "only to the method cooccurrence");
    mine("--method overlap --predicate :genres").fails(1, "<http://example.org/genres>");
    specqp("mine", "--loc", folder.resolve("none"), "--method", "overlap").fails(1, "no database");
  }
}
