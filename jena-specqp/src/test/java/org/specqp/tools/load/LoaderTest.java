package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;
import org.specqp.tools.file.ScoreAdvice;
import org.specqp.tools.table.ReadOptions;

class LoaderTest extends InputTestBase {
  LoaderTest() {
    Settings custom =
        Settings.defaults().withScoreProperties(BASE + "trust").withSubjectScore(BASE + "fans");
    scores = scores.overriddenBy(custom);
  }

  private Path turtle(String text) throws IOException {
    return file("data.ttl", PREFIXES + text);
  }

  private static String repeated(int count, String pattern) {
    return IntStream.range(0, count).mapToObj(pattern::formatted).collect(Collectors.joining("\n"));
  }

  private static Node iri(String name) {
    return NodeFactory.createURI(BASE + name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          :a :p :b {| sq:score -1 |} .                        ! -1 is not a valid value
          :a :p :b {| sq:score "high" |} .                    ! "high" is not a valid value
          :a :p :b {| :trust :much |} .                       ! <http://example.org/much> is not
          :r :trust "x" .~:r rdf:reifies <<( :a :p :b )>> .   ! "x" is not a valid value
          :r :trust "x" .~:r rdf:subject :a .                 ! "x" is not a valid value
          :a :fans "many" .                                   ! "many" is not a valid value
          :a :p :b {| sq:scoer 1 |} .                         ! unknown term sq:scoer
          :a a sq:rule .                                      ! unknown term sq:rule
          """)
  void refusesBadScoresAndUnknownTermsWithTheirLine(String text, String message)
      throws IOException {
    Path file = turtle(text.replace('~', '\n'));
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + ", line 2: " + message);
  }

  @Test
  void aCustomScorePropertyIsFreeOnOtherSubjectsButCheckedAmongAnyNumberOfThem()
      throws IOException {
    String others = repeated(10_001, ":s%d :trust 'high' .");
    assertThat(load(turtle(others)).getDefaultGraph().size()).isEqualTo(10_001);
    Path file = turtle(others + ":r :trust 'x' ; rdf:subject :a .");
    assertThatThrownBy(() -> load(file)).hasMessageContaining("\"x\" is not a valid value");
  }

  @Test
  void aGoodLoadAfterAFailedOneLeavesEveryNodeReadable() throws IOException {
    String location = folder.resolve("db").toString();
    TDBInternal.expel(load(DatabaseMgr.connectDatasetGraph(location), turtle(":a :p :before .")));

    DatasetGraph database = DatabaseMgr.connectDatasetGraph(location);
    Path bad = turtle(repeated(300, ":s%d :p '%1$1000d' .") + " broken");
    assertThatThrownBy(() -> load(database, bad)).isInstanceOf(BadInputException.class);
    assertThat(objects(database)).containsExactly(iri("before"));
    TDBInternal.expel(load(database, turtle(":a :p :after .")));

    DatasetGraph reopened = DatabaseMgr.connectDatasetGraph(location);
    assertThat(objects(reopened)).containsExactlyInAnyOrder(iri("before"), iri("after"));
    TDBInternal.expel(reopened);
  }

  private static List<Node> objects(DatasetGraph data) {
    return data.calculateRead(() -> data.stream().map(Quad::getObject).toList());
  }

  @Test
  void theGivenGraphTakesOnlyTheDefaultGraph() throws IOException {
    DatasetGraph data = DatasetGraphFactory.create();
    Path file = file("data.trig", PREFIXES + ":a :p :b . :own { :a :p :c }");
    load(data, ReadOptions.NONE.withGraph(iri("given")), file);
    assertThat(data.stream())
        .containsExactlyInAnyOrder(
            Quad.create(iri("given"), iri("a"), iri("p"), iri("b")),
            Quad.create(iri("own"), iri("a"), iri("p"), iri("c")));
  }

  @Test
  void warnsOfAnEmptyFileAndCutsLongListsOfWarningsShort() throws IOException {
    load(turtle(""));
    assertThat(warnings).singleElement().asString().endsWith("no triples in this file");
    warnings.clear();
    load(turtle(repeated(25, ":a :p 'x%d'^^<http://www.w3.org/2001/XMLSchema#int> .")));
    assertThat(warnings).hasSize(11).last().asString().endsWith("15 more warnings");
  }

  @Test
  void adviceNamesTheCommonestNumericProperties() throws IOException {
    ScoreAdvice advice =
        ScoreAdvice.sample(
            load(
                turtle(
                    ":a :p :b {| :sure '0.9'; :at 3; :by :c |}, :c {| :sure 1; :by :c |}; :age"
                        + " 5 .")));
    assertThat(advice.onReifiers()).contains(iri("sure"));
    assertThat(advice.onSubjects()).contains(iri("age"));
  }

  @Test
  void adviceNeverNamesAMisspeltTermOfOurs() {
    DatasetGraph data = DatasetGraphFactory.createTxnMem();
    Datasets.add(data, Syntax.quads(":a :p :b {| sq:scor 3 |} ; sq:weight 1 ."));
    assertThat(ScoreAdvice.sample(data))
        .isEqualTo(new ScoreAdvice(Optional.empty(), Optional.empty()));
  }

  @Test
  void aDatabaseKeepsTheValuesOfLargeNumbers() throws IOException {
    List<String> numbers =
        List.of(
            "9223372036854775807",
            "9223372036854775808",
            "-9223372036854775808",
            "-9223372036854775809",
            "1989000000000000000000000000000",
            "123456789012345678901234567890.25");
    Path file =
        turtle(
            numbers.stream()
                .map(":a :p %s {| :by :b |} .\n"::formatted)
                .collect(Collectors.joining()));
    String location = folder.resolve("db").toString();
    TDBInternal.expel(load(DatabaseMgr.connectDatasetGraph(location), file));

    DatasetGraph reopened = DatabaseMgr.connectDatasetGraph(location);
    List<Node> stored = objects(reopened);
    TDBInternal.expel(reopened);
    assertThat(stored)
        .filteredOn(Node::isLiteral)
        .map(Node::getLiteralLexicalForm)
        .containsExactlyInAnyOrderElementsOf(numbers);
    assertThat(stored)
        .filteredOn(Node::isTripleTerm)
        .map(term -> term.getTriple().getObject())
        .containsExactlyInAnyOrderElementsOf(stored.stream().filter(Node::isLiteral).toList());
    assertThat(warnings).hasSize(6).first().asString().contains("line 3: ", "xsd:decimal");

    warnings.clear();
    load(file);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLenientLoadWarnsOfWhatAnotherRefuses() throws IOException {
    Path rdf = turtle(":a :p :b {| sq:scor 1 |} .\n:r :trust 'x' .\n:r rdf:subject :a .");
    Path table = file("t.csv", "c,p,d,1\nc,p,e,NaN\nc,fans,many\n");
    DatasetGraph data = DatasetGraphFactory.create();
    load(data, ReadOptions.NONE.withBase(BASE).withLenient(true), rdf, table);
    assertThat(data.getDefaultGraph().size()).isEqualTo(10);
    assertThat(warnings)
        .satisfiesExactly(
            term -> assertThat(term).contains("data.ttl, line 2: unknown term sq:scor"),
            cell -> assertThat(cell).contains("t.csv, line 2: \"NaN\" is not a score"),
            cell -> assertThat(cell).contains("t.csv, line 3: \"many\" is not a valid value"),
            score -> assertThat(score).contains("data.ttl, line 3: \"x\" is not a valid value"));
  }
}
