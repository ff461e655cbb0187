package org.specqp.tools.mine.source;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Sorts paragraphs of text in bounded memory: sorted runs go to temporary files and are merged. */
public final class SortedText implements AutoCloseable {
  private static final int END = -1;

  private final long limit;
  private final List<String> paragraphs = new ArrayList<>();
  private final List<Path> runs = new ArrayList<>();
  private final List<DataInputStream> readers = new ArrayList<>();
  private long held;

  private record Head(String paragraph, DataInputStream rest) {}

  /** Holds about this many characters in the heap. */
  public SortedText(long limit) {
    this.limit = limit;
  }

  public void add(String paragraph) {
    paragraphs.add(paragraph);
    held += paragraph.length();
    if (held > limit) {
      spill();
    }
  }

  /** Writes the paragraphs in order, with an empty line before each. */
  public void writeTo(Writer out) throws IOException {
    if (runs.isEmpty()) {
      paragraphs.sort(null);
      for (String paragraph : paragraphs) {
        out.append('\n').append(paragraph);
      }
      return;
    }
    spill();
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::paragraph));
    for (Path run : runs) {
      DataInputStream reader =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(run)));
      readers.add(reader);
      advance(reader, heads);
    }
    while (!heads.isEmpty()) {
      Head head = heads.remove();
      out.append('\n').append(head.paragraph());
      advance(head.rest(), heads);
    }
  }

  private static void advance(DataInputStream run, PriorityQueue<Head> heads) throws IOException {
    int length = run.readInt();
    if (length != END) {
      byte[] bytes = new byte[length];
      run.readFully(bytes);
      heads.add(new Head(new String(bytes, StandardCharsets.UTF_8), run));
    }
  }

  private void spill() {
    paragraphs.sort(null);
    try {
      Path run = Files.createTempFile("specqp-rules", ".tmp");
      runs.add(run);
      try (DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(run)))) {
        for (String paragraph : paragraphs) {
          byte[] bytes = paragraph.getBytes(StandardCharsets.UTF_8);
          out.writeInt(bytes.length);
          out.write(bytes);
        }
        out.writeInt(END);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    paragraphs.clear();
    held = 0;
  }

  @Override
  public void close() throws IOException {
    for (DataInputStream reader : readers) {
      reader.close();
    }
    for (Path run : runs) {
      Files.deleteIfExists(run);
    }
  }
}
