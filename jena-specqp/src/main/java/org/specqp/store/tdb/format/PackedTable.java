package org.specqp.store.tdb.format;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Sorted records that never change, in pages of 128. Any thread may read it, by a {@link
 * TableReader} of its own.
 *
 * <p>A page stores each field as a column: its lowest value, and each record's distance from that
 * in as many bits as the largest needs. So a field that a list shares takes no room, and any value
 * is read without decoding those before it. A page starts with the four lowest values and four
 * codes of two bytes: the width, and either the trailing zero bits that were left out or, from 64
 * on, the decimal places of a column of scores that is stored as whole numbers.
 *
 * <p>The directory has each page's first record, with the page's place in the low bits of its tag.
 * It ends with the number of records, the length of the pages, and a checksum of both files. All is
 * little-endian.
 */
public final class PackedTable {
  static final String PAGES = "lists.dat";
  static final String DIRECTORY = "lists.dir";

  static final int PAGE_SHIFT = 7;
  static final int PAGE_ROWS = 1 << PAGE_SHIFT;
  static final int FIELDS = 4;
  static final int HEADER_BYTES = FIELDS * (Long.BYTES + Short.BYTES);

  /** With room to read a whole long at the last value. */
  static final int MOST_PAGE_BYTES = HEADER_BYTES + (FIELDS * PAGE_ROWS + 1) * Long.BYTES;

  static final int ENTRY_BYTES = FIELDS * Long.BYTES;
  static final int PLACE_BITS = 33;
  static final int FIRST_DECIMAL = 64;
  static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};

  /** A buffer holds under 2 GB. Each reaches a page into the next, so that no page is split. */
  static final int SEGMENT_SHIFT = 30;

  private static final int TRAILER_BYTES = 3 * Long.BYTES;

  final ByteBuffer[] segments;
  final ByteBuffer directory;
  private final long rows;

  PackedTable(ByteBuffer[] segments, ByteBuffer directory) {
    this.segments = segments;
    this.directory = directory.order(ByteOrder.LITTLE_ENDIAN);
    this.rows = trailer(0);
    Arrays.stream(segments).forEach(segment -> segment.order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Maps a folder's table, and reads none of its pages. */
  static PackedTable open(Path folder) throws IOException {
    try (FileChannel pages = FileChannel.open(folder.resolve(PAGES));
        FileChannel directory = FileChannel.open(folder.resolve(DIRECTORY))) {
      long length = pages.size();
      ByteBuffer[] segments = new ByteBuffer[(int) (length >>> SEGMENT_SHIFT) + 1];
      for (int i = 0; i < segments.length; i++) {
        long start = (long) i << SEGMENT_SHIFT;
        long size = Math.min(length - start, (1L << SEGMENT_SHIFT) + MOST_PAGE_BYTES);
        segments[i] = pages.map(FileChannel.MapMode.READ_ONLY, start, size);
      }
      if (directory.size() % ENTRY_BYTES == TRAILER_BYTES) {
        PackedTable table =
            new PackedTable(
                segments, directory.map(FileChannel.MapMode.READ_ONLY, 0, directory.size()));
        if (table.trailer(1) == length && table.pages() == directory.size() / ENTRY_BYTES) {
          return table;
        }
      }
      throw new EOFException("the lists are truncated");
    }
  }

  private long trailer(int position) {
    return directory.getLong(directory.limit() - TRAILER_BYTES + position * Long.BYTES);
  }

  public long rows() {
    return rows;
  }

  int pages() {
    return (int) ((rows + PAGE_ROWS - 1) >>> PAGE_SHIFT);
  }

  public long bytes() {
    return trailer(1) + directory.limit();
  }

  /** Reads all of it, and tells whether it is as it was written. */
  public boolean isIntact() {
    CRC32C pages = new CRC32C();
    for (ByteBuffer segment : segments) {
      pages.update(segment.slice(0, Math.min(segment.limit(), 1 << SEGMENT_SHIFT)));
    }
    CRC32C entries = new CRC32C();
    entries.update(directory.slice(0, directory.limit() - TRAILER_BYTES));
    return trailer(2) == checksum(pages, entries);
  }

  static long checksum(CRC32C pages, CRC32C entries) {
    return pages.getValue() << Integer.SIZE | entries.getValue();
  }
}
