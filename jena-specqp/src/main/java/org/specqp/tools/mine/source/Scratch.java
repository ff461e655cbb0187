package org.specqp.tools.mine.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Arrays of any length, which share a part of the heap and then a mapped temporary file. */
public final class Scratch implements AutoCloseable {
  /** The system limits the number of mappings, so each one serves many pages. */
  private static final int PAGES_PER_MAPPING = 128;

  private final int pageBits;
  private long heapPages;
  private @Nullable FileChannel file;
  private LongBuffer mapped = LongBuffer.allocate(0);

  public Scratch(Memory memory) {
    this.pageBits = memory.pageBits();
    this.heapPages = memory.heapPages();
  }

  /** Returns an array that starts with this many zeros. */
  public Longs zeros(long size) {
    Longs array = new Longs();
    array.growTo(size);
    return array;
  }

  public Longs empty() {
    return zeros(0);
  }

  private LongBuffer newPage() {
    int length = 1 << pageBits;
    if (heapPages > 0) {
      heapPages--;
      return LongBuffer.allocate(length);
    }
    if (!mapped.hasRemaining()) {
      mapped = mapMore(length * Long.BYTES);
    }
    LongBuffer page = mapped.slice(mapped.position(), length);
    mapped.position(mapped.position() + length);
    return page;
  }

  private LongBuffer mapMore(int pageBytes) {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("specqp-mine", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      // Written out now, so that a full disk is an IOException and not a fault in a later access.
      long start = file.position();
      ByteBuffer zeros = ByteBuffer.allocate(pageBytes);
      for (int page = 0; page < PAGES_PER_MAPPING; page++) {
        zeros.clear();
        while (zeros.hasRemaining()) {
          file.write(zeros);
        }
      }
      return file.map(FileChannel.MapMode.READ_WRITE, start, file.position() - start)
          .order(ByteOrder.nativeOrder())
          .asLongBuffer();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** A growing array of longs. */
  public final class Longs {
    private final int shift = pageBits;
    private final int mask = (1 << pageBits) - 1;
    private LongBuffer[] pages = new LongBuffer[1];
    private int pageCount;
    private long size;

    public long size() {
      return size;
    }

    public long get(long index) {
      return pages[(int) (index >>> shift)].get((int) index & mask);
    }

    public void set(long index, long value) {
      pages[(int) (index >>> shift)].put((int) index & mask, value);
    }

    /** Adds to an element, and returns its new value. */
    public long increase(long index, long amount) {
      LongBuffer page = pages[(int) (index >>> shift)];
      int offset = (int) index & mask;
      long value = page.get(offset) + amount;
      page.put(offset, value);
      return value;
    }

    public void append(long value) {
      growTo(size + 1);
      set(size - 1, value);
    }

    /** Drops the elements from this index on, and keeps their room for the next ones appended. */
    public void truncate(long newSize) {
      size = newSize;
    }

    /** Returns the index of a value in a stretch that is in ascending unsigned order, or -1. */
    public long search(long from, long to, long value) {
      long low = from;
      long high = to;
      while (low < high) {
        long middle = (low + high) >>> 1;
        int order = Long.compareUnsigned(get(middle), value);
        if (order == 0) {
          return middle;
        } else if (order < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return -1;
    }

    private void growTo(long newSize) {
      while ((long) pageCount << shift < newSize) {
        if (pageCount == pages.length) {
          pages = Arrays.copyOf(pages, pageCount * 2);
        }
        pages[pageCount++] = newPage();
      }
      size = newSize;
    }
  }
}
