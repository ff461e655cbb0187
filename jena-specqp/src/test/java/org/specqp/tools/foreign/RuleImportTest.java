package org.specqp.tools.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;
import org.specqp.dataset.rules.RuleFile;

class RuleImportTest {
  private static final String BASE = "http://example/";
  private static final String SSSOM =
      """
      #curie_map:
      #  A: http://example/a
      #  B: "http://example/b"
      subject_id\tpredicate_id\tpredicate_modifier\tobject_id\tconfidence\tcomment
      """;
  private static final String AMIE =
      "Rule\tHead Coverage\tStd Confidence\tPCA Confidence\tPositive Examples\n";

  @TempDir Path folder;
  private final List<String> summary = new ArrayList<>();

  /** Imports a text, and returns the rules as the engine reads them back. */
  private List<String> imported(String text, double minWeight) throws IOException {
    StringWriter turtle = new StringWriter();
    long count =
        new RuleImport(BASE, minWeight)
            .run(Files.writeString(folder.resolve("in.txt"), text), turtle, summary::add);
    Function<Node, String> name =
        term -> NodeFmtLib.strNT(term).replaceAll("<" + BASE + "(.*)>", "$1");
    List<String> rules =
        RuleFile.read(Files.writeString(folder.resolve("rules.ttl"), turtle.toString())).stream()
            .map(
                rule ->
                    rule.fromText(name)
                        + " by "
                        + rule.toText(name)
                        + " "
                        + rule.weight()
                        + " "
                        + rule.form())
            .toList();
    assertThat(rules).hasSize((int) count);
    return rules;
  }

  @Test
  void mappingsGoBothWaysOrFromBroaderToNarrower() throws IOException {
    assertThat(
            imported(
                SSSOM
                    + """
        A:1\tskos:exactMatch\t\tB:1\t0.8\t"two
        lines"
        A:2\tskos:broadMatch\t\tB:2
        A:3\tskos:narrowMatch\t\tB:3\t0,5\t5" wide
        A:4\tskos:exactMatch\tNot\tB:4\t1\t
        A:5\tskos:exactMatch\t\tsssom:NoTermFound\t\t
        A:6\towl:differentFrom\t\tB:6\t\t
        A:7\towl:sameAs\t\tA:7\t\t
        \tskos:exactMatch\t\tB:8\t\t
        """,
                0))
        .containsExactly(
            "a1 by b1 0.8 PLAIN", "b1 by a1 0.8 PLAIN", "b2 by a2 1.0 PLAIN", "a3 by b3 0.5 PLAIN");
    assertThat(String.join("\n", summary))
        .contains(
            "Imported 4 rules",
            "1 that are negated",
            "1 that map to sssom:NoTermFound",
            "1 that have the predicate owl:differentFrom",
            "1 that map a term to itself",
            "1 that have an empty");
  }

  @Test
  void amiesRulesAreFoundInItsLog() throws IOException {
    assertThat(
            imported(
                "Loading files...\nUsing 2 threads\n"
                    + AMIE
                    + """
        ?b p ?a => ?a q ?b\t0.1\t0.2\t0.9\t5
        ?a  <born>  ?h  ?h  <in>  ?b   => ?a  <from>  ?b\t0.1\t0.2\t0.5\t5
        ?a  lives  New York   => ?a  says  "hi there"@en\t0.1\t0.2\t0.25\t5
        ?a  p  ?b  ?a  differentFrom  ?b   => ?a  q  ?b\t0.1\t0.2\t0.5\t5
        ?a  p  ?b   => ?a  q  ?b\t0.1\t0.2\t-1\t5
        Mining done in 0.1 s
        5 rules mined.
        """,
                0))
        .containsExactly(
            "(_:b0 q _:b1) by (_:b1 p _:b0) 0.9 PLAIN",
            "(_:b0 from _:b1) by ((_:b0 born _:b2) (_:b2 in _:b1)) 0.5 PLAIN",
            "(_:b0 says \"hi there\"@en) by (_:b0 lives New%20York) 0.25 BINDS");
    assertThat(String.join("\n", summary))
        .contains("1 that have no PCA", "1 that have a variable or a built-in");
  }

  @Test
  void anyBurlsConstantsBindAndMayHoldCommasAndBrackets() throws IOException {
    assertThat(
            imported(
                """
        10\t4\t0.4\th(X,Y) <= b(X,A), /c/d(Y,A)
        10\t2\t0.2\tborn(X,Paris,_Texas) <= in(Up_(film),X)
        10\t6\t0.6\tlikes(ada,Y) <=\s
        10\t3\t3.0E-1\tknows(X,me_myself_i) <= b(X,A)
        10\t1\t0.1\th(X,Y) <= b(Y,X)
        10\t5\t0.5\th(X,Y) <=
        """,
                0.15))
        .containsExactly(
            "(_:b0 h _:b1) by ((_:b0 b _:b2) (_:b1 c/d _:b2)) 0.4 PLAIN",
            "(_:b0 born Paris,_Texas) by (Up_(film) in _:b0) 0.2 BINDS",
            "(ada likes _:b0) by () 0.6 BINDS",
            "(_:b0 knows _:b0) by (_:b0 b _:b1) 0.3 PLAIN");
    assertThat(String.join("\n", summary)).contains("1 that are lighter", "1 that have neither");
  }

