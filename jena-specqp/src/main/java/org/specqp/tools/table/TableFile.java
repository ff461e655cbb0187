package org.specqp.tools.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.DataChecks;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.RdfFiles;
import org.specqp.tools.table.TableRows.Row;

/** Reads a table of subject, predicate, object and score as annotated triples. */
public final class TableFile {
  private static final Pattern PREFIX = Pattern.compile("[A-Za-z]([\\w.-]*[\\w-])?");

  private final Dialect dialect;
  private final ReadOptions options;
  private final RdfFiles.Sink sink;
  private final DataChecks checks;
  private final CellTerms names;
  private final Numerals numerals;
  private final Node scoreProperty;
  private final @Nullable Node subjectProperty;
  private boolean shown;

  private TableFile(
      DataFile file,
      ReadOptions options,
      ScoreSettings scores,
      DataChecks checks,
      RdfFiles.Sink sink)
      throws IOException {
    this.dialect = Dialect.detect(file, options, sink::warning);
    this.options = options;
    this.sink = sink;
    this.checks = checks;
    Map<String, String> prefixes = prefixes(file, sink::warning);
    prefixes.entrySet().stream()
        .filter(entry -> isPrefix(entry.getKey()))
        .forEach(entry -> sink.prefix(entry.getKey(), entry.getValue()));
    this.names = new CellTerms(options.base(), prefixes);
    // A workbook holds its numbers as such, whatever the language of its text.
    this.numerals =
        new Numerals(
            "score",
            dialect.isWorkbook() ? Set::of : this::decimalMarks,
            dialect.delimiter().equals(";"));
    Node standard = NodeFactory.createURI(SQ.SCORE);
    this.scoreProperty =
        scores.properties().contains(standard) ? standard : scores.properties().get(0);
    this.subjectProperty = scores.subjectProperty();
  }

