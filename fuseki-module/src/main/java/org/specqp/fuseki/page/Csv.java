package org.specqp.fuseki.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/** Writes rows for a spreadsheet: with labels beside the IRIs, and no cell that it would run. */
final class Csv {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** Spreadsheets skip blanks before a formula, and some take the full-width signs too. */
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|[\\p{Z}\\p{Cc}\\p{Cf}]*+[=+\\-@＝＋－＠]");

  private Csv() {}

  static String of(List<Var> columns, List<Binding> rows, Lookups lookups) {
    List<Node> iris =
        rows.stream()
            .flatMap(row -> columns.stream().map(row::get))
            .filter(term -> term != null && term.isURI())
            .distinct()
            .toList();
    Map<Node, String> labels = Labels.of(iris, lookups);
    List<List<String>> lines = new ArrayList<>();
    for (int line = 0; line <= rows.size(); line++) {
      lines.add(new ArrayList<>());
    }
    for (Var column : columns) {
      List<@Nullable Node> terms = rows.stream().map(row -> row.get(column)).toList();
      addColumn(lines, column.getVarName(), terms.stream().map(Csv::text).toList());
      if (terms.stream().filter(Objects::nonNull).anyMatch(labels::containsKey)) {
        List<String> names = terms.stream().map(term -> labels.getOrDefault(term, "")).toList();
        addColumn(lines, column.getVarName() + " label", names);
      }
    }
    return lines.stream()
        .map(line -> String.join(",", line) + "\r\n")
        .collect(Collectors.joining());
  }

  private static void addColumn(List<List<String>> lines, String heading, List<String> texts) {
    lines.get(0).add(cell(heading));
    for (int row = 0; row < texts.size(); row++) {
      lines.get(row + 1).add(cell(texts.get(row)));
    }
  }

  private static String text(@Nullable Node term) {
    if (term == null) {
      return "";
    }
    if (term.isLiteral()) {
      return term.getLiteralLexicalForm();
    }
    return term.isURI() ? term.getURI() : NodeFmtLib.strNT(term);
  }

  private static String cell(String text) {
    if (NUMBER.matcher(text).matches()) {
      return text;
    }
    return (FORMULA.matcher(text).lookingAt() ? "\"'" : "\"") + text.replace("\"", "\"\"") + "\"";
  }
}
