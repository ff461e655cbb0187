package org.specqp.rank.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.BadInputException;
import org.specqp.dataset.rules.RuleFile;

class RuleReaderTest {
  @TempDir Path folder;

  private List<Rule> read(String turtle) throws IOException {
    String prefixes = "PREFIX : <http://example/>\nPREFIX sq: <urn:specqp:>\n";
    return RuleFile.read(Files.writeString(folder.resolve("rules.ttl"), prefixes + turtle));
  }

  private List<Alternative> relax(String turtle, String pattern, int steps) throws IOException {
    return new Relaxer(new RuleSet(read(turtle)), steps, 100, () -> {})
        .alternatives(SSE.parseTriple(pattern));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [] sq:from :a ; sq:weight 1 .                                     | has no sq:to
          [] sq:to :a ; sq:weight 1 .                                       | has no sq:from
          [] sq:from :a ; sq:to :b .                                        | has no sq:weight
          :r a sq:Rule .                                                    | <http://example/r> has no sq:from
          [] sq:from :a, :c ; sq:to :b ; sq:weight 1 .                      | more than one sq:from
          [] sq:from :a ; sq:to :b ; sq:weight 1, 0.5 .                     | more than one sq:weight
          [] sq:from :a ; sq:to :b ; sq:weight 1.5 .                        | a number from 0 to 1
          [] sq:from :a ; sq:to :b ; sq:weight -0.1 .                       | a number from 0 to 1
          [] sq:from :a ; sq:to :b ; sq:weight "high" .                     | a number from 0 to 1
          [] sq:from :a ; sq:to :b ; sq:wieght 1 .                          | sq:wieght is not a term
          [] sq:from :a ; sq:to (_:s :p _:o) ; sq:weight 1 .                | mixes a term with a pattern
          [] sq:from (_:s :p) ; sq:to (_:s :q _:o) ; sq:weight 1 .          | a list of three terms
          [] sq:from (_:s :p _:o) ; sq:to ((_:s :q _:o) :r) ; sq:weight 1 . | a list of three terms
          [] sq:from (_:s a :b) ; sq:to (_:s :p :c) ; sq:weight 1 .         | write rdf:type
          [] sq:from (?s :p :b) ; sq:to (?s :p :c) ; sq:weight 1 .          | _:s, not ?s
          [] sq:from (_:s :p :a) ; sq:to () ; sq:weight 1 .                 | only a rule with sq:binds true
          [] sq:from :a ; sq:to :b ; sq:weight 1 ; sq:binds true .          | its sq:from must be a list
          [] sq:from (_:s :p :a) ; sq:to () ; sq:weight 1 ; sq:binds 1 .    | Use true or false
          [] sq:near :p .                                                   | has no sq:scale
          [] sq:scale 5 .                                                   | has no sq:near
          [] sq:near :p ; sq:scale 0 .                                      | a number above 0, or a duration
          [] sq:near :p ; sq:scale "P30D" .                                 | a number above 0, or a duration
          [] sq:near "p" ; sq:scale 5 .                                     | a predicate's IRI
          [] sq:near :p ; sq:scale 5 ; sq:to :q .                           | Make them two rules
          [] sq:from [] ; sq:to :b ; sq:weight 1 .                          | a blank node as a whole term
          """)
  void aMistakeIsNamedWithItsFileAndLine(String rule, String problem) {
    assertThatThrownBy(() -> read(rule))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("rules.ttl, line 3")
        .hasMessageContaining(problem);
  }

  @Test
  void severalTargetsAreSeveralRules() throws IOException {
    assertThat(read("[] sq:from :a ; sq:to :b, :c ; sq:weight 0.5 .")).hasSize(2);
  }

  @Test
  void weightsMultiplyAndTheBestWayCounts() throws IOException {
    String rules =
        """
        [] sq:from :a ; sq:to :b ; sq:weight 0.5 .
        [] sq:from :b ; sq:to :c, :a ; sq:weight 0.5 .
        [] sq:from :a ; sq:to :c ; sq:weight 0.125 .
        """;
    assertThat(relax(rules, "(?x :p :a)", 1))
        .map(Alternative::weight)
        .containsExactly(1.0, 0.5, 0.125);
    assertThat(relax(rules, "(?x :p :a)", 9))
        .map(Alternative::weight)
        .containsExactly(1.0, 0.5, 0.25);
  }

  @Test
  void aRuleThatWouldLoseAVariableDoesNotApply() throws IOException {
    String rule = "[] sq:from (_:s :p _:o) ; sq:to (_:s :q :c) ; sq:weight 0.5 .";
    assertThat(relax(rule, "(?x :p :a)", 1)).hasSize(2);
    assertThat(relax(rule, "(?x :p ?y)", 1)).hasSize(1);
  }
}
