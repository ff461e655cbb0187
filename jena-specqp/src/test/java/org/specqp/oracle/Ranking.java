package org.specqp.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/** All the answers of some patterns, and what rows with a ?score must be like to agree. */
public record Ranking(Map<Map<Var, Node>, Double> answers) {
  public static final double TOLERANCE = 1e-9;

  public int size() {
    return answers.size();
  }

  public static double score(Binding row) {
    Node score = row.get("score");
    assertThat(score.getLiteralDatatype()).isEqualTo(XSDDatatype.XSDdouble);
    return Double.parseDouble(score.getLiteralLexicalForm());
  }

  /** The rows are these places of the ranking. Tied answers may come in any order. */
  public void assertPage(List<Binding> rows, int offset, int limit) {
    List<Double> expected =
        answers.values().stream()
            .sorted(Comparator.reverseOrder())
            .skip(offset)
            .limit(limit)
            .toList();
    assertThat(rows.size()).as("rows").isEqualTo(expected.size());
    for (int place = 0; place < rows.size(); place++) {
      if (Math.abs(score(rows.get(place)) - expected.get(place)) > TOLERANCE) {
        fail("Row %d is %s, but should score %s", place, rows.get(place), expected.get(place));
      }
    }
    assertRealAnswers(rows, TOLERANCE);
  }

  /** The rows are different answers, best first. Without a relaxation, one may score too low. */
  public void assertApproximation(List<Binding> rows) {
    assertThat(rows.stream().map(Ranking::score).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertRealAnswers(rows, Double.POSITIVE_INFINITY);
  }

  /** Writes the answers as a VALUES block, with their scores in the given variable. */
  public String table(List<Triple> patterns, String scoreVariable) {
    List<Var> columns = List.copyOf(Oracle.variables(patterns));
    StringBuilder text = new StringBuilder("VALUES (");
    columns.forEach(column -> text.append(column).append(' '));
    text.append(scoreVariable).append(") {");
    answers.forEach(
        (answer, score) ->
            text.append(
                columns.stream()
                    .map(column -> Syntax.text(answer.get(column)) + " ")
                    .collect(Collectors.joining("", " (", "'" + score + "'^^xsd:double)"))));
    return text.append(" }").toString();
  }

  private void assertRealAnswers(List<Binding> rows, double shortfall) {
    // Answers that differ only in a query's blank nodes give equal rows.
    Map<Map<Var, Node>, List<Double>> unused = new HashMap<>();
    answers.forEach(
        (answer, score) -> {
          Map<Var, Node> visible = new HashMap<>(answer);
          visible.keySet().removeIf(Syntax::isBlank);
          unused.computeIfAbsent(visible, key -> new ArrayList<>()).add(score);
        });
    for (Binding row : rows) {
      Map<Var, Node> visible = new HashMap<>();
      row.forEach(visible::put);
      visible.keySet().removeIf(variable -> !Var.isNamedVar(variable));
      visible.keySet().removeAll(List.of(Var.alloc("score"), Var.alloc("why")));
      double score = score(row);
      List<Double> candidates = unused.getOrDefault(visible, List.of());
      Double match =
          candidates.stream()
              .filter(right -> score <= right + TOLERANCE && score >= right - shortfall)
              .min(Comparator.naturalOrder())
              .orElseGet(() -> fail("%s is wrong or repeated; scores left: %s", row, candidates));
      candidates.remove(match);
    }
  }
}
