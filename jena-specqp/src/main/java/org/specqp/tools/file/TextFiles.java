package org.specqp.tools.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Path;
import org.specqp.BadInputException;

/** Reads whole texts, such as queries: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
  private TextFiles() {}

  /**
   * Returns the text of a file, which may be compressed.
   *
   * @throws BadInputException if the file is missing or not valid in its encoding
   */
  public static String read(Path file) {
    try (InputStream in = FileBytes.open(file)) {
      return read(in, file.toString());
    } catch (IOException e) {
      throw FileBytes.unreadable(file.toString(), e);
    }
  }

  /** Returns the rest of a stream, which messages call by the given name, and leaves it open. */
  public static String read(InputStream in, String name) {
    try {
      StringWriter text = new StringWriter();
      new StrictReader(in, name, UTF_8).asWhole().transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw FileBytes.unreadable(name, e);
    }
  }
}
