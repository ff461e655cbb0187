package org.specqp.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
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
  private final Names names;
  private final Numerals numerals;
  private final Node scoreProperty;
  private final @Nullable Node subjectProperty;
  private Columns columns = Columns.WITHOUT_HEADER;
  private @Nullable Row header;

  private TableFile(
      Dialect dialect, @Nullable String base, ScoreSettings scores, RdfFiles.Sink sink) {
    this.dialect = dialect;
    this.sink = sink;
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

  static void parse(Path file, @Nullable String base, ScoreSettings scores, RdfFiles.Sink sink) {
    try {
      new TableFile(TableRows.detect(file, sink::warning), base, scores, sink).read();
    } catch (IOException e) {
      throw FileBytes.unreadable(file.toString(), e);
    }
  }

  private void read() throws IOException {
    try (TableRows rows = dialect.open()) {
      List<Row> first = rows.take(TableRows.SAMPLE_ROWS);
      first.subList(firstDataRow(first), first.size()).forEach(this::emit);
      for (Row row = rows.next(); row != null; row = rows.next()) {
        emit(row);
      }
    }
  }

  /** Passes over the title and the header, and takes the columns from the header. */
  private int firstDataRow(List<Row> rows) {
    for (int i = 0; i < rows.size() && !looksLikeData(rows.get(i)); i++) {
      Row row = rows.get(i);
      Columns named = Columns.named(row.cells(), row.place());
      if (named != null) {
        rows.subList(0, i).forEach(this::skipTitle);
        useHeader(row, named, rows.subList(i + 1, rows.size()));
        return i + 1;
      }
      // A title may have commas in it, but several full rows in a row are the data.
      if (i > 0 && row.filled() >= 3 && rows.get(i - 1).filled() >= 3) {
        break;
      }
    }
    int start = 0;
    while (start < rows.size() && rows.get(start).filled() == 1) {
      start++;
    }
    if (start == rows.size()) {
      return 0;
    }
    rows.subList(0, start).forEach(this::skipTitle);
    Row row = rows.get(start);
    if (!row.cell(3).isEmpty() && Numerals.readings(row.cell(3)).isEmpty()) {
      throw row.place()
          .error(
              String.format(
                  "\"%s\" is not a score (%s); if this row is a header, or the columns are in"
                      + " another order, %s",
                  row.cell(3), Scores.ADVICE, Columns.ADVICE));
    }
    return start;
  }

  private static boolean looksLikeData(Row row) {
    return row.filled() >= 4 && !Numerals.readings(row.cell(3)).isEmpty();
  }

  private void skipTitle(Row row) {
    if (!isRemark(row)) {
      sink.warning(row.place().say("skipped as a title: " + String.join(" ", row.cells())));
    }
  }

  private void useHeader(Row row, Columns named, List<Row> sample) {
    header = row;
    columns = named;
    List<Integer> others = named.unused(row.cells());
    String titles = String.join(", ", others.stream().map(row::cell).toList());
    // One more column of numbers, such as "retweets", is most likely meant as the score.
    if (named.score() < 0 && others.size() == 1 && hasNumbers(sample, others.get(0))) {
      columns = named.withScore(others.get(0));
      sink.warning(
          row.place()
              .say("the column " + titles + " is read as the score; if it is not, remove it"));
    } else if (!others.isEmpty()) {
      String advice = named.score() < 0 ? "; if one of them holds scores, name it score" : "";
      sink.warning(row.place().say("columns not read: " + titles + advice));
    }
  }

  private static boolean hasNumbers(List<Row> rows, int column) {
    return rows.stream().anyMatch(row -> !Numerals.readings(row.cell(column)).isEmpty());
  }

  // Excel writes "sep=;" to name the delimiter.
  private static boolean isRemark(Row row) {
    return row.filled() < 3 && (row.cell(0).startsWith("#") || row.cell(0).startsWith("sep="));
  }

  private void emit(Row row) {
    if ((header != null && row.cells().equals(header.cells())) || isRemark(row)) {
      return;
    }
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
            ? numerals.score(objectCell, place)
            : names.object(objectCell, predicate, place);
    add(subject, predicate, object, place);
    String score = row.cell(columns.score());
    if (!score.isEmpty()) {
      Node reifier = names.newBlankNode();
      add(
          reifier,
          RDF.Nodes.reifies,
          NodeFactory.createTripleTerm(subject, predicate, object),
          place);
      add(reifier, scoreProperty, numerals.score(score, place), place);
    }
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
    try (TableRows rows = dialect.open()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        String score = row.cell(columns.score());
        Set<Numerals.Mark> readings =
            Numerals.readings(
                score.isEmpty() && subjectProperty != null ? row.cell(columns.object()) : score);
        if (readings.size() == 1) {
          marks.addAll(readings);
        }
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(dialect.file().toString(), e);
    }
    return marks;
  }
}
