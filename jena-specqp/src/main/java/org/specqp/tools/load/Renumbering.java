package org.specqp.tools.load;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Where the terms of an old file of nodes are in a new one, which has some of them in the same
 * order. It holds one entry for each stretch of terms that moved together, outside the heap.
 */
final class Renumbering {
  /** No term's id. */
  static final long DROPPED = Long.MAX_VALUE;

  static final String FILE = "renumbering.tmp";

  /** A map holds less than 2 GB. */
  private static final int CHUNK_BITS = 27;

  /** Each stretch's old and new start, and a last pair for the end of the new file. */
  private final LongBuffer[] chunks;

  private final long stretches;

  private Renumbering(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      long chunkBytes = (long) Long.BYTES << CHUNK_BITS;
      stretches = channel.size() / (2 * Long.BYTES) - 1;
      chunks = new LongBuffer[(int) (channel.size() / chunkBytes) + 1];
      for (int i = 0; i < chunks.length; i++) {
        long start = i * chunkBytes;
        long size = Math.min(chunkBytes, channel.size() - start);
        ByteBuffer bytes = channel.map(FileChannel.MapMode.READ_ONLY, start, size);
        chunks[i] = bytes.asLongBuffer();
      }
    }
  }

  private long at(long index) {
    return chunks[(int) (index >>> CHUNK_BITS)].get((int) index & ((1 << CHUNK_BITS) - 1));
  }

  /** Returns the new id, or {@link #DROPPED}. A value that is inside its id keeps that. */
  long of(long id) {
    if (id < 0) {
      return id;
    }
    long low = -1;
    for (long high = stretches; high - low > 1; ) {
      long middle = (low + high) >>> 1;
      if (at(2 * middle) <= id) {
        low = middle;
      } else {
        high = middle;
      }
    }
    if (low < 0) {
      return DROPPED;
    }
    long moved = id - at(2 * low) + at(2 * low + 1);
    return moved < at(2 * low + 3) ? moved : DROPPED;
  }

  /** Returns the length of the new file. */
  long end() {
    return at(2 * stretches + 1);
  }

  /** Takes the stretches in ascending order. */
  static final class Builder implements AutoCloseable {
    private final Path file;
    private final DataOutputStream out;
    private long end;

    /** The first stretch goes to an offset. The file in the folder is the caller's to delete. */
    Builder(Path scratch, long offset) throws IOException {
      this.file = scratch.resolve(FILE);
      this.out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
      this.end = offset;
    }

    void add(long oldStart, long length) throws IOException {
      out.writeLong(oldStart);
      out.writeLong(end);
      end += length;
    }

    Renumbering build() throws IOException {
      add(DROPPED, 0);
      out.flush();
      return new Renumbering(file);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
