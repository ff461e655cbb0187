package org.specqp.tools.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.RdfFiles;
import org.specqp.tools.table.TableRows.Row;

/**
 * Reads a table with a row for each entity and a column for each property. A first pass over all
 * rows finds what each column holds, so that the order of the rows does not matter.
 */
final class EntityTable {
  /** The titles of a label, in order of preference. */
  private static final List<Pattern> LABELS =
      List.of(
          Pattern.compile("(?i)^(name|title)$"),
          Pattern.compile("(?i)^(full|display|primary)[ _-]?(name|title)$|^label$"),
          Pattern.compile("[ _-](?i:name|title)$|\\p{Ll}(Name|Title)$"));

  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?(totals?|sum):?");

  /** More finds keys that repeat further apart, and takes more heap. */
  private static final int MOST_KEYS_COMPARED = 200_000;

  private final Dialect dialect;
  private final ReadOptions options;
  private final CellTerms names;
  private final RdfFiles.Sink sink;
  private final Row header;
  private final int key;
  private final Map<Integer, EntityColumn> columns = new TreeMap<>();
  private final Set<Node> keys = new HashSet<>();
  private final Set<String> warned = new HashSet<>();

  EntityTable(Dialect dialect, ReadOptions options, CellTerms names, RdfFiles.Sink sink)
      throws IOException {
    this.dialect = dialect;
    this.options = options;
    this.names = names;
    this.sink = sink;
    String keyTitle = Objects.requireNonNull(options.key());
    this.header = header(dialect, keyTitle, sink);
    this.key = find(header, keyTitle);
    for (int i = 0; i < header.cells().size(); i++) {
      String title = title(header, i);
      if (!title.isEmpty()) {
        Node predicate = names.predicate(title.equals("a") ? ":a" : title, header.place());
        columns.put(i, new EntityColumn(title, predicate, names, options.split()));
      }
    }
  }

  static boolean isHeader(Row row, String key) {
    return row.filled() > 1 && find(row, key) >= 0;
  }

  /** A header may be written as a comment. */
  private static String title(Row row, int column) {
    String cell = StringUtils.normalizeSpace(row.cell(column));
    return column == 0 ? cell.replaceFirst("^#+ ?(?=.)", "") : cell;
  }

  private static int find(Row row, String title) {
    return row.cells().contains(title)
        ? row.cells().indexOf(title)
        : IntStream.range(0, row.cells().size())
            .filter(i -> title(row, i).equalsIgnoreCase(title))
            .findFirst()
            .orElse(-1);
  }

  private static Row header(Dialect dialect, String key, RdfFiles.Sink sink) throws IOException {
    try (TableRows rows = dialect.open()) {
      List<Row> sample = rows.sample();
      for (Row row : sample) {
        if (isHeader(row, key)) {
          sample.stream()
              .takeWhile(above -> !above.equals(row))
              .filter(above -> !above.isComment())
              .forEach(
                  above ->
                      sink.warning(
                          above
                              .place()
                              .say("skipped as a title: " + String.join(" ", above.cells()))));
          return row;
        }
      }
      Row widest =
          sample.stream()
              .max(Comparator.comparingInt(Row::filled))
              .orElseThrow(() -> new Place(dialect.file().name(), -1).error("the table is empty"));
      throw noSuchColumn(widest, "--key", key);
    }
  }

  private static BadInputException noSuchColumn(Row header, String flag, String title) {
    return header
        .place()
        .error(
            "%s needs a header with %s and other columns, but this row has %s"
                .formatted(
                    flag,
                    ColumnAdvice.quoted(title),
                    String.join(", ", header.cells().stream().map(ColumnAdvice::quoted).toList())));
  }

  void read(ScoreSettings scores, BadLines badLines) throws IOException {
    Map<Integer, ColumnKind> chosen = chosenKinds();
    eachRow(
        BadLines.unreported(badLines.skips()),
        row -> {
          if (!isComment(row)) {
            columns.forEach((place, column) -> column.survey(row.cell(place)));
          }
        });
    Set<Numerals.Mark> marks = EnumSet.noneOf(Numerals.Mark.class);
    columns.values().forEach(column -> marks.addAll(column.marks()));
    columns.forEach((place, column) -> column.decide(chosen.get(place), marks, dialect));
    eachRow(badLines, row -> emit(row, scores.subjectProperty()));
    sink.note(
        header.place().say("the columns were taken as follows; --as COLUMN=KIND overrules that"));
    sink.note("  " + title(header, key) + ": the key");
    for (Map.Entry<Integer, EntityColumn> entry : columns.entrySet()) {
      EntityColumn column = entry.getValue();
      if (entry.getKey() != key || column.kind() != ColumnKind.SKIP) {
        sink.note("  " + column.describe());
        column.doubt(header.place(), sink::warning);
      }
    }
  }

