package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Queries;

/** Worked examples of sq:required, sq:boost and rarity. */
class ImportanceTest {
  private static final DatasetGraph DATA =
      Backend.BUILT_INDEX.open(
          """
          :mutt :tag :mail {| :source :debian |} .
          :gdb :tag :text, :java .
          :ant :tag :java . :maven :tag :java . :vim :tag :text .
          """,
          "",
          Settings.defaults().withMaxDropped(2));

  private static String query(String patterns) {
    return "SELECT ?x ?score { " + patterns + Queries.BIND + "} ORDER BY DESC(?score) ?x LIMIT 2";
  }

  private static List<String> top(String patterns) {
    return Queries.lines(DATA, query(patterns));
  }

  @Test
  void aRequiredPatternIsNeverDropped() {
    assertThat(top("?x :tag :mail, :text, :java")).containsExactly("gdb 2", "ant 1");
    assertThat(top("?x :tag :mail {| sq:required true |}, :text, :java")).containsExactly("mutt 1");
  }

  @Test
  void ofAPatternWrittenTwiceTheHighestBoostCounts() {
    assertThat(top("?x :tag :mail {| sq:boost 3 |}, :text, :java, :mail {| sq:boost 2 |}"))
        .containsExactly("mutt 3", "gdb 2");
    assertThat(top("?x :tag :mail {| sq:boost 0.5 |}")).containsExactly("mutt 0.5");
    assertThat(top("?x :tag :mail {| sq:boost 0.5 |}, :mail")).containsExactly("mutt 1");
  }

  @Test
  void otherAnnotationsKeepTheirMeaning() {
    assertThat(top("?x :tag :mail {| sq:boost 3 ; :source :debian |}")).containsExactly("mutt 5");
  }

  @Test
  void rarityBoostsThePatternWithFewerMatches() {
    Context rarity = new Context().set(SQ.RARITY, 1 / Math.log10(2));
    assertThat(Queries.lines(DATA, query("?x :tag :mail, :java"), rarity))
        .containsExactly("mutt 2", "ant 1");
    assertThat(Queries.explain(DATA, query("?x :tag :mail {| sq:required true |}, :java"), rarity))
        .asString()
        .contains("rarity 3.322", "(1 match; boost 2; required)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          ?x :tag :mail {| sq:boost -1 |}                            ! sq:boost must be a finite number
          ?x :tag :mail {| sq:boost "INF"^^xsd:double |}             ! sq:boost must be a finite number
          ?x :tag :mail {| sq:boost ?b |}                            ! not ?b
          ?x :tag :mail {| sq:required "yes" |}                      ! sq:required must be true or false
          ?x :tag :mail ; sq:boost 2                                 ! sq:boost says how a ranked
          ?x :tag :mail . << ?x :tag :java >> sq:boost 2             ! sq:boost says how a ranked
          ?x :tag :mail OPTIONAL { ?x :tag :java {| sq:boost 2 |} }  ! sq:boost says how a ranked
          ?x :tag :mail FILTER EXISTS { ?x :a :b {| sq:required true |} } ! sq:required says how
          """)
  void whatMeansNothingIsRefused(String patterns, String message) {
    assertThatThrownBy(() -> top(patterns))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
