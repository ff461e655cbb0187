package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Run.RULES;
import static org.specqp.cli.Run.SINGERS;
import static org.specqp.cli.Run.piped;
import static org.specqp.cli.Run.specqp;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.graph.Graph;
import org.apache.jena.query.ResultSet;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryCommandTest {
  private static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";
  private static final String RANKED = "{ ?s a :singer BIND(sq:score() AS ?v) FILTER(?v > 0.8) }";

  @TempDir Path folder;

  private static Run run(String query, String flags) {
    Stream<Object> data = Stream.of("query", "--data", MUSICIANS, "--rules", RULES, "-");
    return piped(query, Stream.concat(data, Stream.of(flags.split(" +"))).toArray());
  }

  private static Run singers(String flags) throws IOException {
    return run(Files.readString(SINGERS), flags);
  }

  @Test
  void theReadmesFirstCommandAnswersThePapersQuestion() {
    Run run = specqp("query", "--data", MUSICIANS, "--rules", RULES, SINGERS).succeeds();
    assertThat(run.out()).containsSubsequence(":cy", "3.375", ":ada", "2.75", ":di", ":ed", ":bo");
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--mode exact, cy=3.375 ada=2.750 di=2.750 ed=2.250 bo=1.083",
    "--mode TRINIT, cy=3.375 ada=2.750 di=2.750 ed=2.250 bo=1.083",
    "--max-steps 0, ada=2.750 bo=1.083",
    "--max-steps 0 --no-normalize, ada=160.000 bo=60.000",
    "--max-steps 0 --normalize=false, ada=160.000 bo=60.000",
    "--max-steps 0 --normalize false, ada=160.000 bo=60.000",
    "--max-steps 0 --normalize --max-memory 1G --timeout 60, ada=2.750 bo=1.083",
    "--max-steps 0 --score-property :none --no-normalize --default-score 2, ada=8.000 bo=8.000"
  })
  void flagsSetTheRanking(String flags, String expected) throws IOException {
    assertThat(singers(flags + " --results csv").ranking()).isEqualTo(expected);
  }

  @Test
  void theQueryFileMayFollowDataFilesAndSwitches() {
    for (String last : List.of(MUSICIANS.toString(), "--rank-all", "--normalize")) {
      Run run = specqp("query", "--results", "csv", "--data", MUSICIANS, last, SINGERS);
      assertThat(run.ranking()).isEqualTo("ada=2.750 bo=1.083");
    }
  }

  @Test
  void rankAllRanksAndRelaxesAPlainQuery() {
    String query = PREFIXES + "SELECT ?s { ?s a :pianist, :guitarist, :singer }";
    assertThat(run(query, "--results csv").out()).doesNotContain("/cy");
    assertThat(run(query, "--results csv --rank-all").out()).containsSubsequence("/cy", "/ada");
  }

  @Test
  void rulesMayComeFromAGraphOfTheData() throws IOException {
    Path rules = folder.resolve("rules.trig");
    Files.writeString(
        rules, PREFIXES + ":rules { [] sq:from :singer ; sq:to :vocalist ; sq:weight 1 }");
    Run run =
        specqp(
            "query",
            "--data",
            MUSICIANS,
            rules,
            "--rules-graph",
            ":rules",
            "--results=csv",
            SINGERS);
    assertThat(run.ranking()).isEqualTo("cy=3.500 ada=2.750 bo=1.083");
    assertThat(run.err()).isEmpty();
    assertThat(singers("--rules-graph :rules").succeeds().err())
        .contains("<http://example.org/rules> is empty or missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "json", "xml"})
  void resultsCanBeReadBack(String format) throws IOException {
    ResultSet rows =
        ResultSetMgr.read(
            new ByteArrayInputStream(singers("--results " + format).out().getBytes(UTF_8)),
            switch (format) {
              case "tsv" -> ResultSetLang.RS_TSV;
              case "json" -> ResultSetLang.RS_JSON;
              default -> ResultSetLang.RS_XML;
            });
    assertThat(rows.next().getLiteral("score").getDouble()).isEqualTo(3.375);
  }

  @ParameterizedTest
  @CsvSource({"text, ttl", "json, jsonld", "xml, rdf"})
  void constructWritesAGraph(String format, String syntax) {
    Run run = run(PREFIXES + "CONSTRUCT { ?s a :best } " + RANKED, "--results " + format);
    Graph graph = RDFParser.fromString(run.out(), RDFLanguages.fileExtToLang(syntax)).toGraph();
    assertThat(graph.stream().map(triple -> triple.getSubject().getLocalName()))
        .containsExactlyInAnyOrder("ada", "cy", "gus");
  }

  @ParameterizedTest
  @CsvSource({
    "ASK, text, yes",
    "ASK, json, true",
    "ASK, csv, true",
    "DESCRIBE ?s, text, :vocalist",
    "CONSTRUCT { ?s :p :o }, csv, 'http://example.org/cy,http://example.org/p,http://example.org/o'",
    "CONSTRUCT { GRAPH :g { ?s :p :o } }, text, :g {",
    "CONSTRUCT { GRAPH :g { ?s :p :o } }, tsv, <http://example.org/g>",
    "JSON { \"who\": ?s } WHERE, json, http://example.org/cy"
  })
  void everyFormOfQueryWorks(String form, String format, String expected) {
    Run run = run(PREFIXES + form + RANKED, "--results " + format);
    assertThat(run.succeeds().out()).contains(expected);
  }

  @Test
  void explainShowsThePlanAsATreeOrAsJson() throws IOException {
    assertThat(singers("--explain --mode paper").succeeds().out()).contains("paper", "vocalist");
    String json = singers("--explain --results json").succeeds().out();
    assertThat(JSON.parse(json).get("rows").getAsNumber().value().intValue()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "--mode fast, 2, speculative",
    "--max-steps -1, 2, maxSteps",
    "--max-steps x, 2, --max-steps",
    "--max-memory lots, 2, 512m",
    "--timeout 0, 2, above 0",
    "--results pdf, 2, --results",
    "--explain --results csv, 2, text or json",
    "--normalize --no-normalize, 2, not both",
    "--default-score -1, 2, 0 or more",
    "--subject-score sq:inlink, 2, sq:inlinks",
    "--score-property sq:scor, 2, is it sq:score?",
    "--score-property ex:trust, 2, prefix \"ex:\"",
    "--score-property trust, 2, full IRI",
    "--loc db, 2, either --loc",
    "--rulez x, 2, --rules",
    "--rules missing.ttl, 1, missing.ttl: no such file",
    "--max-patterns 3, 1, maxPatterns",
    "--max-alternatives 2, 1, maxAlternatives",
    "--max-memory 1, 1, maxMemory"
  })
  void aBadFlagOrAPassedLimitIsNamed(String flags, int status, String message) throws IOException {
    assertThat(singers(flags).fails(status, message).out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT * {~?s ?p ?o~~?x }, 'standard input, line 4: syntax error at \"?x\" in column 1'",
    "SELECT * { ?s ?p }, 'line 1: syntax error at \"}\" in column 18'",
    "SELECT * { ?s ?p ?o, the query ends too soon",
    "SELECT * {~?s ex:p ?o }, 'standard input, line 2'",
    "CLEAR ALL, an update is not one",
    "'', query; there is none",
    "SELECT (<urn:specqp:score>() AS ?v) {}, sq:score",
    "SELECT * { ?s ?p ?o~BIND(<urn:specqp:scor>() AS ?v) }, 'input, line 2: sq:scor()'"
  })
  void aBadQueryIsExplained(String query, String message) {
    run(query.replace('~', '\n'), "--results csv").fails(1, message);
  }

  @ParameterizedTest
  @CsvSource({
    "[] sq:from :a ; sq:to :b ; sq:weight 1.5 ., 1.5",
    "[] sq:from :a ; sq:weight 1 ., sq:to",
    "[] sq:from :a ; sq:to :b ; sq:wieght 1 ., wieght",
    "[] sq:from ; ., line 2"
  })
  void aBadRuleIsNamedWithItsPlace(String rule, String message) throws IOException {
    Path rules = Files.writeString(folder.resolve("my.rules"), PREFIXES + rule);
    specqp("query", "--data", MUSICIANS, "--rules", rules, SINGERS)
        .fails(1, "my.rules", "2", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--timeout 0.05", "--timeout 0.05 --explain"})
  void theTimeoutStopsAnEndlessQuery(String flags) {
    String product = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r";
    run("SELECT (COUNT(*) AS ?count) {" + product + "}", flags).fails(1, "--timeout of 0.05");
  }

  @Test
  void helpAndVersionSucceedWhileNoCommandIsBadUsage() {
    assertThat(specqp("--help").succeeds().out()).contains("load", "index", "query", "check");
    assertThat(specqp("query", "--help").succeeds().out()).contains("--explain");
    assertThat(specqp("--version").succeeds().out()).matches("specqp \\d\\S+ \\(Apache Jena .*\\R");
    assertThat(specqp("help", "load").succeeds().out()).startsWith("Usage: specqp load");
    assertThat(specqp("help").succeeds().out()).contains("Commands:");
    specqp().fails(2, "name a command", "load ", "--help");
    specqp("quer").fails(2, "query");
    specqp("query", SINGERS).fails(2, "--loc");
    specqp("query", "--data", MUSICIANS).fails(2, "QUERY_FILE");
  }

  @Test
  void anUnknownFlagIsNotTakenForADataFile() {
    specqp("query", "--data", MUSICIANS, "--rulez", RULES, SINGERS)
        .fails(2, "'--rulez'", "--rules");
    specqp("query", "--data", MUSICIANS, SINGERS, "--explian").fails(2, "--explain");
    specqp("mine", "--method", "overlap", "--data", MUSICIANS, "--topp", 1).fails(2, "--topp");
  }

  @Test
  void tripleTermsAreWrittenOrRefusedByName() {
    String query = PREFIXES + "CONSTRUCT { ?s :p :o {| sq:score ?v |} } " + RANKED;
    String term = "<<( <http://example.org/cy> <http://example.org/p> <http://example.org/o> )>>";
    assertThat(run(query, "--results csv").succeeds().out()).contains(term);
    assertThat(run(query, "--results tsv").succeeds().out()).contains(term);
    assertThat(
            run(query, "--results xml").fails(1, "triple terms", "RDF/XML", "--results text").out())
        .isEmpty();
    run(query, "--results json").fails(1, "triple terms", "JSON-LD", "--results text");
    String quads = PREFIXES + "CONSTRUCT { GRAPH :g { ?s :p <<( ?s :q :inner )>> } } " + RANKED;
    assertThat(run(quads, "--results xml").succeeds().out()).contains("inner");
  }

  @Test
  void anUnknownTermGetsAWarningWithTheNearestName() {
    String query = PREFIXES + "SELECT ?s " + RANKED.replace(":singer", ":signer");
    Run run = run(query, "--max-steps 1").succeeds();
    assertThat(run.err())
        .contains("warning: :signer is in neither the data nor the rules. Nearest: :singer,");
    assertThat(run.out()).doesNotContain("warning", ":cy");
  }
}
