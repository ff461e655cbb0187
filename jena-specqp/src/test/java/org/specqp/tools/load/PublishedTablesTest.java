package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import org.specqp.Settings;

/** Tables as they are published. Here ~ stands for a line break and → for a tab. */
class PublishedTablesTest extends InputTestBase {
  private static final Pattern ADVICE =
      Pattern.compile("\n  --columns (\\S+)(?: --table-predicate (\\S+))?");

  private Path table(String text) throws IOException {
    return file("table.txt", text.replace('~', '\n').replace('→', '\t'));
  }

  private Graph read(Path table, String columns, String predicate) {
    FileLoader loader = FileLoader.of(table).withBase("http://example.org").withListener(listener);
    if (columns != null) {
      loader = loader.withColumns(columns.split(","));
    }
    if (predicate != null) {
      loader =
          loader.withTablePredicate(
              predicate.equals("rdfs:label") ? RDFS.label.getURI() : BASE + predicate.substring(1));
    }
    DatasetGraph data = DatasetGraphFactory.create();
    loader.load(data, Settings.defaults());
    return data.getDefaultGraph();
  }

  private static void assertIs(Graph actual, String turtle) {
    String prefixes = PREFIXES + "PREFIX rdfs: <" + RDFS.uri + "> PREFIX skos: <" + SKOS.uri + ">";
    Graph expected = RDFParser.fromString(prefixes + turtle, Lang.TURTLE).base(BASE).toGraph();
    assertThat(IsoMatcher.isomorphic(actual, expected)).as("%s", actual).isTrue();
  }

  private Graph readAsAdvised(Path table, String message) {
    Matcher advice = ADVICE.matcher(message);
    assertThat(advice.find()).as(message).isTrue();
    return read(table, advice.group(1), advice.group(2));
  }

  private String refusal(Path table) {
    return assertThrows(BadInputException.class, () -> read(table, null, null)).getMessage();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          itemId,tagId,relevance~1,2,0.9                     ! :1 :relatedTo :2 {| sq:score 0.9 |} .
          userId,movieId,rating,timestamp~1,2,4.5,964982703  ! :1 :relatedTo :2 {| sq:score 4.5 |} .
          ada,bo,3~bo,ada,2                                  ! :ada :relatedTo :bo {| sq:score 3 |} . :bo :relatedTo :ada {| sq:score 2 |} .
          src,dst,weight~x,y,2                               ! :x :relatedTo :y {| sq:score 2 |} .
          weight,target,source~2,y,x                         ! :x :relatedTo :y {| sq:score 2 |} .
          protein1 protein2 combined_score~9606.A 9606.B 490 ! :9606.A :relatedTo :9606.B {| sq:score 490 |} .
          `#node1→node2→node1_id→fusion→combined_score~A→B→1.P→0→0.91` ! :A :relatedTo :B {| sq:score 0.91 |} .
          Source ID,Target ID~Oak,Tall Tree                  ! :Oak :relatedTo <Tall%20Tree> .
          tagID→tagValue~1→polka                             ! :1 rdfs:label 'polka' .
          """)
  void stopsWithTheFlagsThatReadTheTableRightly(String text, String turtle) throws IOException {
    Path table = table(text);
    String message = refusal(table);
    assertThat(message).startsWith(table + ", line 1: ").contains("subject \"");
    assertIs(readAsAdvised(table, message), turtle);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          userID→songID→tagID→day→year~2→5→13→1→2009~3→5→15→2→2010 ! 3. tagID: "13", "15"
          <id_1>→<Ada>→rdf:type→<singer>          ! 4. "<singer>"
          user,item,plays~1,2,9                   ! 3. plays: "9"
          title,year,rating~Up,2009,8.3           ! 2. year: "2009"
          1::2::4.5::964982703                    ! 4. "964982703"
          ada→height→1.7                          ! 2. "height"
          from,to,label~a,b,knows~b,c,likes       ! 3. label: "knows", "likes"
          a→hosts→b→2014-05-01                    ! 4. "2014-05-01"
          source,target,a,b~x,y,0.5,0.7           ! 4. b: "0.7"
          """)
  void whereThereIsDoubtShowsTheColumnsAndNoCommand(String text, String column) throws IOException {
    assertThat(refusal(table(text)))
        .contains(column, "--columns", "--key")
        .doesNotContain("\n  --");
  }

