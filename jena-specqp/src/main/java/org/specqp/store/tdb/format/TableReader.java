package org.specqp.store.tdb.format;

import static org.specqp.store.tdb.format.PackedTable.ENTRY_BYTES;
import static org.specqp.store.tdb.format.PackedTable.FIELDS;
import static org.specqp.store.tdb.format.PackedTable.PAGE_ROWS;
import static org.specqp.store.tdb.format.PackedTable.PAGE_SHIFT;
import static org.specqp.store.tdb.format.PackedTable.PLACE_BITS;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.specqp.util.RecordCursor;

/** Finds and reads the rows of a {@link PackedTable}, by number. Not thread-safe. */
final class TableReader {
  /** Up to so many rows, reading each costs less than making room for a whole page. */
  private static final int ONE_BY_ONE = 32;

  private final PackedTable table;
  private final ByteBuffer directory;
  private ByteBuffer bytes;
  private int page = -1;
  private int header;
  private long codes;

  TableReader(PackedTable table) {
    this.table = table;
    this.directory = table.directory;
    this.bytes = table.segments[0];
  }

  private void turnTo(int number) {
    if (number != page) {
      long place = (directory.getLong(number * ENTRY_BYTES) & (1L << PLACE_BITS) - 1) * Long.BYTES;
      bytes = table.segments[(int) (place >>> PackedTable.SEGMENT_SHIFT)];
      header = (int) place & (1 << PackedTable.SEGMENT_SHIFT) - 1;
      codes = bytes.getLong(header + FIELDS * Long.BYTES);
      page = number;
    }
  }

  private int width(int field) {
    return (int) (codes >>> (field * Short.SIZE)) & 0xFF;
  }

  private int code(int field) {
    return (int) (codes >>> (field * Short.SIZE + Byte.SIZE)) & 0xFF;
  }

  private int start(int field) {
    // The product sums the widths of the fields before this one in its top two bytes.
    long before = codes & 0x00FF00FF00FF00FFL & ((1L << (field * Short.SIZE)) - 1);
    int widths = (int) ((before * 0x0001000100010001L) >>> 48);
    return header + PackedTable.HEADER_BYTES + widths * (PAGE_ROWS / Byte.SIZE);
  }

  private static long mask(int width) {
    return width == 0 ? 0 : -1L >>> -width;
  }

  private static long unpack(ByteBuffer bytes, int start, int bit, long mask) {
    return bytes.getLong(start + (bit >>> 3)) >>> (bit & 7) & mask;
  }

  private static long decode(long lowest, long packed, int code) {
    return code < PackedTable.FIRST_DECIMAL
        ? lowest + (packed << code)
        : Keys.descending(
            (double) (lowest + packed)
                / PackedTable.POWERS_OF_TEN[code - PackedTable.FIRST_DECIMAL]);
  }

  long get(long row, int field) {
    turnTo((int) (row >>> PAGE_SHIFT));
    int width = width(field);
    long packed = unpack(bytes, start(field), ((int) row & PAGE_ROWS - 1) * width, mask(width));
    return decode(bytes.getLong(header + field * Long.BYTES), packed, code(field));
  }

  /** Reads one field of some rows of one page. */
  void read(long row, int count, int field, long[] target) {
    turnTo((int) (row >>> PAGE_SHIFT));
    ByteBuffer source = bytes;
    long lowest = source.getLong(header + field * Long.BYTES);
    int start = start(field);
    int width = width(field);
    int code = code(field);
    long mask = mask(width);
    if (width == 0) {
      Arrays.fill(target, 0, count, decode(lowest, 0, code));
      return;
    }
    for (int i = 0, bit = ((int) row & PAGE_ROWS - 1) * width; i < count; i++, bit += width) {
      target[i] = decode(lowest, unpack(source, start, bit, mask), code);
    }
  }

  /** Returns how many rows lie between one and the end of its page, or an earlier end. */
  static int inPage(long row, long end) {
    return (int) (Math.min(end, (row | PAGE_ROWS - 1) + 1) - row);
  }

  /** Returns the first row that is not before a record, or the number of rows. */
  long seek(int tag, long first, long second, long third) {
    return seek(0, table.pages(), tag, first, second, third);
  }

  /** Does the same for a record that is not before a row, in a time by their distance. */
  long seekFrom(long row, int tag, long first, long second, long third) {
    int low = (int) (row >>> PAGE_SHIFT);
    int step = 1;
    for (; low + step < table.pages() && startsBefore(low + step, tag, first, second, third); ) {
      low += step;
      step *= 2;
    }
    return Math.max(row, seek(low, Math.min(low + step, table.pages()), tag, first, second, third));
  }