  public static void parse(
      DataFile file,
      ReadOptions options,
      ScoreSettings scores,
      DataChecks checks,
      RdfFiles.Sink sink,
      BadLines badLines) {
    Path copy = null;
    try {
      if (file.isForOnePass() || (file.format().equals(DataFile.WORKBOOK) && file.path() == null)) {
        copy = Files.createTempFile("specqp-table", ".tmp");
        copy.toFile().deleteOnExit();
      }
      TableFile table =
          new TableFile(copy == null ? file : file.copiedTo(copy), options, scores, checks, sink);
      if (options.key() == null) {
        new TableLayout(options, table::takesNumbers, sink, badLines, table::emit)
            .read(table.dialect);
      } else {
        new EntityTable(table.dialect, options, table.names, sink).read(scores, badLines);
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(file.name(), e);
    } finally {
      FileUtils.deleteQuietly(copy == null ? null : copy.toFile());
    }
  }

  /** Returns the prefixes of an SSSOM table. */
  public static Map<String, String> prefixes(DataFile file, Consumer<String> warnings)
      throws IOException {
    if (file.format().equals(DataFile.WORKBOOK) || file.size() < 0) {
      return Map.of();
    }
    try (InputStream in = file.open()) {
      Map<String, String> own = CurieMap.read(in, file.name(), warnings);
      Path path = file.path();
      return own.isEmpty() && path != null ? CurieMap.beside(path, warnings) : own;
    }
  }

  /** SSSOM allows more prefixes than Turtle and SPARQL do. */
  private static boolean isPrefix(String name) {
    return PREFIX.matcher(name).matches();
  }

  static String tooManyCells(Row row, Columns columns) {
    return String.format(
        "%d cells, where at most %d are expected; put quotes around a cell that contains the"
            + " delimiter, such as a decimal comma, or skip each further column with a - in"
            + " --columns",
        row.cells().size(), columns.width());
  }

  private boolean takesNumbers(String cell) {
    Node predicate = names.predicateOrNull(cell);
    return predicate != null
        && (predicate.equals(subjectProperty) || CellTerms.takesText(predicate));
  }

  private void emit(Row row, Columns columns) {
    Place place = row.place();
    if (row.cells().size() > columns.width()) {
      throw place.error(tooManyCells(row, columns));
    }
    Node subject = names.resource(required(row, columns.subject(), "subject"), place);
    Node predicate =
        columns.predicate() < 0
            ? Objects.requireNonNull(options.tablePredicate())
            : names.predicate(required(row, columns.predicate(), "predicate"), place);
    String objectCell = required(row, columns.object(), "object");
    Node object = object(row.cell(columns.subject()), predicate, objectCell, place);
    if (TableRows.hasLineBreak(row.cell(columns.subject()))
        || TableRows.hasLineBreak(row.cell(columns.predicate()))
        || (!object.isLiteral() && TableRows.hasLineBreak(objectCell))) {
      sink.warning(
          place.say(
              "a name in this row runs over several lines; if those are rows of their own, remove"
                  + " the stray quote, or double it inside a quoted cell"));
    }
    Node score = score(row.cell(columns.score()), place);
    add(subject, predicate, object, place);
    if (score != null) {
      Node reifier = names.newBlankNode();
      add(
          reifier,
          RDF.Nodes.reifies,
          NodeFactory.createTripleTerm(subject, predicate, object),
          place);
      add(reifier, scoreProperty, score, place);
    }
    if (!shown) {
      shown = true;
      String triple =
          names.shown(subject) + " " + names.shown(predicate) + " " + names.shown(object);
      String annotation =
          score == null
              ? ""
              : " {| " + names.shown(scoreProperty) + " " + names.shown(score) + " |}";
      sink.note(place.say("read as " + triple + annotation));
    }
  }

  private Node object(String subjectCell, Node predicate, String cell, Place place) {
    if (predicate.equals(subjectProperty) && !cell.startsWith("\"")) {
      return subjectScore(cell, place);
    }
    Node value = dialect.literalQuotes() ? KgtkValues.literal(cell, subjectCell) : null;
    return value == null ? names.object(cell, predicate, place) : value;
  }

  /** What is not a number stays text, for the checks of all data to report. */
  private Node subjectScore(String cell, Place place) {
    Node number = numerals.number(cell, place);
    return number == null ? NodeFactory.createLiteralString(cell) : number;
  }

  private @Nullable Node score(String cell, Place place) {
    Node score = cell.isEmpty() ? null : numerals.number(cell, place);
    if (score == null && !cell.isEmpty()) {
      checks.refuse(place, "\"" + cell + "\" is not a score: " + Scores.ADVICE);
    }
    return score;
  }

  private static String required(Row row, int column, String role) {
    if (row.filled() == 1) {
      throw row.place()
          .error(
              "only one cell; a row needs a subject, a predicate and an object,"
                  + " separated by tabs, commas or semicolons");
    }
    if (row.cell(column).isEmpty()) {
      throw row.place().error("the " + role + " is missing; fill it in, or delete the row");
    }
    return row.cell(column);
  }

  private void add(Node subject, Node predicate, Node object, Place place) {
    sink.quad(Quad.create(Quad.defaultGraphIRI, subject, predicate, object), place.line());
  }

  private Set<Numerals.Mark> decimalMarks() {
    Set<Numerals.Mark> marks = EnumSet.noneOf(Numerals.Mark.class);
    RdfFiles.Sink silent =
        new RdfFiles.Sink() {
          @Override
          public void quad(Quad quad, long line) {}

          @Override
          public void warning(String message) {}
        };
    new TableLayout(
            options,
            this::takesNumbers,
            silent,
            BadLines.unreported(options.skipsBadLines()),
            (row, columns) -> {
              String score = row.cell(columns.score());
              Set<Numerals.Mark> readings =
                  Numerals.readings(
                      score.isEmpty() && subjectProperty != null
                          ? row.cell(columns.object())
                          : score);
              if (readings.size() == 1) {
                marks.addAll(readings);
              }
            })
        .read(dialect);
    return marks;
  }
}
