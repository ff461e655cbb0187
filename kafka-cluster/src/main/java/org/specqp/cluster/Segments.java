package org.specqp.cluster;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files in which a stopped broker keeps a partition. */
final class Segments {
  private Segments() {}

  /** Removes the batches from an offset on, and the indexes, which the broker then builds anew. */
  static void cut(Path partition, long offset) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(partition)) {
      files = all.toList();
    }
    for (Path file : files) {
      if (file.toString().endsWith(".log")) {
        cutSegment(file, offset);
      } else if (file.toString().matches(".*(index|snapshot)")) {
        Files.delete(file);
      }
    }
  }

  /** A batch begins with its first offset, and the length of its rest. */
  private static void cutSegment(Path file, long offset) throws IOException {
    try (RandomAccessFile segment = new RandomAccessFile(file.toFile(), "rw")) {
      long start = 0;
      while (start < segment.length() && segment.readLong() < offset) {
        start += Long.BYTES + Integer.BYTES + segment.readInt();
        segment.seek(start);
      }
      segment.setLength(start);
    }
  }
}
