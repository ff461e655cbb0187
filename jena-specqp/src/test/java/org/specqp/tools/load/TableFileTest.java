package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.commons.csv.CSVFormat;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.BadInputException;
import org.specqp.Settings;

/** In the tables of these tests, ~ stands for a line break and → for a tab. */
class TableFileTest extends InputTestBase {
  private Path table(String text) throws IOException {
    return file("table.csv", text.replace('~', '\n').replace('→', '\t'));
  }

  private void assertReadAs(Path table, String turtle) {
    Graph expected = RDFParser.fromString(PREFIXES + turtle, Lang.TURTLE).base(BASE).toGraph();
    Graph actual = load(table).getDefaultGraph();
    assertThat(IsoMatcher.isomorphic(actual, expected)).as("%s", actual).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          x,p,y                                    ! :x :p :y .
          x,p,y,~x,p,z,2                           ! :x :p :y, :z {| sq:score 2 |} .
          x|p|y|2                                  ! :x :p :y {| sq:score 2 |} .
          sep=;~x;p;y;0,5                          ! :x :p :y {| sq:score 0.5 |} .
          x,p,y,"0,5"                              ! :x :p :y {| sq:score 0.5 |} .
          x,p,y,1.234                              ! :x :p :y {| sq:score 1.234 |} .
          x;p;y;1.234~x;p;z;0,5                    ! :x :p :y {| sq:score 1234 |}, :z {| sq:score 0.5 |} .
          x;p;y;1,234~x;p;z;0,5                    ! :x :p :y {| sq:score 1.234 |}, :z {| sq:score 0.5 |} .
          x,p,y,85%~x,p,z,1E-2                     ! :x :p :y {| sq:score 0.85 |}, :z {| sq:score 0.01 |} .
          Tail,Relation ID,Head,retweets~y,p,x,2   ! :x :p :y {| sq:score 2 |} .
          s,p,o,Remarks~x,p,y,checked              ! :x :p :y .
          who,did,what,score~x,p,y,2               ! :x :p :y {| sq:score 2 |} .
          Scores, by hand, 2024~s,p,o~x,p,y        ! :x :p :y .
          s,p,o~x,p,y~# part 2~s,p,o~x,p,z         ! :x :p :y, :z .
          ,s,p,o,score~0,x,p,y,2                   ! :x :p :y {| sq:score 2 |} .
          "x"→"p"→"y"→"2"                          ! :x :p :y {| sq:score 2 |} .
          <urn:x:x>→<p>→"y"~_:b→p→"y"@en           ! <urn:x:x> :p 'y' . [] :p 'y'@en .
          x,a,http://h/y#z~:x,rdf:value,c:d        ! :x a <http://h/y#z> ; rdf:value :c:d .
          New York,p,C# 100%                       ! <New%20York> :p <C%23%20100%25> .
          x,p,y,1e19~x,p,z,8e18                    ! :x :p :y {| sq:score 1E+19 |}, :z {| sq:score 8000000000000000000 |} .
          s,p,o,score~# by A, B, C~x,p,y,2         ! :x :p :y {| sq:score 2 |} .
          `# A, B, C~# D, E, F~o,p,s~y,p,x`        ! :x :p :y .
          `# A, B, C~# D, E, F~x;p;y`              ! :x :p :y .
          `# object, predicate, subject~y,p,x`     ! :x :p :y .
          `#,s,p,o~1,x,p,y`                        ! :x :p :y {| sq:score 1 |} .
          Report,Q1,2024~By,A,B~s,p,o,w~x,p,y,2    ! :x :p :y {| sq:score 2 |} .
          s,p,o~x,p,y~S,P,O~x,p,z                  ! :x :p :y, :z .
          s,p,o,n~x,p,y,"1,234"~N,O,P,S~"0,5",z,p,x ! :x :p :y {| sq:score 1.234 |}, :z {| sq:score 0.5 |} .
          x,p,y~x,p,z~tail,relation,head~w,p,x     ! :x :p :y, :z, :w .
          source,p,target,1~head,p,tail,2          ! :source :p :target {| sq:score 1 |} . :head :p :tail {| sq:score 2 |} .
          <doi:10.1/x>,p,<y>                       ! <doi:10.1/x> :p :y .
          x,rdfs:label,"A, b"                      ! :x <http://www.w3.org/2000/01/rdf-schema#label> 'A, b' .
          """)
  void readsTablesAsTheTriplesThatTheyMean(String text, String turtle) throws IOException {
    assertReadAs(table(text), turtle);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          x,p,y,1~~x,p,z,high              ! line 3: "high" is not a score
          x,p,y,1~x,p,z,-1                 ! line 2: "-1" is not a score
          x,p,y,1~x,p,z,1e999              ! line 2
          x,p,y,1~x,p,z,"1,234"            ! line 2: the score 1,234 is ambiguous
          x;p;y;1.234                      ! line 1: the score 1.234 is ambiguous
          x,p,y,0,5                        ! line 1: 5 cells
          s,p,o~x,p,y,2                    ! line 2: 4 cells
          x,p,y~x,,z                       ! line 2: the predicate is missing
          x,p,y~"two~lines",p,y~x,p        ! line 4: the object is missing
          x,p,y~x,p,"z~x,p,w               ! line 2: a quoted cell must end
          x→p→y~x→p→"z                     ! line 2: the quote that opens
          ,p,y,2                           ! line 1: the subject is missing
          x p y                            ! line 1: only one cell
          who,did,what,points~x,p,y,2      ! line 1: "points" is not a score
          subject,object,score~x,y,2       ! line 1: the header has no predicate column
          source,target,weight~x,y,2       ! line 1: the header has no predicate column
          From,To,Score~x,y,2              ! line 1: the header has no predicate column
          node1,node2,weight~x,y,2         ! line 1: the header has no predicate column
          subject,relation,weight~x,p,2    ! line 1: the header has no object column
          2,x,p,y                          ! line 1: "y" is not a score
          s,p,o,weight,confidence          ! line 1: the columns weight and confidence could each be
          <x>→<p>→<y> .                    ! line 1: this looks like N-Triples
          """)
  void namesTheLineAndCauseOfWhatItCannotRead(String text, String message) throws IOException {
    Path table = table(text);
    assertThatThrownBy(() -> load(table))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(table + ", " + message);
  }

