package org.specqp.tools.table;

import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.time.DateUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;

/** One sheet of an .xlsx workbook. Only this class needs the optional library that reads those. */
final class Workbook implements TableRows.Source {

  private static final Pattern NOT_A_FIELD = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
  private static final Pattern DATE_FIELD = Pattern.compile("[dyhsDYHS]");

  private final String name;
  private final ReadableWorkbook book;
  private final Iterator<Row> rows;
  private long line;
  private List<String> cells = List.of();

  private Workbook(DataFile file, ReadableWorkbook book, Consumer<String> warnings)
      throws IOException {
    this.name = file.name();
    this.book = book;
    List<Sheet> sheets = new ArrayList<>();
    for (Sheet sheet : book.getSheets().toList()) {
      if (file.sheet() == null ? hasData(sheet) : sheet.getName().equals(file.sheet())) {
        sheets.add(sheet);
      }
    }
    if (sheets.isEmpty() && file.sheet() != null) {
      throw new IOException(
          "no such sheet; there are "
              + book.getSheets().map(Sheet::getName).collect(Collectors.joining(", ")));
    }
    for (int i = 1; i < sheets.size(); i++) {
      warnings.accept(
          String.format(
              "%s: only the sheet %s is read; to load another, name it as in %s/%s",
              name, sheets.get(0).getName(), name, sheets.get(i).getName()));
    }
    rows = sheets.isEmpty() ? Collections.emptyIterator() : sheets.get(0).openStream().iterator();
  }

  static TableRows.Source open(DataFile file, Consumer<String> warnings) throws IOException {
    FileBytes.refuseOldWorkbook(Objects.requireNonNull(file.path()));
    ReadableWorkbook book = null;
    try {
      File stored = Objects.requireNonNull(file.path()).toFile();
      book = new ReadableWorkbook(stored, new ReadingOptions(true, true));
      return new Workbook(file, book, warnings);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(book);
      throw e instanceof IOException known ? known : damaged(e);
    }
  }

  private static IOException damaged(Exception cause) {
    return new IOException("the workbook is damaged; save it again, or as CSV", cause);
  }

  private static boolean hasData(Sheet sheet) throws IOException {
    try (Stream<Row> all = sheet.openStream()) {
      return sheet.getVisibility() == SheetVisibility.VISIBLE
          && all.anyMatch(row -> row.getFirstNonEmptyCell().isPresent());
    }
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      line = row.getRowNum();
      cells = new ArrayList<>();
      row.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
      row.forEach(this::requireValue);
      return cells;
    } catch (TableRows.BadRowException e) {
      throw e;
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public String text() {
    return cells.stream()
        .map(
            cell ->
                StringUtils.containsAny(cell, "\t\r\n\"")
                    ? '"' + cell.replace("\"", "\"\"") + '"'
                    : cell)
        .collect(Collectors.joining("\t"));
  }

  private static boolean isError(Cell cell) {
    return cell.getType() == CellType.ERROR
        || (cell.getType() == CellType.FORMULA
            && Objects.requireNonNullElse(cell.getRawValue(), "").matches("|#[A-Z/0]+[!?]|#N/A"));
  }

  private void requireValue(@Nullable Cell cell) {
    if (cell != null && isError(cell)) {
      throw new TableRows.BadRowException(
          new Place(name, line)
              .error(
                  "the formula in "
                      + cell.getAddress()
                      + " has no value; correct it, and save the workbook from a spreadsheet program"));
    }
  }

  private String text(Cell cell) {
    if (isError(cell)) {
      return Objects.requireNonNullElse(cell.getRawValue(), "");
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText();
    }
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    if (DATE_FIELD.matcher(NOT_A_FIELD.matcher(format).replaceAll("")).find()) {
      LocalDateTime time = time(number.doubleValue());
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : time.toString();
    }
    // Spreadsheets save 0.9 as 0.90000000000000002, and show an id such as 007 by a format.
    String plain =
        (number.scale() <= 0 && number.scale() > -400
                ? number
                : BigDecimal.valueOf(number.doubleValue()))
            .stripTrailingZeros()
            .toPlainString();
    return format.matches("0+") && number.signum() >= 0
        ? StringUtils.leftPad(plain, format.length(), '0')
        : plain;
  }

  /**
   * A date is a count of days, also as a formula's result, for which the library has no reader. The
   * usual count includes a 29 February 1900 that never was.
   */
  private LocalDateTime time(double days) {
    LocalDate zero =
        book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < 61 ? 31 : 30);
    return zero.atStartOfDay().plus(Duration.ofMillis(Math.round(days * DateUtils.MILLIS_PER_DAY)));
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
