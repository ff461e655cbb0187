package org.specqp.tools.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.file.Place;

/** A column of a table of entities: first it sees all its cells, then it turns them into terms. */
final class EntityColumn {
  /** How databases write an empty cell. */
  private static final String NULL = "\\N";

  private final String title;
  private final Node predicate;
  private final CellTerms names;
  private final @Nullable String separator;
  private final ValueCounts whole = new ValueCounts();
  private final ValueCounts pieces;
  private ColumnKind kind = ColumnKind.TEXT;
  private Numerals numerals = new Numerals("number", Set::of, false);
  private boolean given;
  private boolean splits;
  private @Nullable Node example;
  private long missing;
  private long odd;
  private String firstOdd = "";

  EntityColumn(String title, Node predicate, CellTerms names, @Nullable String separator) {
    this.title = title;
    this.predicate = predicate;
    this.names = names;
    this.separator = separator;
    this.pieces = separator == null ? whole : new ValueCounts();
  }

  Node predicate() {
    return predicate;
  }

  ColumnKind kind() {
    return kind;
  }

  Set<Numerals.Mark> marks() {
    return whole.kind() == ColumnKind.NUMBER ? whole.marks() : Set.of();
  }

  void survey(String cell) {
    values(cell, false).forEach(whole::add);
    if (separator != null) {
      values(cell, true).forEach(pieces::add);
    }
  }

  private List<String> values(String cell, boolean split) {
    List<String> values = new ArrayList<>();
    for (String piece :
        split ? StringUtils.splitByWholeSeparator(cell, separator) : new String[] {cell}) {
      String value = TableRows.trimmed(piece);
      if (!value.isEmpty() && !value.equals(NULL)) {
        values.add(value);
      }
    }
    return values;
  }

  /**
   * Settles the kind, after the survey.
   *
   * @param chosen what the user or the title says
   * @param marksOfTable settle a number such as 1,234 where this column's own do not
   */
  void decide(@Nullable ColumnKind chosen, Set<Numerals.Mark> marksOfTable, Dialect dialect) {
    // A separator may also be a part of every number or date, as a comma or a slash is.
    boolean intact =
        whole.kind().isTyped()
            && (chosen == null || chosen.isTyped())
            && separator != null
            && ",./-: ".contains(separator);
    ValueCounts counts = intact ? whole : pieces;
    given = chosen != null;
    kind = chosen == null ? counts.kind() : chosen == ColumnKind.DATE ? counts.dateKind() : chosen;
    if (!given && kind == ColumnKind.NUMBER && TableSample.namesId(title)) {
      kind = ColumnKind.RESOURCE;
    }
    splits = separator != null && !intact && kind != ColumnKind.PROSE && kind != ColumnKind.LABEL;
    Set<Numerals.Mark> marks =
        dialect.isWorkbook() || !counts.marks().isEmpty() ? counts.marks() : marksOfTable;
    numerals = new Numerals("number", () -> marks, dialect.delimiter().equals(";"));
  }

  List<Node> terms(String cell, Place place) {
    List<Node> terms = new ArrayList<>();
    for (String value : kind == ColumnKind.SKIP ? List.<String>of() : values(cell, splits)) {
      if (kind.isTyped() && ValueCounts.isMissing(value)) {
        missing++;
      } else {
        terms.add(term(value, place));
      }
    }
    example = example != null || terms.isEmpty() ? example : terms.get(0);
    return terms;
  }

  private Node term(String value, Place place) {
    Node term =
        switch (kind) {
          case NUMBER -> number(ValueCounts.narrowed(value), place);
          case BOOLEAN ->
              ValueCounts.isBoolean(value)
                  ? NodeFactory.createLiteralDT(
                      value.toLowerCase(Locale.ROOT), XSDDatatype.XSDboolean)
                  : null;
          case DATE, DMY, MDY -> date(ValueCounts.narrowed(value), place);
          case RESOURCE -> names.resource(value, place);
          case TEXT, PROSE, LABEL, SKIP -> NodeFactory.createLiteralString(value);
        };
    if (term != null) {
      return term;
    }
    String problem = ColumnAdvice.quoted(value) + " in the column " + title + " is no " + noun();
    if (given) {
      throw place.error(problem + "; correct it, or empty the cell");
    }
    firstOdd = odd++ == 0 ? place.say(problem) : firstOdd;
    return NodeFactory.createLiteralString(value);
  }

  /** 1999.0 is 1999, since a query matches a term, and programs add such zeros unasked. */
  private @Nullable Node number(String value, Place place) {
    String digits = ValueCounts.unsigned(value);
    Node read = numerals.number(digits, place);
    if (read == null) {
      return null;
    }
    BigDecimal size = new BigDecimal(read.getLiteralLexicalForm()).stripTrailingZeros();
    BigDecimal number = digits.equals(value) ? size : size.negate();
    return read.getLiteralDatatype().equals(XSDDatatype.XSDdouble)
        ? NodeFactory.createLiteralDT(number.toString(), XSDDatatype.XSDdouble)
        : NodeFactory.createLiteralDT(
            number.toPlainString(),
            number.scale() > 0 ? XSDDatatype.XSDdecimal : XSDDatatype.XSDinteger);
  }

  private @Nullable Node date(String value, Place place) {
    Node date = Dates.read(value, kind != ColumnKind.MDY);
    Node other = kind == ColumnKind.DATE ? Dates.read(value, false) : null;
    if (date != null && other != null && !date.equals(other)) {
      throw place.error(
          "the date %s is ambiguous; give %s if the day comes first, or %s if the month does"
              .formatted(value, flag("dmy"), flag("mdy")));
    }
    return date == null ? other : date;
  }

  private String flag(String word) {
    return "--as " + (title.matches("\\w+") ? title : "COLUMN") + "=" + word;
  }

  private String noun() {
    return kind.isDate() ? "date" : kind.word();
  }

  /** Says how the column was taken, after its last cell. */
  String describe() {
    String shown =
        example == null
            ? ""
            : ", as in "
                + names.shown(predicate)
                + " "
                + StringUtils.abbreviate(names.shown(example), 60);
    return StringUtils.normalizeSpace(title)
        + ": "
        + kind.word()
        + (splits && pieces.values() > whole.values() ? ", split" : "")
        + shown
        + (missing == 0 ? "" : String.format(Locale.ROOT, "; %,d marked as missing", missing));
  }

  void doubt(Place header, Consumer<String> warnings) {
    if (odd > 0) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "%s, unlike most; such values (%,d) are kept as text. For all as text, give %s",
              firstOdd,
              odd,
              flag("text")));
    }
    if (!given && pieces.hasShortYears()) {
      warnings.accept(
          header.say(
              "the column " + title + " is not read as dates; write its years with four digits"));
    }
    if (!given && kind == ColumnKind.NUMBER && !splits && pieces.values() > whole.values()) {
      warnings.accept(
          header.say(
              "the column %s is not split, since each cell is one number; if they are lists, give %s"
                  .formatted(title, flag("resource"))));
    }
  }
}
