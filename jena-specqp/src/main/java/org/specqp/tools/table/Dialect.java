package org.specqp.tools.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.specqp.BadInputException;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.StrictReader;
import org.specqp.tools.table.TableRows.Row;

/**
 * How a table is encoded and split.
 *
 * @param literalQuotes whether quotes mark literals, as in KGTK, and are not a spreadsheet's
 */
record Dialect(
    DataFile file,
    Charset charset,
    String delimiter,
    boolean literalQuotes,
    boolean skipsBadLines) {
  static final String TAB = "\t";
  static final String SPACE = " ";

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** Opens the table for a pass that reports nothing. */
  TableRows open() throws IOException {
    return open(BadLines.unreported(skipsBadLines));
  }

  TableRows open(BadLines badLines) throws IOException {
    return new TableRows(
        isWorkbook() ? Workbook.open(file, warning -> {}) : new DelimitedText(this),
        file.name(),
        badLines);
  }

  boolean isWorkbook() {
    return file.format().equals(DataFile.WORKBOOK);
  }

  /** Finds the encoding, and the delimiter that splits most of the first rows as they should be. */
  static Dialect detect(DataFile file, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    boolean skips = options.skipsBadLines();
    if (file.format().equals(DataFile.WORKBOOK)) {
      FileBytes.requireLibrary(
          "org.dhatim.fastexcel.reader.ReadableWorkbook", "org.dhatim:fastexcel-reader");
      Workbook.open(file, warnings).close();
      return new Dialect(file, UTF_8, TAB, false, skips);
    }
    Charset charset = charset(file, skips, warnings);
    List<String> delimiters =
        file.format().equals("csv")
            ? List.of(",", ";", TAB, "|", "::")
            : List.of(TAB, ",", ";", "|", "::");
    Dialect best = new Dialect(file, charset, delimiters.get(0), false, skips);
    long bestFit = 0;
    for (String delimiter : delimiters) {
      Dialect dialect = new Dialect(file, charset, delimiter, false, skips);
      long fit = dialect.fit(options);
      if (fit > bestFit) {
        best = dialect;
        bestFit = fit;
      }
    }
    // Any text has spaces, so they count only where the user says that there are columns.
    Dialect spaces = new Dialect(file, charset, SPACE, false, skips);
    if (options.describesTables() && spaces.fit(options) > 2 * bestFit) {
      return spaces;
    }
    Dialect kgtk = new Dialect(file, charset, TAB, true, skips);
    return best.delimiter.equals(TAB)
            && options.key() == null
            && kgtk.sample().stream().limit(1).anyMatch(row -> Columns.isKgtk(row.cells()))
        ? kgtk
        : best;
  }

  /** Counts the rows that have all their cells, and far behind them those that have two. */
  private long fit(ReadOptions options) {
    int wanted = options.describesTables() ? Math.max(2, Columns.needed(options.columns())) : 3;
    long fit = 0;
    String key = options.key();
    for (Row row : sample()) {
      // The header of a table of entities has the key, whatever the other cells hold.
      fit += key != null && EntityTable.isHeader(row, key) ? 1_000_000 : 0;
      fit +=
          row.filled() < 2
              ? 0
              : row.cells().size() < wanted || row.filled() < Math.min(3, wanted) ? 1 : 10_000;
      // A score with a decimal comma makes two cells of a row, and a label with commas several.
      if (options.describesTables() && row.filled() >= 2) {
        fit += delimiter.equals(TAB) ? 300 : 0;
        fit +=
            row.cells().size() == (options.columns().isEmpty() ? 3 : options.columns().size())
                ? 100
                : 0;
      }
    }
    return fit;
  }

  private List<Row> sample() {
    List<Row> sample = new ArrayList<>();
    try (TableRows rows = open()) {
      for (Row row; sample.size() < TableRows.SAMPLE_ROWS && (row = rows.next()) != null; ) {
        if (!row.isComment()) {
          sample.add(row);
        }
      }
    } catch (BadInputException e) {
      // Quotes make no sense under a wrong delimiter; under the right one, reading reports them.
      return sample;
    } catch (IOException e) {
      throw FileBytes.unreadable(file.name(), e);
    }
    return sample;
  }

  private static Charset charset(DataFile file, boolean skips, Consumer<String> warnings)
      throws IOException {
    Charset given = file.encoding();
    try (InputStream in = file.open()) {
      new StrictReader(in, file.name(), given == null ? UTF_8 : given).check();
      return given == null ? UTF_8 : given;
    } catch (BadInputException e) {
      if (!(e.getCause() instanceof CharacterCodingException)) {
        throw e;
      }
      if (given != null || isPartlyUtf8(file)) {
        if (!skips) {
          throw e;
        }
        return given == null ? UTF_8 : given;
      }
      warnings.accept(
          file.name()
              + ": not UTF-8, so read as Windows-1252; if letters come out wrong, save it as UTF-8"
              + DataFile.ENCODING_ADVICE);
      return WINDOWS;
    }
  }

  // Text in a code page forms a UTF-8 sequence now and then by chance, but not one time in twenty.
  private static boolean isPartlyUtf8(DataFile file) throws IOException {
    long valid = 0;
    long invalid = 0;
    try (Reader text = new BufferedReader(new InputStreamReader(file.open(), UTF_8))) {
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
}
