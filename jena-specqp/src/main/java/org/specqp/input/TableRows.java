package org.specqp.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** The rows of a table that hold anything, as trimmed cells without their quotes. */
final class TableRows implements Closeable {
  /** The cells of a row, up to the last that is not empty. */
  record Row(List<String> cells, Place place) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    /** Without a space after its #, a full row may be about a hashtag. Excel writes "sep=;". */
    boolean isComment() {
      String first = cell(0);
      return (first.startsWith("#") || first.startsWith("sep="))
          && (filled() < 3 || COMMENT.matcher(first).lookingAt());
    }
  }

  /** How a file is encoded and split. */
  record Dialect(Path file, Charset charset, char delimiter) {
    TableRows open() throws IOException {
      return new TableRows(this);
    }
  }

  static final int SAMPLE_ROWS = 50;

  private static final Pattern COMMENT = Pattern.compile("#+\\h");
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  // With the no-break and zero-width spaces of web pages, and the padding of older exports.
  private static final String SPACES = " \t\r\n\u00a0\u202f\u200b\ufeff\u001a\0";

  private final Dialect dialect;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  private TableRows(Dialect dialect) throws IOException {
    this.dialect = dialect;
    CSVFormat.Builder format =
        CSVFormat.RFC4180.builder().setDelimiter(dialect.delimiter()).setIgnoreEmptyLines(false);
    // Tab-separated files mostly leave quotes as they are, so those are looked at cell by cell.
    if (dialect.delimiter() == '\t') {
      format.setQuote(null);
    } else {
      format.setIgnoreSurroundingSpaces(true);
    }
    InputStream in = FileBytes.open(dialect.file());
    StrictReader text = new StrictReader(in, dialect.file().toString(), dialect.charset());
    parser = format.get().parse(new BufferedReader(text));
    records = parser.iterator();
  }

  /** Finds the encoding, and the delimiter that splits most of the first rows into triples. */
  static Dialect detect(Path file, Consumer<String> warnings) throws IOException {
    Charset charset = charset(file, warnings);
    String delimiters = FileBytes.extension(file).equals("csv") ? ",;\t|" : "\t,;|";
    Dialect best = new Dialect(file, charset, delimiters.charAt(0));
    int mostRows = 0;
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      Dialect dialect = new Dialect(file, charset, delimiter);
      int rows = rowsWithTriples(dialect);
      if (rows > mostRows) {
        best = dialect;
        mostRows = rows;
      }
    }
    return best;
  }

  private static Charset charset(Path file, Consumer<String> warnings) throws IOException {
    try (InputStream in = FileBytes.open(file)) {
      new StrictReader(in, file.toString(), UTF_8).transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (BadInputException e) {
      if (isPartlyUtf8(file)) {
        throw e;
      }
      warnings.accept(
          file + ": not UTF-8, so read as Windows-1252; if accents come out wrong, save as UTF-8");
      return WINDOWS;
    }
  }

  // Text in a code page forms a UTF-8 sequence now and then by chance, but not one time in twenty.
  private static boolean isPartlyUtf8(Path file) throws IOException {
    long valid = 0;
    long invalid = 0;
    try (Reader text = new BufferedReader(new InputStreamReader(FileBytes.open(file), UTF_8))) {
      for (int c = text.read(); c >= 0; c = text.read()) {
        if (c == '\ufffd') {
          invalid++;
        } else if (c >= 0x80) {
          valid++;
        }
      }
    }
    return valid * 20 >= invalid;
  }

  private static int rowsWithTriples(Dialect dialect) throws IOException {
    int count = 0;
    try (TableRows rows = dialect.open()) {
      for (int i = 0; i < SAMPLE_ROWS; i++) {
        Row row = rows.next();
        count += row != null && row.filled() >= 3 && !row.isComment() ? 1 : 0;
      }
    } catch (BadInputException e) {
      // Quotes make no sense under a wrong delimiter; under the right one, reading reports them.
      return count;
    }
    return count;
  }

  static boolean hasLineBreak(String cell) {
    return cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0;
  }

  /** Returns the next rows, up to a number. */
  List<Row> take(int limit) {
    List<Row> rows = new ArrayList<>();
    for (Row row; rows.size() < limit && (row = next()) != null; ) {
      rows.add(row);
    }
    return rows;
  }

  /** Returns the next row, or null at the end. */
  @Nullable Row next() {
    while (true) {
      Place place = new Place(dialect.file().toString(), parser.getCurrentLineNumber() + 1);
      try {
        if (!records.hasNext()) {
          return null;
        }
      } catch (UncheckedIOException e) {
        throw e.getCause() instanceof CSVException
            ? place.error("a quoted cell must end with its quote, and double any quote inside", e)
            : e;
      }
      List<String> cells = cells(records.next(), place);
      if (!cells.isEmpty()) {
        return new Row(cells, place);
      }
    }
  }

  private List<String> cells(CSVRecord record, Place place) {
    List<String> cells = new ArrayList<>(record.size());
    for (String text : record) {
      String cell = StringUtils.strip(text, SPACES);
      // After a term in N-Triples syntax, quotes mark a literal and are not a spreadsheet's.
      boolean terms = !cells.isEmpty() && Strings.CS.startsWithAny(record.get(0), "<", "_:");
      cells.add(dialect.delimiter() == '\t' && !terms ? unquote(cell, place) : cell);
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static String unquote(String cell, Place place) {
    if (!cell.startsWith("\"")) {
      return cell;
    }
    if (cell.indexOf('"', 1) < 0) {
      throw place.error("the quote that opens " + cell + " is not closed in its cell");
    }
    return cell.endsWith("\"")
        ? StringUtils.strip(cell.substring(1, cell.length() - 1).replace("\"\"", "\""), SPACES)
        : cell;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
