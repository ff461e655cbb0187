package org.specqp.util;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs of records of four longs in a temporary file, which the system deletes even after a kill.
 * One thread writes, and afterwards any may read. A field is stored as the bytes in which it
 * differs from the record before, after a byte that says which those are.
 */
public final class RecordFile implements AutoCloseable {
  static final int BUFFER_BYTES = 1 << 16;

  private static final int WIDTH = 4;
  private static final int MOST_RECORD_BYTES = WIDTH * (1 + Long.BYTES);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final FileChannel file;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final long[] previous = new long[WIDTH];
  private int used;
  private long flushed;
  private long size;
  private long[] starts = new long[16];
  private int runs;

  /** Makes the file in a directory, or in the system's temporary one if that is null. */
  public RecordFile(@Nullable Path directory) {
    try {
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
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void add(long first, long second, long third, long fourth) {
    if (used > buffer.length - MOST_RECORD_BYTES) {
      flush();
    }
    put(0, first);
    put(1, second);
    put(2, third);
    put(3, fourth);
    size++;
  }

  private void put(int field, long value) {
    long change = value ^ previous[field];
    previous[field] = value;
    int skipped = Long.numberOfTrailingZeros(change) >> 3 & 7;
    change >>>= skipped * Byte.SIZE;
    int length = Long.BYTES - (Long.numberOfLeadingZeros(change) >> 3);
    buffer[used] = (byte) (skipped << 4 | length);
    LONGS.set(buffer, used + 1, change);
    used += 1 + length;
  }

  /** Ends a run, which can be read from then on. */
  public void endRun() {
    if (++runs == starts.length) {
      starts = Arrays.copyOf(starts, runs * 2);
    }
    starts[runs] = flushed + used;
    Arrays.fill(previous, 0);
  }

  public int runs() {
    return runs;
  }

  /** Returns the number of records in all runs. */
  public long size() {
    return size;
  }

  private synchronized void flush() {
    try {
      for (ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, used); bytes.hasRemaining(); ) {
        flushed += file.write(bytes, flushed);
      }
      used = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the records of a run, in the order in which they were added. */
  public RecordCursor run(int number) {
    return run(number, BUFFER_BYTES);
  }

  RecordCursor run(int number, int bufferBytes) {
    flush();
    return new Run(starts[number], starts[number + 1], bufferBytes);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Run implements RecordCursor {
    private final long[] record = new long[WIDTH];
    private final byte[] bytes;
    private final long end;
    private long position;
    private int at;
    private int limit;

    Run(long start, long end, int bufferBytes) {
      this.position = start;
      this.end = end;
      this.bytes = new byte[(int) Math.min(bufferBytes, end - start) + MOST_RECORD_BYTES];
    }

    @Override
    public boolean next() {
      if (limit - at < MOST_RECORD_BYTES && position < end) {
        refill();
      }
      if (at == limit) {
        return false;
      }
      for (int field = 0; field < WIDTH; field++) {
        int header = bytes[at];
        int length = header & 15;
        long mask = length == 0 ? 0 : -1L >>> (Long.SIZE - length * Byte.SIZE);
        record[field] ^= ((long) LONGS.get(bytes, at + 1) & mask) << ((header >> 4) * Byte.SIZE);
        at += 1 + length;
      }
      return true;
    }

    private void refill() {
      int kept = limit - at;
      System.arraycopy(bytes, at, bytes, 0, kept);
      // A field is read as a whole long, so the end of the array stays free.
      int count = (int) Math.min(bytes.length - Long.BYTES - kept, end - position);
      try {
        for (ByteBuffer target = ByteBuffer.wrap(bytes, kept, count); target.hasRemaining(); ) {
          int read = file.read(target, position);
          if (read < 0) {
            throw new IOException("A temporary file ends too soon");
          }
          position += read;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      at = 0;
      limit = kept + count;
    }

    @Override
    public long[] record() {
      return record;
    }
  }
}