  /** Returns the kinds that the user gives, and those that follow from the titles. */
  private Map<Integer, ColumnKind> chosenKinds() {
    Map<Integer, ColumnKind> chosen = new HashMap<>();
    options
        .kinds()
        .forEach(
            (title, kind) -> {
              if (find(header, title) < 0) {
                throw noSuchColumn(header, "--as", title);
              }
              chosen.put(find(header, title), kind);
            });
    columns.forEach(
        (place, column) -> {
          if (CellTerms.takesText(column.predicate())) {
            boolean label = column.predicate().equals(RDFS.Nodes.label);
            chosen.putIfAbsent(place, label ? ColumnKind.LABEL : ColumnKind.PROSE);
          }
        });
    if (!chosen.containsValue(ColumnKind.LABEL)) {
      for (Pattern label : LABELS) {
        List<Integer> found =
            columns.keySet().stream()
                .filter(i -> !chosen.containsKey(i) && label.matcher(title(header, i)).find())
                .toList();
        // Of first_name and last_name, neither is the label.
        if (found.size() == 1 || (!found.isEmpty() && label.equals(LABELS.get(0)))) {
          chosen.put(found.get(0), ColumnKind.LABEL);
          break;
        }
      }
    }
    chosen.putIfAbsent(key, ColumnKind.SKIP);
    return chosen;
  }

  private void eachRow(BadLines badLines, Consumer<Row> reader) throws IOException {
    try (TableRows rows = dialect.open(badLines)) {
      for (Row row; (row = rows.next()) != null; ) {
        if (row.place().line() > header.place().line() && !repeatsHeader(row)) {
          try {
            reader.accept(row);
          } catch (BadInputException e) {
            badLines.reject(e, row.text());
          }
        }
      }
    }
  }

  private boolean repeatsHeader(Row row) {
    int width = header.cells().size();
    if (row.cells().size() != width
        || !header.cells().stream()
            .allMatch(title -> row.cells().stream().anyMatch(title::equalsIgnoreCase))) {
      return false;
    }
    if (IntStream.range(0, width).allMatch(i -> row.cell(i).equalsIgnoreCase(header.cell(i)))) {
      return true;
    }
    throw row.place()
        .error(
            "the header comes again in another order; put the rows from here in a file of their own");
  }

  /** A row such as "#1 Hit, 1999" is data. */
  private static boolean isComment(Row row) {
    return row.isComment() && (row.filled() == 1 || row.cell(0).startsWith("# "));
  }

  private void emit(Row row, @Nullable Node scoreProperty) {
    Place place = row.place();
    if (isComment(row)) {
      if (row.filled() > 1) {
        warnOnce(place, "this row and any others that start with \"# \" are skipped as comments");
      }
      return;
    }
    checkShape(row);
    Node entity = names.resource(row.cell(key), place);
    List<Quad> quads = new ArrayList<>();
    columns.forEach(
        (at, column) -> {
          for (Node value : column.terms(row.cell(at), place)) {
            // Only a score can still be refused, and then nothing of the row may have been added.
            quads.add(
                column.predicate().equals(scoreProperty) ? 0 : quads.size(),
                Quad.create(Quad.defaultGraphIRI, entity, column.predicate(), value));
            if (column.kind() == ColumnKind.LABEL && !column.predicate().equals(RDFS.Nodes.label)) {
              quads.add(Quad.create(Quad.defaultGraphIRI, entity, RDFS.Nodes.label, value));
            }
          }
        });
    quads.forEach(quad -> sink.quad(quad, place.line()));
    if (keys.size() < MOST_KEYS_COMPARED ? !keys.add(entity) : keys.contains(entity)) {
      warnOnce(place, "this key came before; rows with the same key describe one entity");
    }
  }

  private void checkShape(Row row) {
    Place place = row.place();
    if (row.cells().size() > header.cells().size()) {
      throw place.error(
          "%d cells, where the header has %d; put quotes around a cell that contains the delimiter, or give the column a title"
              .formatted(row.cells().size(), header.cells().size()));
    }
    if (row.cell(key).isEmpty()) {
      throw place.error(
          "the key, " + title(header, key) + ", is missing; fill it in, or delete the row");
    }
    if (row.filled() == 1) {
      warnOnce(place, "this row has only a key; if it is a note, start it with \"# \"");
    } else if (TOTAL.matcher(row.cell(0)).matches()) {
      warnOnce(place, "this row is read as an entity; if it is a total, delete it");
    }
    if (row.cells().stream()
            .anyMatch(
                cell ->
                    TableRows.hasLineBreak(cell)
                        && StringUtils.countMatches(cell, dialect.delimiter())
                            >= header.cells().size() - 1)
        || TableRows.hasLineBreak(row.cell(key))) {
      warnOnce(
          place,
          "a cell runs over several lines; if those are rows of their own, remove the stray quote");
    }
    for (int i = 0; i < row.cells().size(); i++) {
      if (!row.cell(i).isEmpty() && !columns.containsKey(i)) {
        warnOnce(
            place, String.format(Locale.ROOT, "column %d has no title, and is not read", i + 1));
      }
    }
  }

  private void warnOnce(Place place, String message) {
    if (warned.add(message)) {
      sink.warning(place.say(message));
    }
  }
}