  @Test
  void offersAKeyForATableThatBeginsWithIds() throws IOException {
    assertThat(
            refusal(
                table("id→name→url→logo~1→A b→http://h/1→http://h/a~2→C→http://h/2→http://h/b")))
        .endsWith("\n  --key id");
  }

  @Test
  void aTablePredicateTakesNoColumnForTheScoreThatMayBeSomethingElse() throws IOException {
    assertIs(read(table("source,target,year,share~x,y,2009,0.5"), null, ":p"), ":x :p :y .");
    assertThat(warnings).singleElement().asString().contains("columns not read: year, share");
    assertIs(
        read(table("node1,node2,fusion,combined_score~x,y,0.2,0.9"), null, ":p"),
        ":x :p :y {| sq:score 0.9 |} .");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          node1→label→node2→id~Q1→P31→Q5→7            ! ! ! :Q1 :P31 :Q5 .
          id→node1→label→node2~7→Q1→P31→Q5            ! ! ! :Q1 :P31 :Q5 .
          node1→label→node2~Q1→p→"A"~Q1→p→'B'@en~Q1→p→3 ! ! ! :Q1 :p 'A', 'B'@en, 3 .
          :START_ID,:END_ID,:TYPE~a,b,KNOWS           ! ! ! :a :KNOWS :b .
          :START_ID(P),w:float,:END_ID(P),:TYPE~a,0.5,b,K ! ! ! :a :K :b {| sq:score 0.5 |} .
          /c/en/cat→/r/IsA→/c/en/pet                  ! ! ! <c/en/cat> <r/IsA> <c/en/pet> .
          x→rdfs:label→"a~""b""→c"→2~x→p→y            ! ! ! :x rdfs:label 'a\\n"b"\\tc' {| sq:score 2 |} ; :p :y .
          00260881→_hypernym→00260622                 ! ! ! :00260881 :_hypernym :00260622 .
          head,to,toe~a,to,b~c,to,d                   ! ! ! :head :to :toe . :a :to :b . :c :to :d .
          1,2,3~4,2,5                                 ! ! ! :1 :2 :3 . :4 :2 :5 .
          a b  0.5~# c d e                            ! subject,object,score ! :p ! :a :p :b {| sq:score 0.5 |} .
          a;b;0,5                                     ! subject,object,score ! :p ! :a :p :b {| sq:score 0.5 |} .
          a,b,0.5                                     ! ! :p ! :a :p :b {| sq:score 0.5 |} .
          target,source~b,a                           ! ! :p ! :a :p :b .
          a,q,b                                       ! ! :p ! :a :q :b .
          tagID→tagValue~1→polka, fast, loud          ! ! rdfs:label ! :1 rdfs:label 'polka, fast, loud' .
          1→polka, fast, loud                         ! ! rdfs:label ! :1 rdfs:label 'polka, fast, loud' .
          item_id,name~ada,Ada                        ! ! rdfs:label ! :ada rdfs:label 'Ada' .
          →<Ada>→rdfs:label→"Ada"~<i>→<Ada>→<p>→"x"   ! -,subject,predicate,object ! ! :Ada rdfs:label 'Ada' ; :p 'x' .
          subject,predicate,object~y,p,x              ! object,predicate,subject ! ! :x :p :y .
          Title~a,b,c,d~x,y,1,9~a,b,c,d~x,z,2,9       ! subject,object,score ! :p ! :x :p :y {| sq:score 1 |}, :z {| sq:score 2 |} .
          """)
  void readsRightly(String text, String columns, String predicate, String turtle)
      throws IOException {
    assertIs(read(table(text), columns, predicate), turtle);
  }

  private Path rows(int count, IntFunction<String> row) throws IOException {
    return table(IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("~")));
  }

  @Test
  void stopsAtThousandsOfPredicatesAndWarnsOfDozens() throws IOException {
    Path first = rows(2000, i -> "r" + i % 7 + "→a" + i + "→b" + i + "→2.5");
    assertThat(refusal(first)).contains("2,000 predicates but only 7 subjects");
    assertThat(
            read(first, "predicate,subject,object,score", null)
                .contains(iri("a8"), iri("r1"), iri("b8")))
        .isTrue();

    Path last = rows(2000, i -> "a" + i + "→b" + i + "→r" + i % 7);
    assertThat(refusal(last)).contains("only 7 objects", "3. \"r0\", \"r1\", \"r2\"");
    assertThat(read(last, "subject,predicate,object", null).size()).isEqualTo(2000);
    assertThat(warnings).isEmpty();

    read(rows(2000, i -> "a" + i + "→r" + i + "→b" + i), null, null);
    assertThat(warnings).isEmpty();
    read(rows(40, i -> "a" + i + "→b" + i + "→r" + i % 3), null, null);
    assertThat(warnings).singleElement().asString().contains("40 predicates but only 3 objects");
    read(table("AtLocation→kettle→kitchen→2.5~AtLocation→kitchen→house→1"), null, null);
    assertThat(warnings).hasSize(2).last().asString().contains("2 predicates but only 1 subjects");
  }

  private static Node iri(String name) {
    return NodeFactory.createURI(BASE + name);
  }

  @Test
  void readsSssomWithItsPrefixesAndWithoutItsDeniedRows() throws IOException {
    String many =
        IntStream.range(0, 80)
            .mapToObj(i -> "#  P" + i + ": http://p/" + i + "~")
            .collect(Collectors.joining());
    String rows =
        "subject_id→subject_label→predicate_id→predicate_modifier→object_id→confidence~"
            + "HP:1→one→skos:exactMatch→→MP:2→0.8~HP:1→one→skos:exactMatch→Not→MP:3→0.9";
    String expected = "<http://h/HP_1> skos:exactMatch <http://m/#2> {| sq:score 0.8 |} .";
    String map =
        "#curie_map:~" + many + "#  HP: http://h/HP_~#  'MP': \"http://m/#\" # mice~#license: x~";
    assertIs(read(table(map + rows), null, null), expected);
    assertThat(notes.get(1)).endsWith("rows left out as marked Not: 1");

    file("m.sssom.yml", "curie_map: {HP: 'http://h/HP_', MP: 'http://m/#'}\n");
    assertIs(read(Files.copy(table(rows), folder.resolve("m.sssom.tsv")), null, null), expected);
    assertThat(refusal(table("# curie_map:~#   HP~" + rows)))
        .contains("line 2: an entry of the curie_map");
  }

  @Test
  void showsTheFirstTripleAndTheHeaderThatItPassesOver() throws IOException {
    Path table = table("a,b,c~x,y,0.5~x,z,1");
    read(table, "subject,object,score", ":p");
    assertThat(notes)
        .containsExactly(
            table + ", line 1: passed over as the header: a, b, c",
            table + ", line 2: read as :x :p :y {| sq:score 0.5 |}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "n/a", "#DIV/0!", "about 0.5", "-"})
  void aFirstRowWithABadScoreIsNoHeader(String score) throws IOException {
    Path table = table("a→b→" + score + "~c→d→0.5~e→f→1");
    assertThatThrownBy(() -> read(table, null, ":p"))
        .hasMessageContainingAll("line 1", "is not a score");
  }

  @Test
  void doubtsColumnsThatSeemToBeGivenInTheWrongOrder() throws IOException {
    read(table("0.5,2,1"), "subject,object,score", ":p");
    read(table("polka,1"), null, "rdfs:label");
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("in another order"));
    assertThat(refusal(table("s,p,o,Predicate Modifier~x,p,y,Nope")))
        .contains("line 2: the predicate_modifier");
  }

  @Test
  void refusesColumnsThatCannotBe() throws IOException {
    Path table = table("x,y,0,5");
    assertThatThrownBy(() -> read(table, "subject,thing", null))
        .hasMessageContaining("not \"thing\"");
    assertThatThrownBy(() -> read(table, "subject,object,object", null))
        .hasMessageContaining("object exactly once");
    assertThatThrownBy(() -> read(table, "subject,object", null))
        .hasMessageContaining("--table-predicate");
    assertThatThrownBy(() -> read(table, "subject,object,score", ":p"))
        .hasMessageContaining("line 1: 4 cells");
  }
}
