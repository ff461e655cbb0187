package org.specqp.versions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.store.tdb.IndexedDatabase;

/**
 * Uses a database that another version of Jena wrote from {@code .ci/other-jenas-data/scores.trig},
 * in which the triple of {@code :sN} has the score N. {@code .ci/other-jenas} runs it.
 */
public final class OtherJena {
  private static final Settings RAW = Settings.defaults().withNormalize(false);
  private static final int TRIPLES = 30;
  private static final String ANSWERS =
      "SELECT (STRAFTER(STR(?s), 'org/s') AS ?n) ?score { %s } ORDER BY ?score";
  private static final String GROUP = "{ ?s :p ?o BIND(sq:score() AS ?score) }";
  private static final String NESTED =
      "SELECT (sq:score() AS ?score) { ?r :source :x } ORDER BY ?score";

  private final Path folder;

  private OtherJena(Path folder) {
    this.folder = folder;
  }

  /**
   * Takes "load FOLDER FILE", "check FOLDER", "verify FOLDER", or "verify-quoted FOLDER" for Jena
   * 5.3 and older.
   */
  public static void main(String[] arguments) {
    OtherJena database = new OtherJena(Path.of(arguments[1]));
    if (arguments[0].equals("load")) {
      DatasetGraph dataset = database.reopen();
      dataset.executeWrite(() -> RDFDataMgr.read(dataset, arguments[2]));
      return;
    }
    if (arguments[0].equals("check")) {
      assertThat(IndexedDatabase.check(Datasets.stock(database.folder))).isEmpty();
      return;
    }
    if (arguments[0].equals("verify-quoted")) {
      database.assertStockJenaMissesQuotedTriples();
    }
    database.verify();
  }

  private void assertStockJenaMissesQuotedTriples() {
    Quad score =
        scores().stream()
            .filter(quad -> quad.getSubject().isTripleTerm())
            .findFirst()
            .orElseThrow();
    Datasets.release(folder);
    DatasetGraph stock = Datasets.stock(folder);
    assertThat(
            stock.calculateRead(
                () -> stock.contains(Node.ANY, score.getSubject(), Node.ANY, Node.ANY)))
        .isFalse();
  }

  /** Leaves the scores as it found them. */
  private void verify() {
    assertScores(1);
    multiplyScores("0.50");
    assertScores(0.5);
    multiplyScores("2.00");

    // With nothing cached, as in a transaction that is larger than TDB2's cache.
    List<Quad> scores = scores();
    DatasetGraph deleting = reopen();
    deleting.executeWrite(() -> scores.forEach(deleting::delete));
    assertThat(scores()).isEmpty();
    Datasets.assertIndexed(reopen());
    Datasets.add(reopen(), scores);

    List<Quad> facts =
        Datasets.quads(reopen()).stream()
            .filter(quad -> quad.getPredicate().equals(Syntax.iri("p")))
            .toList();
    DatasetGraph replacing = reopen();
    replacing.executeWrite(() -> facts.forEach(replacing::delete));
    assertThat(lines(replacing, ANSWERS.formatted(GROUP))).isEmpty();
    Datasets.add(reopen(), facts);
    assertScores(1);

    IndexedDatabase.rebuild(Datasets.stock(folder), RAW, progress -> {});
    assertScores(1);
  }

  private List<Quad> scores() {
    return Datasets.quads(reopen()).stream()
        .filter(quad -> quad.getPredicate().equals(Scoring.SCORE))
        .toList();
  }

  private void multiplyScores(String factor) {
    String change =
        "DELETE { ?r sq:score ?old } INSERT { ?r sq:score ?new } WHERE { ?r sq:score ?old BIND(?old * "
            + factor
            + " AS ?new) }";
    update(reopen(), change + " ; WITH :g " + change);
  }

  private void assertScores(double factor) {
    Datasets.assertIndexed(reopen());
    List<String> expected =
        IntStream.rangeClosed(1, TRIPLES).mapToObj(n -> n + " " + text(n * factor)).toList();
    Context raw = new Context().set(SQ.NORMALIZE, false);
    Map<String, Supplier<DatasetGraph>> ways =
        Map.of(
            "the index",
            this::reopen,
            "a scan",
            () -> {
              Datasets.release(folder);
              return Datasets.stock(folder);
            },
            "a view",
            () -> new View(reopen()));
    ways.forEach(
        (way, open) -> {
          DatasetGraph dataset = open.get();
          assertThat(lines(dataset, ANSWERS.formatted(GROUP), raw)).as(way).isEqualTo(expected);
          assertThat(lines(dataset, ANSWERS.formatted("GRAPH :g " + GROUP), raw))
              .as(way)
              .containsExactly("31 " + text(31 * factor));
          assertThat(lines(dataset, NESTED, raw))
              .as(way)
              .containsExactly(text(40 * factor), text(50 * factor));
        });
  }

  private static String text(double score) {
    return BigDecimal.valueOf(score).stripTrailingZeros().toPlainString();
  }

  private DatasetGraph reopen() {
    Datasets.release(folder);
    return SpecQP.open(folder, RAW).asDatasetGraph();
  }

  private static final class View extends DatasetGraphWrapper implements DatasetGraphWrapperView {
    View(DatasetGraph dataset) {
      super(dataset);
    }
  }
}
