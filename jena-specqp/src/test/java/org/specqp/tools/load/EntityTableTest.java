package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.FileLoader;
import org.specqp.Settings;

/** Here ~ stands for a line break and → for a tab. The key is id, and cells are split at |. */
class EntityTableTest extends InputTestBase {
  private FileLoader table(String text, String kind) throws IOException {
    FileLoader loader =
        loader(file("t.csv", text.replace('~', '\n').replace('→', '\t')))
            .withKey("id")
            .withSplit("|");
    return kind == null ? loader : loader.withColumnKind("v", kind);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          id,v~a,1999~b,1999.0~c,-7.50~d,NA~e,     ! ! :a :v 1999 . :b :v 1999 . :c :v -7.5 .
          id;v;w~a;1.234;0,5                       ! ! :a :v 1234 ; :w 0.5 .
          id,v~a,"1,234"~b,"1,234,567"             ! ! :a :v 1234 . :b :v 1234567 .
          id,v~a,01234~b,56789                     ! ! :a :v '01234' . :b :v '56789' .
          id,v~a,７．５                            ! ! :a :v 7.5 .
          id,v~a,TRUE~b,false                      ! ! :a :v true . :b :v false .
          id,v~a,2020-03-05~b,5 March 2020~c,"Mar 5, 2020" ! ! :a :v '2020-03-05'^^xsd:date . :b :v '2020-03-05'^^xsd:date . :c :v '2020-03-05'^^xsd:date .
          id,v~a,3/5/2020~b,3/25/2020 2:30 PM      ! ! :a :v '2020-03-05'^^xsd:date . :b :v '2020-03-25T14:30:00'^^xsd:dateTime .
          id,v~a,05.03.2020                        ! ! :a :v '2020-03-05'^^xsd:date .
          id,v~a,05/03/2020                        ! dmy ! :a :v '2020-03-05'^^xsd:date .
          id,v~a,x | New y~b,x|                    ! ! :a :v :x, <New%20y> . :b :v :x .
          id,v~a,x|y~b,\\N                         ! ! :a :v 'x', 'y' .
          id,v~a,x|y                               ! prose ! :a :v 'x|y' .
          id,v,w~a,x,1                             ! skip ! :a :w 1 .
          id,v~a,7                                 ! resource ! :a :v :7 .
          id,v~a,http://h/1                        ! ! :a :v <http://h/1> .
          id,maker_id~1,7                          ! ! :1 :maker_id :7 .
          Title→ID~1917|x→a                        ! ! :a :Title '1917|x' ; rdfs:label '1917|x' .
          id,first_name,last_name~a,x,y            ! ! :a :first_name 'x' ; :last_name 'y' .
          id,name,v~a,x,y                          ! label ! :a :name 'x' ; :v 'y' ; rdfs:label 'y' .
          My films~~# by me~id,v~a,1~ID,V~b,2      ! ! :a :v 1 . :b :v 2 .
          `# id,v~a,1`                             ! ! :a :v 1 .
          """)
  void readsEachColumnAsWhatItHolds(String text, String kind, String turtle) throws IOException {
    assertLoads(table(text, kind), turtle);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          id,v~a,05/03/2020              ! ! line 2: the date 05/03/2020 is ambiguous; give --as v=dmy
          id,v~a,25/03/2020~b,3/25/2020~c,1/2/2020 ! ! line 4: the date 1/2/2020 is ambiguous
          id,v~a,"1,234"                 ! ! line 2: the number 1,234 is ambiguous
          id,v~a,1,5                     ! ! line 2: 3 cells
          id,v~,1                        ! ! line 2: the key, id, is missing
          id,v~a,x                       ! number ! line 2: "x" in the column v is no number
          id,v~a,1~v,id~2,b              ! ! line 3: the header comes again
          key,v~a,1                      ! ! --key needs a header with "id"
          id,w~a,1                       ! text ! --as needs a header with "v"
          """)
  void stopsAtWhatItCannotKnow(String text, String kind, String message) throws IOException {
    assertThat(failure(table(text, kind))).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          id,v~a,1~b,2~c,about 3      ! line 4: "about 3" in the column v is no number
          id,v~a,1~a,2                ! line 3: this key came before
          id,v~a,1~Total,1            ! line 3: this row is read as an entity
          id,v~a,1~From the web       ! line 3: this row has only a key
          ,id,v~0,a,1                 ! line 2: column 1 has no title
          id,v~a,3/5/20               ! line 1: the column v is not read as dates
          """)
  void warnsOfWhatMayBeMeantOtherwise(String text, String message) throws IOException {
    load(table(text, null));
    assertThat(warnings).singleElement().asString().contains(message);
  }

  private static void load(FileLoader loader) {
    loader.load(DatasetGraphFactory.create(), Settings.defaults());
  }

  @Test
  void aCommaSplitsListsButNoTitleSentenceOrNumber() throws IOException {
    Path file =
        file(
            "t.tsv",
            """
            title\ttags\tprice\tplot
            Up, Up\tx, y\t1,5\tAn old man flies his house to the falls, and a boy comes along for the ride
            Down\tx\t2\t
            """);
    assertLoads(
        loader(file).withKey("title").withSplit(","),
        """
        <Up,%20Up> :title 'Up, Up' ; rdfs:label 'Up, Up' ; :tags :x, :y ; :price 1.5 ;
          :plot 'An old man flies his house to the falls, and a boy comes along for the ride' .
        :Down :title 'Down' ; rdfs:label 'Down' ; :tags :x ; :price 2 .""");
    assertThat(notes).contains("  title: the key", "  tags: resource, split, as in :tags :x");
    assertThat(warnings).singleElement().asString().contains("price is not split");
  }

  @Test
  void aLateRowDecidesAsAnEarlyOneDoes() throws IOException {
    load(table("id,v~" + "a,1/2/2020~".repeat(200) + "b,1/13/2020", null));
    assertThat(notes).last().asString().contains("v: mdy", "2020-01-02");
  }
}
