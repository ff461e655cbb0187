package org.specqp.tools.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands text to a parser, and keeps the lines of the record at hand. So a bad record can be quoted,
 * and a new parser can start at its second line, when an open quote has taken in good ones.
 */
final class KeptLines extends Reader {
  /** A record of more lines is taken for an open quote. More makes each of those cost more. */
  private static final int MOST_LINES = 1_000;

  private final BufferedReader source;
  private final List<String> kept = new ArrayList<>();
  private final Deque<String> again = new ArrayDeque<>();
  private long firstKept = 1;
  private String current = "";
  private int position;

  KeptLines(Reader source) {
    this.source = new BufferedReader(source);
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (position == current.length()) {
      String next = kept.size() > MOST_LINES ? null : again.isEmpty() ? line() : again.remove();
      if (next == null) {
        return -1;
      }
      kept.add(next);
      current = next;
      position = 0;
    }
    int count = Math.min(length, current.length() - position);
    current.getChars(position, position + count, target, offset);
    position += count;
    return count;
  }

  private @Nullable String line() throws IOException {
    String line = source.readLine();
    return line == null ? null : line + "\n";
  }

  /** Forgets the lines before this one. */
  void beginAt(long line) {
    kept.subList(0, (int) Math.min(kept.size(), line - firstKept)).clear();
    firstKept = line;
  }

  /** Returns the kept lines, up to this one. */
  String textThrough(long line) {
    return String.join("", kept.subList(0, (int) Math.min(kept.size(), line - firstKept + 1)));
  }

  /** Forgets the first kept line, and reads on from the next. */
  void restart() {
    for (int i = kept.size() - 1; i > 0; i--) {
      again.addFirst(kept.get(i));
    }
    kept.clear();
    firstKept++;
    position = current.length();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
