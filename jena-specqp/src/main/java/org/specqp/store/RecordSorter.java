package org.specqp.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts records of four unsigned longs in bounded memory: sorted runs go to one temporary file, and
 * are merged as they are read.
 */
public final class RecordSorter implements AutoCloseable {
  private static final int WIDTH = 4;
  private static final int RECORD_BYTES = WIDTH * Long.BYTES;
  private static final int IO_RECORDS = 2048;
  private static final int INSERTION_SORT = 12;

  private final @Nullable Path directory;
  private final int runRecords;
  private final List<Long> runEnds = new ArrayList<>();
  private long[] records = new long[WIDTH * 16];
  private int size;
  private @Nullable FileChannel file;

  /** Spills into a directory, or into the system's temporary one if that is null. */
  public RecordSorter(@Nullable Path directory) {
    this(directory, (int) Math.min(1 << 20, Runtime.getRuntime().maxMemory() / 32 / RECORD_BYTES));
  }

  RecordSorter(@Nullable Path directory, int runRecords) {
    this.directory = directory;
    this.runRecords = runRecords;
  }

  public void add(long first, long second, long third, long fourth) {
    if (size == runRecords) {
      spill();
    } else if (size * WIDTH == records.length) {
      records = Arrays.copyOf(records, Math.min(size * 2, runRecords) * WIDTH);
    }
    int at = size++ * WIDTH;
    records[at] = first;
    records[at + 1] = second;
    records[at + 2] = third;
    records[at + 3] = fourth;
  }

  /** Returns all records in order, repeats included. Nothing may be added afterwards. */
  public RecordCursor sorted() {
    if (file == null) {
      sort(0, size, 0);
      return new Run(LongBuffer.wrap(records, 0, size * WIDTH), 0, 0);
    }
    spill();
    records = new long[0];
    PriorityQueue<Run> runs =
        new PriorityQueue<>((left, right) -> Arrays.compareUnsigned(left.head, right.head));
    long start = 0;
    for (long end : runEnds) {
      Run run = new Run(LongBuffer.allocate(0), start, end);
      if (run.next()) {
        runs.add(run);
      }
      start = end;
    }
    return new Merge(runs);
  }

  private void spill() {
    sort(0, size, 0);
    try {
      if (file == null) {
        Path path =
            directory == null
                ? Files.createTempFile("specqp-sort", ".tmp")
                : Files.createTempFile(directory, "sort", ".tmp");
        file =
            FileChannel.open(
                path,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      ByteBuffer bytes = buffer();
      for (int from = 0; from < size; from += IO_RECORDS) {
        int count = Math.min(IO_RECORDS, size - from);
        bytes.clear().asLongBuffer().put(records, from * WIDTH, count * WIDTH);
        for (bytes.limit(count * RECORD_BYTES); bytes.hasRemaining(); ) {
          file.write(bytes);
        }
      }
      runEnds.add(file.position());
      size = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(IO_RECORDS * RECORD_BYTES).order(ByteOrder.nativeOrder());
  }

  /** Multikey quicksort, which passes over the many equal leading fields only once. */
  private void sort(int from, int to, int field) {
    int low = from;
    int high = to;
    while (high - low > INSERTION_SORT) {
      long pivot = pivot(low, high, field);
      int less = low;
      int greater = high;
      for (int i = low; i < greater; ) {
        long value = signed(i, field);
        if (value < pivot) {
          swap(less++, i++);
        } else if (value > pivot) {
          swap(i, --greater);
        } else {
          i++;
        }
      }
      if (field + 1 < WIDTH) {
        sort(less, greater, field + 1);
      }
      if (less - low < high - greater) {
        sort(low, less, field);
        low = greater;
      } else {
        sort(greater, high, field);
        high = less;
      }
    }
    for (int i = low + 1; i < high; i++) {
      for (int j = i; j > low && isBefore(j, j - 1, field); j--) {
        swap(j, j - 1);
      }
    }
  }

  /** Takes the median of three scattered records, so that no natural order is a worst case. */
  private long pivot(int low, int high, int field) {
    long scatter = (low * 31L + high) * 0x9E3779B97F4A7C15L;
    long a = signed(low + (int) ((scatter >>> 40) % (high - low)), field);
    long b = signed(low + (int) (((scatter << 20) >>> 40) % (high - low)), field);
    long c = signed((low + high) >>> 1, field);
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  private long signed(int record, int field) {
    return records[record * WIDTH + field] + Long.MIN_VALUE;
  }

  private boolean isBefore(int left, int right, int firstField) {
    for (int field = firstField; field < WIDTH; field++) {
      if (signed(left, field) != signed(right, field)) {
        return signed(left, field) < signed(right, field);
      }
    }
    return false;
  }

  private void swap(int left, int right) {
    for (int field = 0; field < WIDTH; field++) {
      long held = records[left * WIDTH + field];
      records[left * WIDTH + field] = records[right * WIDTH + field];
      records[right * WIDTH + field] = held;
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sorted records: those in a buffer, and then a stretch of the file. */
  private final class Run implements RecordCursor {
    final long[] head = new long[WIDTH];
    private final long end;
    private LongBuffer buffered;
    private long position;
    private @Nullable ByteBuffer bytes;

    Run(LongBuffer buffered, long start, long end) {
      this.buffered = buffered;
      this.position = start;
      this.end = end;
    }

    @Override
    public boolean next() {
      if (!buffered.hasRemaining()) {
        if (file == null || position == end) {
          return false;
        }
        refill(file);
      }
      for (int field = 0; field < WIDTH; field++) {
        head[field] = buffered.get();
      }
      return true;
    }

    private void refill(FileChannel source) {
      if (bytes == null) {
        bytes = buffer();
      }
      bytes.clear().limit((int) Math.min(bytes.capacity(), end - position));
      try {
        while (bytes.hasRemaining()) {
          if (source.read(bytes, position + bytes.position()) < 0) {
            throw new IOException("A temporary file ends too soon");
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      position += bytes.limit();
      buffered = bytes.flip().asLongBuffer();
    }

    @Override
    public long[] record() {
      return head;
    }
  }

  private static final class Merge implements RecordCursor {
    private final PriorityQueue<Run> waiting;
    private @Nullable Run current;
    private long[] record = new long[WIDTH];

    Merge(PriorityQueue<Run> runs) {
      this.waiting = runs;
    }

    @Override
    public boolean next() {
      Run run = current;
      if (run == null || !run.next()) {
        run = waiting.poll();
      } else if (!waiting.isEmpty()
          && Arrays.compareUnsigned(run.head, waiting.element().head) > 0) {
        waiting.add(run);
        run = waiting.remove();
      }
      current = run;
      if (run == null) {
        return false;
      }
      record = run.head;
      return true;
    }

    @Override
    public long[] record() {
      return record;
    }
  }
}
