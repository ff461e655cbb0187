package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Queries;

/** Worked examples of sq:words, and of the help with unknown terms. */
class WordsTest {
  private static final String TEXTS =
      """
      :a :says "Image Viewer" . :b :says "a fast viewer for any image" . :c :says "image editor" .
      :moewe :says "Die Möwe, STRAẞE"@de . :greek :says "Οδυσσεύς" . :hebrew :says "שָׁלוֹם" .
      :beijing :says "北京大学图书馆" . :nanjing :says "南京的大桥" . :tokyo :says "東京タワーの写真" .
      :seoul :says "서울에서 만나요" . :thai :says "ฉันชอบกินข้าวผัด" . :hindi :says "हिन्दी भाषा" .
      :zone :says <http://example.org/has_timeZone%20Caf%C3%A9> . :v7 :says "libc7" .
      :feh :tag :t1 . :mutt :tag :t2 . :t1 rdfs:label "toolkit: Qt" . :t2 rdfs:label "mail" .
      :gimp :tag :t3 . :mutt :year 1995 .
      """;
  private static final String RULES =
      "[] sq:from :t1 ; sq:to :t3 ; sq:weight 0.5 . [] sq:from :gone ; sq:to :t2 ; sq:weight 0.5 .";
  private static final Settings WORDS = Settings.defaults().withWords(true);
  private static final DatasetGraph INDEXED = Backend.BUILT_INDEX.open(TEXTS, RULES, WORDS);
  private static final DatasetGraph SCANNED = Backend.SCAN.open(TEXTS, RULES, WORDS);

