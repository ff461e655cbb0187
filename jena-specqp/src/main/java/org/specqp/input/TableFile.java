package org.specqp.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.input.TableRows.Dialect;
import org.specqp.input.TableRows.Row;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;

/** Reads a table of subject, predicate, object and score as annotated triples. */
final class TableFile {
  private static final Set<String> EXTENSIONS = Set.of("csv", "tsv", "tab", "txt");

  private final Dialect dialect;
  private final RdfFiles.Sink sink;
  private final DataChecks checks;
  private final Names names;
  private final Numerals numerals;
  private final Node scoreProperty;
  private final @Nullable Node subjectProperty;

  private TableFile(
      Dialect dialect,
      @Nullable String base,
      ScoreSettings scores,
      DataChecks checks,
      RdfFiles.Sink sink) {
    this.dialect = dialect;
    this.sink = sink;
    this.checks = checks;
    this.names = new Names(base);
    this.numerals = new Numerals(this::decimalMarks, dialect.delimiter() == ';');
    Node standard = NodeFactory.createURI(SQ.SCORE);
    this.scoreProperty =
        scores.properties().contains(standard) ? standard : scores.properties().get(0);
    this.subjectProperty = scores.subjectProperty();
  }

  static boolean isTable(Path file) {
    return EXTENSIONS.contains(FileBytes.extension(file));
  }

  static void parse(
      Path file,
      @Nullable String base,
      ScoreSettings scores,
      DataChecks checks,
      RdfFiles.Sink sink) {
    try {
      Dialect dialect = TableRows.detect(file, sink::warning);
      TableLayout.read(
          dialect, sink::warning, new TableFile(dialect, base, scores, checks, sink)::emit);
    } catch (IOException e) {
      throw FileBytes.unreadable(file.toString(), e);
    }
  }

  private void emit(Row row, Columns columns) {
    Place place = row.place();
    if (row.cells().size() > columns.width()) {
      throw place.error(
          String.format(
              "%d cells, where at most %d are expected; put quotes around a cell that contains"
                  + " the delimiter, such as a decimal comma, or %s",
              row.cells().size(), columns.width(), Columns.ADVICE));
    }
    Node subject = names.resource(required(row, columns.subject(), "subject"), place);
    Node predicate = names.predicate(required(row, columns.predicate(), "predicate"), place);
    String objectCell = required(row, columns.object(), "object");
    Node object =
        predicate.equals(subjectProperty) && !objectCell.startsWith("\"")
            ? subjectScore(objectCell, place)
            : names.object(objectCell, predicate, place);
    if (TableRows.hasLineBreak(row.cell(columns.subject()))
        || TableRows.hasLineBreak(row.cell(columns.predicate()))
        || (!object.isLiteral() && TableRows.hasLineBreak(objectCell))) {
      sink.warning(
          place.say(
              "a name in this row runs over several lines; if those are rows of their own, remove"
                  + " the stray quote, or double it inside a quoted cell"));
    }
    add(subject, predicate, object, place);
    String scoreCell = row.cell(columns.score());
    if (!scoreCell.isEmpty()) {
      annotate(NodeFactory.createTripleTerm(subject, predicate, object), scoreCell, place);
    }
  }

  /** What is not a number stays text, for the checks of all data to report. */
  private Node subjectScore(String cell, Place place) {
    Node number = numerals.score(cell, place);
    return number == null ? NodeFactory.createLiteralString(cell) : number;
  }

  private void annotate(Node tripleTerm, String cell, Place place) {
    Node score = numerals.score(cell, place);
    if (score == null) {
      checks.refuse(place, "\"" + cell + "\" is not a score: " + Scores.ADVICE);
      return;
    }
    Node reifier = names.newBlankNode();
    add(reifier, RDF.Nodes.reifies, tripleTerm, place);
    add(reifier, scoreProperty, score, place);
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
    TableLayout.read(
        dialect,
        warning -> {},
        (row, columns) -> {
          String score = row.cell(columns.score());
          Set<Numerals.Mark> readings =
              Numerals.readings(
                  score.isEmpty() && subjectProperty != null ? row.cell(columns.object()) : score);
          if (readings.size() == 1) {
            marks.addAll(readings);
          }
        });
    return marks;
  }
}
