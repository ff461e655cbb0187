package org.specqp.kafka;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.output.DeferredFileOutputStream;
import org.apache.commons.lang3.ArrayUtils;

/** The text of one commit: in memory while it is small, and then in a temporary file. */
final class Spool implements AutoCloseable {
  /** Half of what Kafka takes by default. */
  static final int BYTES_PER_RECORD = 500_000;

  private static final int BYTES_IN_MEMORY = 8 << 20;

  private final DeferredFileOutputStream bytes =
      DeferredFileOutputStream.builder()
          .setThreshold(BYTES_IN_MEMORY)
          .setPrefix("specqp-commit")
          .get();
  private final OutputStream out = new BufferedOutputStream(bytes);
  private long size;

  void append(byte[] more) {
    Uncheck.run(() -> out.write(more));
    size += more.length;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Takes the pieces of a text in order. */
  interface Pieces {
    void accept(byte[] piece, int number, boolean last);
  }

  /** Cuts the text into pieces of at most a size: between rows, unless a row is too long. */
  void split(int most, Pieces pieces) {
    try (InputStream in = open()) {
      long left = size;
      for (int number = 0; left > 0; number++) {
        in.mark(most + 1);
        byte[] ahead = in.readNBytes((int) Math.min(left, most));
        int rows = ArrayUtils.lastIndexOf(ahead, (byte) '\n') + 1;
        in.reset();
        byte[] piece = in.readNBytes(rows > 0 ? rows : ahead.length);
        left -= piece.length;
        pieces.accept(piece, number, left == 0);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the writing, and reads from the start. */
  InputStream open() throws IOException {
    out.close();
    return new BufferedInputStream(bytes.toInputStream());
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(out);
    FileUtils.deleteQuietly(bytes.getFile());
  }
}
