package org.specqp.tools.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.specqp.BadInputException;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.TableRows.Row;

/**
 * Says how to make a table readable. Where its header or its values leave no doubt, that is a line
 * of flags to paste. Otherwise it shows the columns, since a wrong guess would store wrong data.
 */
record ColumnAdvice(TableSample sample, ReadOptions options) {
  private static final int MOST_COLUMNS_SHOWN = 40;
  private static final int VALUES_SHOWN = 3;

  /** Returns the error for a problem of the table as a whole. */
  BadInputException refusal(Place place, String problem) {
    return place.error(problem + advice());
  }

  /** Returns what to add to a sentence on the problem. */
  String advice() {
    boolean headed = sample.rows().size() > 1 && sample.startsWithHeader();
    TableSample data = headed ? sample.rest() : sample;
    List<String> roles = headed ? rolesByHeader() : rolesByValues();
    if (!roles.isEmpty()) {
      String flags = "--columns " + String.join(",", roles);
      if (!roles.contains("predicate") && options.tablePredicate() == null) {
        flags += " --table-predicate " + (headed && hasLabels() ? "rdfs:label" : ":relatedTo");
      }
      Row row = data.first();
      return offer("line " + row.place().line() + " as " + reading(row, roles), flags);
    }
    if (headed && hasKey()) {
      return offer("each row as one thing, with a property for each column", "--key " + title(0));
    }
    return columns(data, headed);
  }

  private String offer(String reading, String flags) {
    String base = options.base() == null ? " --base http://example.org/" : "";
    return ". To read " + reading + ", use:\n  " + flags + base;
  }

  private String title(int column) {
    return sample.first().cell(column);
  }

  /** Returns no roles unless both ends are known, and no other column could have a role. */
  private List<String> rolesByHeader() {
    List<String> roles = new ArrayList<>(Columns.rolesNamed(sample.first().cells()));
    int score = sample.scoreColumn();
    if (score >= 0 && roles.get(score).equals(Columns.SKIP)) {
      roles.set(score, "score");
    }
    if (!roles.contains("subject") && !roles.contains("object")) {
      int[] open = open(roles).toArray();
      if (open.length < 2 || !(hasLabels() || areEnds(open[0], open[1]))) {
        return List.of();
      }
      roles.set(open[0], "subject");
      roles.set(open[1], "object");
    }
    boolean endsNamed = Columns.rolesNamed(sample.first().cells()).contains("subject");
    // Beside ends that only look like ends, a third id could be one too.
    boolean settled =
        open(roles)
            .allMatch(
                i ->
                    TableSample.namesId(title(i))
                        ? endsNamed
                        : TableSample.namesIdOrDate(title(i))
                            || (score >= 0 && sample.rest().hasNumbers(i)));
    return settled
            && roles.contains("subject")
            && roles.contains("object")
            && roles.size() >= sample.width()
        ? roles
        : List.of();
  }

  private static IntStream open(List<String> roles) {
    return IntStream.range(0, roles.size()).filter(i -> roles.get(i).equals(Columns.SKIP));
  }

  /** Tells the two ends of a link by their titles: two ids, protein1 and protein2, src and dst. */
  private boolean areEnds(int first, int second) {
    String one = title(first);
    String other = title(second);
    return (TableSample.namesId(one) && TableSample.namesId(other))
        || (one.endsWith("1") && other.equals(StringUtils.chop(one) + "2"))
        || (one.equalsIgnoreCase("src") && other.equalsIgnoreCase("dst"));
  }

  private boolean hasLabels() {
    return sample.width() == 2
        && TableSample.namesId(title(0))
        && title(1).matches("(?i).*(name|label|title|value)")
        && !sample.rest().hasNumbers(1);
  }

  /** Without a header, only a list of edges is plain: the same names at both ends. */
  private List<String> rolesByValues() {
    boolean edges =
        sample.linksFirstTwoColumns()
            && (sample.width() == 2 || (sample.width() == 3 && sample.hasNumbers(2)));
    return edges ? List.of("subject", "object", "score").subList(0, sample.width()) : List.of();
  }

  /** A first column named id, beside no column of a triple, names things. */
  private boolean hasKey() {
    List<String> ids = sample.rest().values(0);
    return title(0).equalsIgnoreCase("id")
        && ids.stream().distinct().count() == ids.size()
        && !Columns.rolesNamed(sample.first().cells()).contains("object");
  }

  private String columns(TableSample data, boolean headed) {
    StringBuilder text = new StringBuilder(". Its columns are:\n");
    for (int i = 0; i < Math.min(sample.width(), MOST_COLUMNS_SHOWN); i++) {
      text.append("  ").append(i + 1).append(". ");
      text.append(
          headed ? StringUtils.normalizeSpace(StringUtils.abbreviate(title(i), 40)) + ": " : "");
      text.append(
          data.values(i).stream()
              .distinct()
              .limit(VALUES_SHOWN)
              .map(ColumnAdvice::quoted)
              .collect(Collectors.joining(", ", "", "\n")));
    }
    return text
        + "If a row is a triple, give --columns with a role for each column, between commas:"
        + " subject, predicate, object, score, or - to skip it. With no predicate among them, add"
        + " --table-predicate IRI.\nIf a row is a thing and a header names its properties, give"
        + " --key with the column that identifies it.";
  }

  /** Returns a row's cells, each after its role. */
  static String reading(Row row, List<String> roles) {
    return Columns.ROLES.stream()
        .filter(role -> !row.cell(roles.indexOf(role)).isEmpty())
        .map(role -> role + " " + quoted(row.cell(roles.indexOf(role))))
        .collect(Collectors.joining(", "));
  }

  static String quoted(String cell) {
    return "\"" + StringUtils.normalizeSpace(StringUtils.abbreviate(cell, 60)) + "\"";
  }
}