  @Test
  void amiesDatalogAndARuleWithOneConfidenceAreRead() throws IOException {
    assertThat(
            imported(
                AMIE
                    + """
        p(?b,?a)  => q(?a,?b)\t0.1\t0.2\t0.7\t5
        born(?a,?h) in(?h,Paris,_(Texas))  => from(?a,Up_(film))\t0.1\t0.2\t0.5\t5
        """,
                0))
        .containsExactly(
            "(_:b0 q _:b1) by (_:b1 p _:b0) 0.7 PLAIN",
            "(_:b0 from Up_(film)) by ((_:b0 born _:b1) (_:b1 in Paris,_(Texas))) 0.5 BINDS");
    assertThat(imported("?b  <p>  ?a   => ?a  <q>  ?b\t0.9\n", 0))
        .containsExactly("(_:b0 q _:b1) by (_:b1 p _:b0) 0.9 PLAIN");
  }

  @Test
  void aMappingsWeightTakesInSimilarityReviewersAndTheWholeSet() throws IOException {
    assertThat(
            imported(
                """
        #curie_map:
        #  A: http://example/a
        #  UNUSED: UNUSED
        #mapping_set_confidence: 0.5
        subject_id\tpredicate_id\tobject_id\tconfidence\tsimilarity_score\treviewer_agreement\tsubject_type
        A:1\tskos:narrowMatch\tA:2\t\t0.4
        A:1\tskos:narrowMatch\tA:3\t0.8\t0.4
        A:1\tskos:narrowMatch\tA:4\t0.25\t\t0.5
        A:1\tskos:narrowMatch\tA:5\t1\t\t-0.9
        A:1\tskos:narrowMatch\tsssom:NoMapping
        \tskos:exactMatch\tA:6\t\t\t\trdfs literal
        """,
                0))
        .containsExactly("a1 by a2 0.2 PLAIN", "a1 by a3 0.4 PLAIN", "a1 by a4 0.25 PLAIN");
    assertThat(String.join("\n", summary))
        .contains(
            "line 3: the prefix UNUSED has no IRI",
            "1 that their reviewers",
            "1 that map to",
            "1 that map a literal");
    assertThat(
            imported(
                "#subject_type: rdfs literal\nsubject_label\tpredicate_id\tobject_id\nfig\tskos:exactMatch\thttp://h/1\n",
                0))
        .isEmpty();
    assertThat(summary).last().asString().contains("1 that map a literal");
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of(
            SSSOM + "C:1\tskos:exactMatch\t\tB:1", "line 5: the prefix of C:1 is not declared"),
        Arguments.of(SSSOM + "A:1\tskos:exactMatch\t\tB:1\t80", "line 5: the confidence \"80\""),
        Arguments.of(SSSOM + "A:1\tskos:exactMatch", "line 5: this row has 2 cells"),
        Arguments.of(SSSOM + "A:1\tskos:exactMatch\tMaybe\tB:1", "line 5: the predicate_modifier"),
        Arguments.of(
            SSSOM + "A:1\towl:sameAs\t\tB:1\t1\t\"open\nA:2\towl:sameAs\t\tB:2\t1\tshut\"",
            "line 5: a cell starts with a quote"),
        Arguments.of(AMIE + "?b p => ?a q ?b\t1\t1\t1", "line 2: a rule of AMIE"),
        Arguments.of(AMIE + "?b p ?a => ?a q ?b\t1", "line 2: this row has no PCA"),
        Arguments.of(
            "1\t1\t1\th(X,Y) <= b(X,Y)\n1\t1\t1\th(X,Y) <= b(X,A) c(A,Y)",
            "line 2: b(X,A) c(A,Y) is not an atom"),
        Arguments.of("a\tb\tc", "none of the three formats"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsNamedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> imported(text, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {SSSOM, AMIE + "?b p ?a => ?a q ?b\t1\t1\t1", "1\t1\t1\th(X,Y) <= b(Y,X)"})
  void givenAsRulesSuchAFileNamesTheCommand(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("rules.tsv"), text);
    assertThatThrownBy(() -> RuleFile.read(file))
        .hasMessageContaining("specqp import-rules " + file);
  }
}