  @Test
  void readsBackRandomTablesInAnyLocaleDelimiterAndColumnOrder() throws IOException {
    Random random = new Random(5);
    List<Locale> locales =
        List.of(Locale.US, Locale.GERMANY, Locale.FRANCE, new Locale("de", "CH"));
    for (int round = 0; round < 60; round++) {
      NumberFormat numbers = NumberFormat.getInstance(locales.get(random.nextInt(4)));
      CSVFormat format = CSVFormat.EXCEL.builder().setDelimiter(",;\t".charAt(round % 3)).get();
      List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
      Collections.shuffle(order, random);
      List<List<String>> rows = new ArrayList<>();
      rows.add(List.of("Subject", "PREDICATE", "object", "Score"));
      StringBuilder turtle = new StringBuilder();
      for (int row = 0; row < 6; row++) {
        double score = row == 0 ? 0.5 : random.nextInt(1 << (4 * row)) / 8.0;
        rows.add(List.of("a,b;" + row, "p", "o" + row, numbers.format(score)));
        String plain = String.valueOf(score).replaceAll("\\.0$", "");
        turtle.append("<a,b;%d> :p :o%d {| sq:score %s |} .".formatted(row, row, plain));
      }
      StringBuilder text = new StringBuilder();
      for (List<String> row : rows) {
        format.printRecord(text, order.stream().map(row::get).toArray());
      }
      assertReadAs(file("random.csv", text.toString()), turtle.toString());
    }
  }

  @Test
  void warnsOfWhatItSkipsOrGuesses() throws IOException {
    load(file("t.csv", "My data\ns,p,o,stars,year\né,p,y,1,2\n".getBytes(ISO_8859_1)));
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("read as Windows-1252"),
            second -> assertThat(second).contains("line 1: skipped as a title: My data"),
            third -> assertThat(third).contains("line 2: columns not read: stars, year"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          x,p,y,1~#a,p,y,2~#b,p,y,3          ! line 2: this row and others that start like #a are read as data
          x,p,y,1~# x,p,z,2                  ! line 2: skipped as a comment
          x,p,y~# see,"a~x,p,b"              ! line 2: a quote in this comment
          Films,Ann,May~x,p,y,1~x,p,z,2      ! line 1: read as a triple, but unlike the rows below
          Films,by Ann,May~x,p,y~x,p,z       ! line 1: read as a triple, but unlike the rows below
          x,born,1815                        ! line 1: a column of numbers is read as names
          Source,Target,Type~x,y,p           ! line 1: read as a triple; if it is a header
          s,p,o~x,p,y~o,p,s~z,p,x            ! line 3: the header comes again in another order
          A,B,C~D,E,F~head,relation,tail     ! line 3: read as the header of the rows below; the rows above
          s,p,o~x,p,"y~x,p,12"               ! line 2: a name in this row runs over several lines
          """)
  void warnsOnceOfARowThatCouldBeReadInAnotherWay(String text, String message) throws IOException {
    Path table = table(text);
    load(table);
    assertThat(warnings).singleElement().asString().startsWith(table + ", " + message);
  }

  @Test
  void saysNothingOfCommentsRepeatedHeadersAndTextOfSeveralLines() throws IOException {
    load(table("# A, B, C~s,p,o~x,rdfs:comment,\"two~lines\"~# D, E, F~S,P,O~x,p,y"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void saysWhatBecameOfTheOnlyOtherColumn() throws IOException {
    load(table("s,p,o,stars~x,p,y,~x,p,z,4"));
    load(table("s,p,o,notes~x,p,y,fine"));
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("line 1: the column stars is read as the score"),
            second -> assertThat(second).contains("line 1: columns not read: notes"));
  }

  @Test
  void refusesATableInTwoEncodings() throws IOException {
    Path table = file("t.csv", "Ã©,p,y\né,p,y\n".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> load(table)).hasMessageContaining("line 2: byte 0xE9");
    Path reversed = file("t.csv", "é,p,y\nÃ©,p,y\n".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> load(reversed)).hasMessageContaining("line 1: byte 0xE9");
  }

  @Test
  void writesScoresWhereTheSettingsLookForThem() throws IOException {
    scores =
        scores.overriddenBy(
            Settings.defaults().withScoreProperties(BASE + "trust").withSubjectScore(BASE + "n"));
    assertReadAs(table("x,p,y,2~x,n,7"), ":x :p :y {| :trust 2 |} ; :n 7 .");
  }
}
