package org.specqp.input;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.specqp.BadInputException;
import org.specqp.input.TableRows.Row;

/** Says which flags would make a table readable. Each choice is a line that starts with them. */
record ColumnAdvice(Sample sample, ReadOptions options) {
  static final List<String> USUAL = Columns.ROLES;

  /** Returns the error for a problem of the table as a whole, with the likeliest columns. */
  BadInputException refusal(Place place, String problem) {
    return place.error(problem + advice(sample.guess(), false));
  }

  /** Returns the flags for some roles, and those that confirm the usual ones if they could do. */
  String advice(List<String> roles, boolean orUsual) {
    if (!roles.contains("subject") || !roles.contains("object")) {
      return "; " + Columns.ADVICE;
    }
    Row row =
        sample.startsWithHeader() && sample.rows().size() > 1
            ? sample.rest().first()
            : sample.first();
    String advice = ". To read line " + row.place().line() + " as " + choice(row, roles);
    if (roles.equals(List.of("subject", "object", "predicate")) && sample.hasNumbers(2)) {
      // A few whole numbers may be ids of predicates, or ratings.
      advice += "\nTo read it as " + choice(row, List.of("subject", "object", "score"));
    }
    List<String> usual =
        new ArrayList<>(USUAL.subList(0, Math.min(4, Math.max(3, sample.width()))));
    usual.addAll(Collections.nCopies(Math.max(0, sample.width() - 4), Columns.SKIP));
    return orUsual && !usual.equals(roles)
        ? advice + "\nTo read it as " + choice(row, usual)
        : advice;
  }

  private String choice(Row row, List<String> roles) {
    String flags = "--columns " + String.join(",", roles);
    if (!roles.contains("predicate") && options.tablePredicate() == null) {
      flags += " --table-predicate " + (sample.hasLabels() ? "rdfs:label" : ":relatedTo");
    }
    if (options.base() == null) {
      flags += " --base http://example.org/";
    }
    return reading(row, roles) + ", use:\n  " + flags;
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
