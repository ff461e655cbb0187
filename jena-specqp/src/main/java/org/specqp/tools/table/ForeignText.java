package org.specqp.tools.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.StrictReader;

/**
 * A text file of another tool, decoded as data files are, whose names become the terms that they
 * would be in a loaded table.
 */
public final class ForeignText implements AutoCloseable {
  private final String name;
  private final StrictReader text;
  private final BufferedReader lines;
  private long line;

  private ForeignText(Path file, String name, boolean strict) {
    this.name = name;
    InputStream in = FileBytes.open(file);
    try {
      this.text = strict ? new StrictReader(in, name, UTF_8) : StrictReader.forgiving(in, name);
    } catch (IOException e) {
      IOUtils.closeQuietly(in);
      throw FileBytes.unreadable(name, e);
    }
    this.lines = new BufferedReader(text);
  }

  /** Opens a file, which may be compressed, and which messages call by the given name. */
  public static ForeignText open(Path file, String name) {
    return new ForeignText(file, name, true);
  }

  /** Opens a file only to see what it is; a byte that is not valid is no error. */
  public static ForeignText glance(Path file) {
    return new ForeignText(file, file.toString(), false);
  }

  /** Returns null at the end. */
  public @Nullable String nextLine() {
    try {
      text.release(++line);
      return lines.readLine();
    } catch (IOException e) {
      throw FileBytes.unreadable(name, e);
    }
  }

  /** Returns the place of the last line. */
  public Place place() {
    return new Place(name, line);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(lines);
  }

  /** Reads names: full IRIs, prefixed names, quoted literals, and bare names under a base. */
  public static final class Vocabulary {
    private final CellTerms names;

    public Vocabulary(@Nullable String base, Map<String, String> prefixes) {
      this.names = new CellTerms(base, prefixes);
    }

    /** Returns what bare names are appended to. */
    public static String namespace(String base) {
      return CellTerms.namespace(base);
    }

    public Node predicate(String name, Place place) {
      return names.predicate(name, place);
    }

    public Node subject(String name, Place place) {
      return names.resource(name, place);
    }

    public Node object(String name, Node predicate, Place place) {
      return names.object(name, predicate, place);
    }
  }
}
