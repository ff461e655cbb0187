package org.specqp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.benchmarks.Measurement.Outcome;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.workload.Tweets;

@Tag("slow")
class CommandsTest {
  private static final String ONCE = " --warmup=0 --budget=0";
  private static final String PREFIXES = "PREFIX : <urn:x:> PREFIX sq: <urn:specqp:>\n";
  private static final String SINGERS =
      """
      :ada a :singer {| sq:score 100 |} ; :plays :piano {| sq:score 5 |} ; :knows :bo, :cy .
      :bo a :singer {| sq:score 40 |}, :vocalist {| sq:score 8 |} ; :plays :piano {| sq:score 20 |} .
      :cy a :vocalist {| sq:score 10 |} ; :plays :piano {| sq:score 10 |} .
      :bo :knows :bo {| sq:score 0 |}, :cy {| sq:score 4 |} .
      :piano :playedBy :di . :di a :singer {| sq:score 0 |} .
      """;

  @TempDir static Path shared;
  @TempDir Path folder;

  @BeforeAll
  static void generate() throws IOException {
    Tweets.write(shared.resolve("tweets"), 5_000, 1);
  }

  private static Run onTweets(String command) {
    return Run.of(command, shared, shared.resolve("tweets"));
  }

  private Path singers(String data) throws IOException {
    Path workload = folder.resolve("singers");
    Files.createDirectories(workload.resolve("queries"));
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(workload.resolve("data.ttl.gz")))) {
      out.write((PREFIXES + data).getBytes(UTF_8));
    }
    Files.writeString(
        workload.resolve("rules.ttl"),
        PREFIXES
            + """
            [] sq:from :singer ; sq:to :vocalist ; sq:weight 0.8 .
            [] sq:from (_:s :plays _:o) ; sq:to (_:o :playedBy _:s) ; sq:weight 0.3 .
            [] sq:from (_:s :knows _:o) ; sq:to (_:o :knows _:s) ; sq:weight 0.5 .
            """);
    query(workload, "star", "?x", "?x a :singer ; :plays :piano .");
    query(workload, "path", "?x ?y", "?x :knows ?y . ?y :plays :piano .");
    query(workload, "loop", "?x", "?x :knows ?x .");
    query(workload, "empty", "?x", "?x a :singer ; :plays :harp .");
    return workload;
  }

  private static void query(Path workload, String name, String variables, String patterns)
      throws IOException {
    Files.writeString(
        workload.resolve("queries/" + name + ".rq"),
        "%s SELECT %s ?score { %s BIND(sq:score() AS ?score) } ORDER BY DESC(?score) LIMIT 20"
            .formatted(PREFIXES, variables, patterns));
  }

  private static void expect(Path workload, String rows) throws IOException {
    Files.writeString(workload.resolve("queries/star.tsv"), "?x\t?score\n" + rows);
  }

  @Test
  void allFourSystemsAgreeOnTweets() throws IOException {
    Run run = onTweets("compare --k=1,30 --queries=[16]$ --throughput=0.01" + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    List<Measurement> measurements = Measurement.read(shared.resolve("results/compare.tsv"));
    assertThat(measurements)
        .hasSize(10 * 2 * Contender.values().length)
        .allMatch(m -> m.outcome() == Outcome.RIGHT);
    assertThat(run.out()).contains("| tweets | 30 | 10 |", "two threads");
  }

  @Test
  void allFourSystemsGiveAnswersWorkedByHand() throws IOException {
    Path workload = singers(SINGERS);
    expect(workload, "<urn:x:bo>\t1.64\n<urn:x:cy>\t1.3\n<urn:x:ada>\t1.25\n<urn:x:di>\t0.3\n");
    Run run = Run.of("compare" + ONCE, folder, workload);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.out()).contains("Lucene on singers, k = 20: ran 2 of the 4 queries");
  }

  @Test
  void aWrongAnswerFailsTheCommandForEverySystem() throws IOException {
    Path workload = singers(SINGERS);
    expect(workload, "<urn:x:cy>\t1.64\n<urn:x:bo>\t1.3\n<urn:x:ada>\t1.25\n<urn:x:di>\t0.3\n");
    assertThat(Run.of("compare --queries=star" + ONCE, folder, workload).status()).isEqualTo(1);
    assertThat(Measurement.read(folder.resolve("results/compare.tsv")))
        .allMatch(m -> m.outcome() == Outcome.WRONG)
        .extracting(Measurement::system)
        .containsExactlyInAnyOrder(Contender.values());
    assertThat(Run.of("paper --queries=star" + ONCE, folder, workload).status()).isEqualTo(1);
  }

  @Test
  void allFourSystemsAgreeOnInlinksAndChangedDataIsLoadedAgain() throws IOException {
    Path workload = singers(SINGERS);
    assertThat(Run.of("prepare", folder, workload).out()).contains("| singers | 33 |");
    singers(SINGERS.replaceAll("\\{\\|.*?\\|}", ""));
    Files.writeString(workload.resolve("workload.properties"), "subjectScore=urn:specqp:inlinks");
    assertThat(Run.of("prepare", folder, workload).out()).contains("| singers | 13 |");
    Run run = Run.of("compare" + ONCE, folder, workload);
    assertThat(run.status()).as(run.toString()).isZero();
  }

  @Test
  void thePapersEvaluationCoversEveryModeAndK() throws IOException {
    Run run = onTweets("paper --cutoff=0 --queries=[16]$" + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Files.readAllLines(shared.resolve("results/paper.tsv"))).hasSize(1 + 10 * 3 * 4);
    assertThat(shared.resolve("results/paper.svg")).content().contains("tweets, speculative");
  }

  @Test
  void writesLeaveThePreparedDatabaseAlone() {
    Run run = onTweets("writes --writes=2 --queries=01" + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.out()).contains("new best", "unranked queries");
    assertThat(onTweets("compare --systems=specqp --k=1000 --queries=01" + ONCE).status()).isZero();
  }

  @Test
  void everyFormAgreesWithDuckDbOrStockJena() {
    Run run = onTweets("forms --queries=01 --subjects=800 --cutoff=1" + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.out())
        .contains("best per entity", "threshold", "range", "an equality in OPTIONAL");
  }

  @Test
  void closeAnswersAgreeWithLucenesOptionalClauses() throws IOException {
    Run run =
        onTweets(
            "compare --systems=specqp,lucene --score-share=0.01 --max-dropped=2 --queries=[16]$"
                + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Measurement.read(shared.resolve("results/compare.tsv")))
        .hasSize(10 * 2)
        .allMatch(m -> m.outcome() == Outcome.RIGHT);
  }

  @Test
  void unseenQueriesAreCheckedToo() throws IOException {
    Run run = onTweets("compare --systems=specqp,duckdb --queries=01 --unseen=5" + ONCE);
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.out()).contains("none repeated", "| tweets | 5 |");
  }

  @Test
  void miningIsReportedForEveryMethod() {
    assertThat(onTweets("mining").out())
        .contains("combined", "cooccurrence", "overlap", "| hierarchy | 0 |");
  }

  @Test
  void aQueryOfAnotherShapeIsRefusedByName() throws IOException {
    Path workload = singers(SINGERS);
    query(workload, "filtered", "?x", "?x a :singer FILTER(?x != :bo)");
    Run run = Run.of("compare", folder, workload);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("filtered.rq: write it as SELECT");
  }

  @Test
  void summaryGivesGeometricMeansTheWorstQueryWinsAndCutOffs() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("compare.tsv"),
            """
            workload k query system millis runs outcome
            w 20 a specqp 1 9 right
            w 20 b specqp 4 9 right
            w 20 a duckdb 50 1 right
            w 20 b duckdb 2 1 right
            w 20 a jena 15000 1 cut_off
            w 20 b jena 2400 1 right
            """
                .replace(' ', '\t'));
    assertThat(Run.of("summary", folder, file).out())
        .contains(
            "| w | 20 | 2 | 2 ms | 3,000× (6,000 ms) | 5× (10 ms) | - | - | - | 0.5× (b) | DuckDB 1 |")
        .contains("1 cut off and counted as 15 s");
  }
}
