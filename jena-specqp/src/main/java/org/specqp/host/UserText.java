package org.specqp.host;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.TextFiles;
import org.specqp.tools.table.CellTerms;

/** Reads what users write, and complains of it, as the library does. */
public final class UserText {
  /** The prefixes that need no declaration. */
  public static final Map<String, String> STANDARD_PREFIXES = CellTerms.STANDARD_PREFIXES;

  private UserText() {}

  /** Returns the text of a file, which may be compressed. */
  public static String read(Path file) {
    return TextFiles.read(file);
  }

  /** Returns the rest of a stream, which messages call by the given name, and leaves it open. */
  public static String read(InputStream in, String name) {
    return TextFiles.read(in, name);
  }

  /** Tells a full IRI from a prefixed name. */
  public static boolean isFullIri(String text) {
    return CellTerms.isFullIri(text);
  }

  /** Returns a message with a file and a line before it. A line below 1 is unknown. */
  public static String at(String file, long line, String message) {
    return new Place(file, line).say(message);
  }
}
