package org.specqp.store.tdb.format;

import static org.specqp.store.tdb.format.PackedTable.FIELDS;
import static org.specqp.store.tdb.format.PackedTable.PAGE_ROWS;
import static org.specqp.store.tdb.format.PackedTable.POWERS_OF_TEN;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Packs sorted records into a {@link PackedTable}. */
final class TableWriter implements Keys.Sink {
  /** A wider value could not be read by one long that starts at its first byte. */
  private static final int WIDEST_PACKED = 56;

  private final OutputStream pages;
  private final OutputStream directory;
  private final CRC32C pagesChecksum = new CRC32C();
  private final CRC32C directoryChecksum = new CRC32C();
  private final long[][] columns = new long[FIELDS][PAGE_ROWS];
  private final long[] numbers = new long[PAGE_ROWS];
  private final ByteBuffer buffer =
      ByteBuffer.allocate(PackedTable.MOST_PAGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private long rows;
  private long length;

  private TableWriter(OutputStream pages, OutputStream directory) {
    this.pages = pages;
    this.directory = directory;
  }

  static PackedTable inMemory(Consumer<Keys.Sink> records) throws IOException {
    ByteArrayOutputStream pages = new ByteArrayOutputStream();
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    new TableWriter(pages, directory).write(records);
    byte[] bytes = pages.toByteArray();
    ByteBuffer[] segments = new ByteBuffer[(bytes.length >>> PackedTable.SEGMENT_SHIFT) + 1];
    for (int i = 0; i < segments.length; i++) {
      segments[i] = ByteBuffer.wrap(bytes).position(i << PackedTable.SEGMENT_SHIFT).slice();
    }
    return new PackedTable(segments, ByteBuffer.wrap(directory.toByteArray()));
  }

  /** Writes with plain file calls, not a memory map, so that a full disk is an exception. */
  static PackedTable onDisk(Path folder, Consumer<Keys.Sink> records) throws IOException {
    try (FileOutputStream pages = new FileOutputStream(folder.resolve(PackedTable.PAGES).toFile());
        FileOutputStream directory =
            new FileOutputStream(folder.resolve(PackedTable.DIRECTORY).toFile())) {
      new TableWriter(new BufferedOutputStream(pages, 1 << 16), new BufferedOutputStream(directory))
          .write(records);
      pages.getFD().sync();
      directory.getFD().sync();
    }
    return PackedTable.open(folder);
  }

  private void write(Consumer<Keys.Sink> records) throws IOException {
    records.accept(this);
    int used = (int) (rows % PAGE_ROWS);
    if (used > 0) {
      for (long[] column : columns) {
        Arrays.fill(column, used, PAGE_ROWS, column[used - 1]);
      }
      writePage();
    }
    buffer.putLong(0);
    length += flush(pages, pagesChecksum);
    buffer.putLong(rows).putLong(length);
    buffer.putLong(PackedTable.checksum(pagesChecksum, directoryChecksum));
    flush(directory, directoryChecksum);
    pages.flush();
    directory.flush();
  }

  @Override
  public void accept(int tag, long first, long second, long third) {
    int row = (int) (rows++ % PAGE_ROWS);
    columns[0][row] = tag;
    columns[1][row] = first;
    columns[2][row] = second;
    columns[3][row] = third;
    if (row == PAGE_ROWS - 1) {
      try {
        writePage();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void writePage() throws IOException {
    if ((length / Long.BYTES) >>> PackedTable.PLACE_BITS != 0) {
      throw new IOException("The index has outgrown its format, at " + length + " bytes");
    }
    buffer.putLong(columns[0][0] << PackedTable.PLACE_BITS | length / Long.BYTES);
    buffer.putLong(columns[1][0]).putLong(columns[2][0]).putLong(columns[3][0]);
    flush(directory, directoryChecksum);
    buffer.position(PackedTable.HEADER_BYTES);
    for (int field = 0; field < FIELDS; field++) {
      writeColumn(field);
    }
    length += flush(pages, pagesChecksum);
  }

  private void writeColumn(int field) {
    int places = decimalPlaces(columns[field]);
    long[] values = places < 0 ? columns[field] : numbers;
    long lowest = Long.MAX_VALUE;
    for (long value : values) {
      lowest = Math.min(lowest, value);
    }
    long bits = 0;
    for (long value : values) {
      bits |= value - lowest;
    }
    int shift = places < 0 && bits != 0 ? Long.numberOfTrailingZeros(bits) : 0;
    int width = Long.SIZE - Long.numberOfLeadingZeros(bits >>> shift);
    width = width > WIDEST_PACKED ? Long.SIZE : width;
    int code = places < 0 ? shift : PackedTable.FIRST_DECIMAL + places;
    buffer.putLong(field * Long.BYTES, lowest);
    buffer.putShort(FIELDS * Long.BYTES + field * Short.BYTES, (short) (code << Byte.SIZE | width));
    long word = 0;
    int used = 0;
    for (int row = 0; width > 0 && row < PAGE_ROWS; row++) {
      long packed = (values[row] - lowest) >>> shift;
      word |= packed << used;
      used += width;
      if (used >= Long.SIZE) {
        buffer.putLong(word);
        used -= Long.SIZE;
        word = used == 0 ? 0 : packed >>> (width - used);
      }
    }
  }

  /**
   * Returns the fewest decimal places that spell all of a column's values exactly, taken as scores,
   * and leaves their digits in {@link #numbers}; or -1. Counts and confidences take few bits so.
   */
  private int decimalPlaces(long[] column) {
    for (int places = 0; places < POWERS_OF_TEN.length; places++) {
      double scale = POWERS_OF_TEN[places];
      int row = 0;
      for (; row < PAGE_ROWS; row++) {
        double scaled = Keys.score(column[row]) * scale;
        if (!(scaled >= 0 && scaled < Integer.MAX_VALUE)) {
          return -1;
        }
        numbers[row] = (long) (scaled + 0.5);
        if (Keys.descending((double) numbers[row] / scale) != column[row]) {
          break;
        }
      }
      if (row == PAGE_ROWS) {
        return places;
      }
    }
    return -1;
  }

  private int flush(OutputStream file, CRC32C checksum) throws IOException {
    int count = buffer.position();
    file.write(buffer.array(), 0, count);
    checksum.update(buffer.array(), 0, count);
    buffer.clear();
    return count;
  }
}
