package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.store.tdb.build.BuildReport;

/** Which scores count, and which writes are refused for theirs. */
class ScoresTest {
  private static final String DATA = ":ada :plays :piano {| sq:score 10 |} .";
  private static final String QUERY = top("?x :plays :piano", 5);
  private static final Settings RAW = Settings.defaults().withNormalize(false);

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void aWriteWithAnInvalidScoreIsRefusedWhole(Backend backend) {
    DatasetGraph dataset = backend.open(DATA, "", RAW.withSubjectScore(Syntax.NS + "popularity"));
    List<String> writes = new ArrayList<>();
    for (String score : List.of("-1", "'many'", "'NaN'^^xsd:double", "'INF'^^xsd:float", ":a")) {
      writes.add(":bo :plays :piano {| sq:score " + score + " |}");
    }
    writes.add(":r sq:score -1 ; rdf:subject :bo ; rdf:predicate :plays ; rdf:object :piano");
    writes.add("GRAPH :g { :bo :plays :piano {| sq:score -1 |} }");
    writes.add(
        ":r sq:score -1 ; %1$sSource> :bo ; %1$sProperty> :plays ; %1$sTarget> :piano"
            .formatted("<http://www.w3.org/2002/07/owl#annotated"));
    writes.add(":bo :popularity 'high'");
    for (String write : writes) {
      assertThatThrownBy(() -> update(dataset, "INSERT DATA { :cy :plays :piano . " + write + " }"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(Syntax.NS + "bo", "0 or more");
      assertThat(lines(dataset, QUERY)).containsExactly("ada 10");
    }
    update(dataset, "INSERT DATA { :bo :plays :piano {| sq:score '12.5' |} }");
    assertThat(lines(dataset, QUERY)).containsExactly("bo 12.5", "ada 10");
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void anInvalidValueIsRefusedOnlyOnceItScoresATriple(Backend backend) {
    DatasetGraph dataset = backend.open(DATA, "", RAW);
    update(dataset, "INSERT DATA { :r sq:score 'high' }");
    String tie = "INSERT DATA { :r rdf:reifies <<( :ada :plays :piano )>> }";
    assertThatThrownBy(() -> update(dataset, tie)).isInstanceOf(BadInputException.class);
    update(dataset, tie + " ; DELETE DATA { :r sq:score 'high' } ; INSERT DATA { :r sq:score 11 }");
    assertThat(lines(dataset, QUERY)).containsExactly("ada 11");
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void aWholeGraphThatIsAddedIsCheckedToo(Backend backend) {
    DatasetGraph dataset = backend.open(DATA, "", RAW);
    Graph graph = GraphFactory.createDefaultGraph();
    Syntax.quads(DATA.replace("10", "-1")).forEach(quad -> graph.add(quad.asTriple()));

    assertThatThrownBy(() -> dataset.executeWrite(() -> dataset.addGraph(Syntax.iri("g"), graph)))
        .isInstanceOf(BadInputException.class);
    assertThat(lines(dataset, "SELECT * { GRAPH ?g { ?s ?p ?o } }")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void anInvalidScoreOnAQuotedTripleIsRefused(Backend backend) {
    DatasetGraph dataset = backend.open(DATA, "", RAW);
    String quote = "INSERT { ?t sq:score %s } WHERE { ?r rdf:reifies ?t }";
    assertThatThrownBy(() -> update(dataset, quote.formatted(-1)))
        .hasMessageContainingAll("ada", "0 or more");
    update(dataset, quote.formatted(11));
    assertThat(lines(dataset, QUERY)).containsExactly("ada 11");
  }

  @Test
  void deeplyNestedTripleTermsKeepTheirScoresOnDisk(@TempDir Path folder) {
    String nested = "<<( :s :p ".repeat(20) + "01" + " )>>".repeat(20);
    Datasets.add(
        SpecQP.open(folder, RAW).asDatasetGraph(),
        Syntax.quads(":ada :says " + nested + " {| sq:score 7 |} ."));
    String query = "SELECT ?x (sq:score() AS ?s) { ?x :says ?o }";
    Datasets.release(folder);
    assertThat(lines(Datasets.stock(folder), query, new Context().set(SQ.NORMALIZE, false)))
        .containsExactly("ada 7");
    Datasets.release(folder);
    DatasetGraph reopened = SpecQP.open(folder, RAW).asDatasetGraph();
    assertIndexed(reopened);
    assertThat(lines(reopened, query)).containsExactly("ada 7");
    Datasets.release(folder);
  }

  @Test
  void invalidScoresThatAreAlreadyThereAreReportedAndCountAsAbsent() {
    DatasetGraph stock = DatabaseMgr.createDatasetGraph();
    Datasets.add(stock, Syntax.quads(DATA + ":bo :plays :piano {| sq:score -3, 'x' |} ."));
    BuildReport report = IndexedDatabase.rebuild(stock, RAW, progress -> {});
    assertThat(report.invalidScores()).isEqualTo(2);
    assertThat(report.invalidExamples()).anyMatch(example -> example.matches(".*bo.*-3"));
    assertThat(lines(SpecQP.wrap(stock, RAW), QUERY)).containsExactly("ada 10", "bo 1");
  }

  @Test
  void annotationsFindLiteralsThatTdbSpellsAnew(@TempDir Path folder) {
    String data =
        """
        :a :n 01 {| sq:score 9 |} . :b :n 1.50 {| sq:score 8 |} . :c :n 1e0 {| sq:score 7 |} .
        :d :n '2020-01-01T00:00:00.000+00:00'^^xsd:dateTime {| sq:score 6 |} .
        :e :n '5'^^xsd:int {| sq:score 5 |} . :f :n '1'^^xsd:boolean {| sq:score 4 |} .
        :g :n '0123456789012345678901234567890'^^xsd:integer {| sq:score 3 |} .
        :h :n 100.000 {| sq:score 2.5 |} . :i :n 0.00 {| sq:score 2 |} .
        """;
    String query = "SELECT ?x (sq:score() AS ?s) { ?x :n ?n } ORDER BY DESC(?s)";
    List<String> expected =
        List.of("a 9", "b 8", "c 7", "d 6", "e 5", "f 4", "g 3", "h 2.5", "i 2");
    for (Backend backend : Backend.values()) {
      assertThat(lines(backend.open(data, "", RAW), query)).isEqualTo(expected);
    }
    Datasets.add(SpecQP.open(folder, RAW).asDatasetGraph(), Syntax.quads(data));
    Datasets.release(folder);
    DatasetGraph reopened = SpecQP.open(folder, RAW).asDatasetGraph();
    assertThat(lines(reopened, query)).isEqualTo(expected);
    assertThat(lines(reopened, top("{ :b :n ?n } ?x :n ?n .", 1))).containsExactly("1.5 b 8");
    update(reopened, "DELETE WHERE { ?r sq:score 7 } ; DELETE WHERE { ?r sq:score 9 }");
    assertThat(lines(reopened, query)).startsWith("b 8", "d 6").contains("a 1", "c 1");
    assertIndexed(reopened);
    Datasets.release(folder);
  }
}