  private long seek(int fromPage, int toPage, int tag, long first, long second, long third) {
    if (fromPage >= toPage) {
      return table.rows();
    }
    int low = fromPage;
    for (int count = toPage - fromPage; count > 1; ) {
      int half = count >>> 1;
      low += startsBefore(low + half, tag, first, second, third) ? half : 0;
      count -= half;
    }
    // Each field narrows the rows that agree with the record so far.
    long from = (long) low << PAGE_SHIFT;
    long to = from + inPage(from, table.rows());
    for (int field = 0; field < FIELDS && from < to; field++) {
      long value = field == 0 ? tag : field == 1 ? first : field == 2 ? second : third;
      if (value == Keys.FIRST && third == Keys.FIRST && (field > 1 || second == Keys.FIRST)) {
        break;
      }
      from = find(from, to, field, value);
      to = value == Keys.LAST ? to : find(from, to, field, value + 1);
    }
    return from;
  }

  /** Returns the first of some rows, sorted by a field other than the tag, that reaches a value. */
  long seekIn(long from, long to, int field, long value) {
    long row = pageOf(from, to, field, value);
    return find(row, row + inPage(row, to), field, value);
  }

  /** Returns the first of such rows in the last page that starts below a value, by galloping. */
  long pageOf(long from, long to, int field, long value) {
    long low = from & -PAGE_ROWS;
    long step = PAGE_ROWS;
    for (; low + step < to && firstOfPage(low + step, field) < value; step *= 2) {
      low += step;
    }
    for (step /= 2; step >= PAGE_ROWS; step /= 2) {
      low += low + step < to && firstOfPage(low + step, field) < value ? step : 0;
    }
    return Math.max(from, low);
  }

  /** Returns the first of some rows of one page, sorted by a field, that reaches a value in it. */
  long find(long from, long to, int field, long value) {
    if (from >= to) {
      return to;
    }
    turnTo((int) (from >>> PAGE_SHIFT));
    ByteBuffer source = bytes;
    long lowest = source.getLong(header + field * Long.BYTES);
    int width = width(field);
    int code = code(field);
    if (width == 0) {
      return decode(lowest, 0, code) < value ? to : from;
    }
    int start = start(field);
    long mask = mask(width);
    int low = (int) from & PAGE_ROWS - 1;
    for (int count = (int) (to - from); count > 1; ) {
      int half = count >>> 1;
      long middle = decode(lowest, unpack(source, start, (low + half - 1) * width, mask), code);
      low += middle < value ? half : 0;
      count -= half;
    }
    low += decode(lowest, unpack(source, start, low * width, mask), code) < value ? 1 : 0;
    return (from & -PAGE_ROWS) + low;
  }

  /** Returns a field, other than the tag, of a row that starts a page. It reads no page. */
  long firstOfPage(long row, int field) {
    return directory.getLong((int) (row >>> PAGE_SHIFT) * ENTRY_BYTES + field * Long.BYTES);
  }

  private boolean startsBefore(int number, int tag, long first, long second, long third) {
    int at = number * ENTRY_BYTES;
    long own = directory.getLong(at) >>> PLACE_BITS;
    if (own != tag) {
      return own < tag;
    }
    own = directory.getLong(at + Long.BYTES);
    if (own != first) {
      return own < first;
    }
    own = directory.getLong(at + 2 * Long.BYTES);
    return own != second ? own < second : directory.getLong(at + 3 * Long.BYTES) < third;
  }

  /** Returns some rows. It decodes whole pages only once more than a few are wanted. */
  RecordCursor rows(long from, long to) {
    return new RecordCursor() {
      private final long[] record = new long[FIELDS];
      private long[][] columns = {};
      private long next = from;
      private int decoded;
      private int at;

      @Override
      public boolean next() {
        if (next >= to) {
          return false;
        }
        if (next - from < ONE_BY_ONE) {
          for (int field = 0; field < FIELDS; field++) {
            record[field] = get(next, field);
          }
        } else {
          if (at == decoded) {
            decodePage();
          }
          for (int field = 0; field < FIELDS; field++) {
            record[field] = columns[field][at];
          }
          at++;
        }
        next++;
        return true;
      }

      private void decodePage() {
        columns = columns.length == 0 ? new long[FIELDS][PAGE_ROWS] : columns;
        decoded = inPage(next, to);
        at = 0;
        for (int field = 0; field < FIELDS; field++) {
          read(next, decoded, field, columns[field]);
        }
      }

      @Override
      public long[] record() {
        return record;
      }
    };
  }
}