  private static List<String> top(String patterns) {
    String query = "SELECT ?x ?score { " + patterns + Queries.BIND + "} ORDER BY DESC(?score) ?x";
    List<String> rows = Queries.lines(INDEXED, query);
    assertThat(Queries.lines(SCANNED, query)).isEqualTo(rows);
    return rows;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          VIEWER, image!   | a       | true
          imag viewre      | a       | false
          strasse mowe die | moewe   | true
          ΟΔΥΣΣΕΥΣ         | greek   | true
          שלום             | hebrew  | true
          北京              | beijing | false
          桥                | nanjing | false
          タワー             | tokyo   | false
          서울              | seoul   | false
          ข้าวผัด            | thai    | false
          भाषा हिन्दी         | hindi   | true
          cafe has time zone | zone  | true
          timezone         | zone    | false
          editor AND NOT (ima* OR [a TO z]) | c | false
          """)
  void wordsAreFoundInAnyScriptAndOnlyTheSameOnesFitWholly(
      String words, String first, boolean same) {
    String best = top("?x :says '" + words + "'^^sq:words").get(0);
    assertThat(best).startsWith(first + " ");
    assertThat(best.endsWith(" 1")).isEqualTo(same);
  }

  @Test
  void aShortTextBeatsALongOneWhichBeatsOneThatLacksAWord() {
    assertThat(top("?x :says 'image viewer'^^sq:words"))
        .map(row -> row.split(" ", -1)[0])
        .containsExactly("a", "b", "c");
    assertThat(top("?x :says 'libc6'^^sq:words")).isEmpty();
  }

  @Test
  void rulesRelaxWhatALabelFindsAndTermsThatOnlyTheyHave() {
    assertThat(top("?x :tag 'qt toolkit'^^sq:words")).containsExactly("feh 1", "gimp 0.5");
    assertThat(top("?x :tag 'gone'^^sq:words")).containsExactly("mutt 0.5");
    String why = "SELECT ?why { :gimp :tag 'qt toolkit'^^sq:words BIND(sq:why() AS ?why) }";
    assertThat(Queries.lines(INDEXED, why).get(0))
        .contains("\"term\":\"<http://example.org/t1>\",\"text\":\"toolkit: Qt\",\"fit\":1.0");
  }

  @Test
  void theBestOfManyHitsNeedsFewReadsAndNoneIsCutOff() {
    String many =
        IntStream.range(0, 3000)
            .mapToObj(i -> ":s%d :says 'common word%d' {| sq:score %d |} .".formatted(i, i, i + 1))
            .collect(Collectors.joining());
    DatasetGraph data = Backend.BUILT_INDEX.open(many + ":s7 a :Rare .", "", WORDS);
    String best = Queries.top("?x :says 'word'^^sq:words", 3);
    assertThat(Queries.explain(data, best).reads()).isLessThan(100);
    assertThat(Queries.lines(data, best).get(0)).startsWith("s2999 ");
    String joined = Queries.top("?x :says 'word'^^sq:words ; a :Rare", 3);
    assertThat(Queries.explain(data, joined).reads()).isLessThan(100);
    assertThat(Queries.lines(data, joined)).singleElement().asString().startsWith("s7 ");
    assertThat(Queries.lines(data, Queries.ranked("?x :says 'word'^^sq:words"))).hasSize(3000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?x :tag ?t OPTIONAL { ?x :says 'a'^^sq:words }",
        "?x :tag ?t FILTER(?t = 'a'^^sq:words)",
        "?x :tag ?t FILTER NOT EXISTS { ?x :says 'a'^^sq:words }",
        "?x :tag ?t VALUES ?t { 'a'^^sq:words }",
        "?x :tag ?t . ?x :says+ 'a'^^sq:words",
        "?x :says <<( ?a ?b 'a'^^sq:words )>>",
        "?x :says 'a'^^sq:words {| :source ?s |}"
      })
  void wordsElsewhereAreRefused(String patterns) {
    assertThatThrownBy(() -> top(patterns))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("can only be the subject or object of a ranked pattern");
  }

  @Test
  void ofManyTermsThatRulesNameOnlyThoseThatCouldWinAreRelaxed() {
    StringBuilder data = new StringBuilder();
    StringBuilder rules = new StringBuilder();
    for (int i = 1; i <= 200; i++) {
      data.append(":a%d :tag :lib%d . :b%d :tag :other%d ; :is :b . ".formatted(i, i, i, i));
      rules.append(
          "[] sq:from :lib%d ; sq:to :other%d ; sq:weight %s . ".formatted(i, i, i / 250.0));
    }
    DatasetGraph many = Backend.BUILT_INDEX.open(data.toString(), rules.toString(), WORDS);
    assertThat(Queries.explain(many, Queries.top("?x :tag 'lib'^^sq:words", 3)).reads())
        .isLessThan(20);
    String select = "SELECT ?x ?score { %s %s } ORDER BY DESC(?score)";
    assertThat(Queries.lines(many, select.formatted("?x :tag 'lib'^^sq:words", Queries.BIND)))
        .hasSize(400)
        .containsSequence("b200 0.64", "b199 0.6368");
    String joined = select.formatted("?x :is :b ; :tag 'lib'^^sq:words", Queries.BIND);
    assertThat(Queries.lines(many, joined + " LIMIT 2"))
        .containsExactly("b200 1.64", "b199 1.6368");
    String why = "SELECT ?why { :b150 :tag 'lib'^^sq:words BIND(sq:why() AS ?why) }";
    assertThat(Queries.lines(many, why).get(0)).contains("\"text\":\"lib150\"");
  }

  @Test
  void noWordsAndTooManyAreRefused() {
    assertThatThrownBy(() -> top("?x :says ' ?! '^^sq:words")).hasMessageContaining("has no word");
    String most = IntStream.range(0, 32).mapToObj(i -> "w" + i).collect(Collectors.joining(" "));
    assertThat(top("?x :says '" + most + "'^^sq:words")).isEmpty();
    assertThatThrownBy(() -> top("?x :says '" + most + " more'^^sq:words"))
        .hasMessageContaining("too many words. Give it from 1 to 32");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ?x :tags :t1            | :tags is in neither the data nor the rules. Nearest: :tag.
          ?x :tag :mial           | :mial is in neither the data nor the rules. Nearest: :t2.
          ?x :tag "toolkit: Qt"   | "toolkit: Qt" never stands with :tag in the data. Nearest: :t1.
          ?x :says "image viewer" | Nearest: "Image Viewer", "a fast viewer for any image"
          ?x :year 1996           | 1996 is in neither the data nor the rules.
          """)
  void anUnknownTermIsNamedWithTheNearest(String pattern, String message) {
    for (DatasetGraph data : List.of(INDEXED, SCANNED)) {
      Explanation explanation = Queries.explain(data, Queries.top(pattern, 1));
      assertThat(explanation.toString()).contains(message);
      assertThat(explanation.toJson()).contains("unknownTerms");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"?x :tag :gone", "?x :tag :mutt", "?x :says 'zzz'^^sq:words"})
  void aTermOfTheRulesOrOfAnotherTripleIsKnown(String pattern) {
    assertThat(Queries.explain(INDEXED, Queries.top(pattern, 1)).toJson())
        .doesNotContain("unknownTerms");
  }

  @Test
  void whySaysWhenAPatternAlsoMatchesAsWritten() {
    DatasetGraph data =
        Backend.SCAN.open(
            ":a :tag :t1 {| sq:score 1 |}, :t3 . :b :tag :t1 {| sq:score 4 |} . :c :tag :t3 .",
            RULES,
            WORDS);
    String query = "SELECT ?why { ?x :tag :t1 BIND(sq:why() AS ?why) } ORDER BY ?x";
    assertThat(Queries.lines(data, query))
        .map(why -> why.contains("\"asWritten\":0.25"))
        .containsExactly(true, false, false);
  }
}
