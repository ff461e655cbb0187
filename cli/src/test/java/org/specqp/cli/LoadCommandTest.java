package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.piped;
import static org.specqp.cli.Run.specqp;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadCommandTest {
  @TempDir Path folder;

  private Path database() {
    return folder.resolve("my db");
  }

  /** Splits a command line as a shell would, for the quoting that our messages use. */
  private static Object[] words(String line) {
    return Pattern.compile("'([^']*)'|(\\S+)")
        .matcher(line)
        .results()
        .map(word -> word.group(1) == null ? word.group(2) : word.group(1))
        .skip(1)
        .toArray();
  }

  private static String lineWith(String start, String text) {
    return text.lines().filter(line -> line.startsWith(start)).findFirst().orElseThrow();
  }

  @Test
  void theCommandLineInARefusalLoadsTheTable() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "itemId,tagId,relevance\n1,2,0.9\n");
    Run refused =
        specqp("load", "--loc", database(), table)
            .fails(1, "subject \"1\", object \"2\", score \"0.9\"");
    assertThat(database()).doesNotExist();
    Run load = specqp(words(lineWith("  specqp load", refused.err()))).succeeds();
    assertThat(load.err()).contains("line 2: read as :1 :relatedTo :2 {| sq:score 0.9 |}");
    assertThat(load.out()).contains("1 scored by an annotation");
  }

  @Test
  void theFlagsWorkWithDataInMemoryAndOnStandardInput() throws IOException {
    String yago = "<id_1>\t<Ada>\trdf:type\t<singer>\n";
    Path query = Files.writeString(folder.resolve("q.rq"), "SELECT ?s { ?s a ?o }");
    Object[] flags = {
      "--format", "tsv", "--columns", "-,subject,predicate,object", "--base", "urn:x:"
    };
    assertThat(
            piped(yago, ArrayUtils.addAll(new Object[] {"query", "--data", "-", query}, flags))
                .succeeds()
                .out())
        .contains("Ada");
    piped(yago, ArrayUtils.addAll(new Object[] {"load", "--loc", database(), "-"}, flags))
        .succeeds();
    assertThat(specqp("query", "--loc", database(), query).succeeds().out()).contains("Ada");

    piped(yago, "load", "--loc", database(), "-").fails(1, "standard input", "--format");
    specqp("load", "--loc", database(), "--columns", "subject,x", "-").fails(2, "not \"x\"");
    specqp("query", "--loc", database(), "--format", "nt", query).fails(2, "not for --loc");
  }

  @Test
  void theRecipeForWikidataScoresEntitiesByTheirSitelinks() throws IOException {
    Path dump =
        Files.writeString(
            folder.resolve("wikidata.ttl"),
            """
            PREFIX wd: <http://www.wikidata.org/entity/> PREFIX wikibase: <http://wikiba.se/ontology#>
            PREFIX schema: <http://schema.org/> PREFIX : <http://example.org/>
            :page1 schema:about wd:Q1 ; wikibase:sitelinks 10 ; schema:version 123 .
            :page2 schema:about wd:Q2 ; wikibase:sitelinks 40 ; schema:version 456 .
            wd:Q1 a wd:Q5 . wd:Q2 a wd:Q5 .
            :v1 wikibase:timePrecision 9 . :v2 wikibase:timePrecision 11 . :v3 wikibase:timePrecision 9 .
            """);
    assertThat(specqp("load", "--loc", database(), dump).succeeds().out())
        .contains("Or score by wikibase:sitelinks")
        .doesNotContain("timePrecision", "version");
    String warning =
        specqp("index", "--loc", database(), "--subject-score", "wikibase:sitelinks").err();
    assertThat(warning).contains("scores only 6 of 11 triples");

    String construct = (String) words(lineWith("  echo", warning))[0];
    String copied = piped(construct, "query", "--loc", database(), "-").succeeds().out();
    Path file = Files.writeString(folder.resolve("copied.ttl"), copied);
    assertThat(specqp("load", "--loc", database(), file).succeeds().err())
        .doesNotContain("warning");
    String ranked = "SELECT ?s (<urn:specqp:score>() AS ?v) { ?s a ?c } ORDER BY DESC(?v)";
    assertThat(piped(ranked, "query", "--loc", database(), "--results=csv", "-").ranking())
        .matches(".*Q2=1.000 .*Q1=0.250");
    assertThat(specqp("index", "--loc", database(), "--subject-score", ":none").err())
        .contains("scores only 0 of 13");
  }

  private static String progress(boolean redraws) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(err, true, UTF_8);
    long[] seconds = {0};
    Terminal terminal = new Terminal(InputStream.nullInputStream(), stream, stream);
    try (LoadDisplay display =
        new LoadDisplay(terminal, text -> text, redraws, () -> seconds[0] * 1_000_000_000)) {
      while (++seconds[0] <= 1000) {
        display.progress("reading", seconds[0] * 5000, seconds[0] / 1000.0);
      }
    }
    return err.toString(UTF_8);
  }

  @Test
  void progressIsOneLineOnATerminalAndAFewInALog() {
    assertThat(progress(true))
        .contains("\r  reading: 25%, 5,000 statements a second, 12:30 left")
        .doesNotContain("\n")
        .endsWith(" \r");
    assertThat(progress(false).lines())
        .hasSizeBetween(3, 10)
        .allMatch(line -> line.endsWith(" left"));
  }
}
