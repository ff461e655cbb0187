package org.specqp.tools.file;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.lang3.Strings;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** Something to load: a file, an entry of an archive, a sheet of a workbook, or a stream. */
public final class DataFile {
  public static final String WORKBOOK = "xlsx";
  static final Set<String> TABLES = Set.of("csv", "tsv", "tab", "txt", WORKBOOK);

  public static final String ENCODING_ADVICE =
      "; or name its encoding, as in --encoding windows-1251";

  private static final int HEAD_BYTES = 1 << 20;

  /** Gives the bytes as they are stored, which may be compressed. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final String format;
  private final Opener opener;
  private final long size;
  private @Nullable Path path;
  private @Nullable String sheet;
  private @Nullable BufferedInputStream stream;
  private @Nullable Charset encoding;
  private boolean slowToOpen;
  private long position;

  /** A size of -1 marks what can be read only once. */
  public DataFile(String name, String format, long size, Opener opener) {
    this.name = name;
    this.format = format;
    this.size = size;
    this.opener = opener;
  }

  /** Returns a file as it is, in the format that its name tells. */
  static DataFile of(Path file) {
    FileBytes.requireReadable(file);
    return stored(file.toString(), FileBytes.extension(file.toString()), file);
  }

  private static DataFile stored(String name, String format, Path file) {
    long size = Files.isRegularFile(file) ? file.toFile().length() : -1;
    // Unlike a channel, a FileInputStream also reads pipes.
    DataFile data = new DataFile(name, format, size, () -> new FileInputStream(file.toFile()));
    data.path = file;
    return data;
  }

  /**
   * Returns what some paths name. {@code -} is the stream; {@code a.zip/b.csv} and {@code
   * a.xlsx/Sheet2} are parts of a file.
   *
   * @param format serves the files whose names tell none, or all of them if there are no such
   * @throws BadInputException if a file is missing, or its format is not known
   */
  public static List<DataFile> find(List<Path> paths, @Nullable String format, InputStream input) {
    List<DataFile> found = new ArrayList<>();
    for (Path path : paths) {
      if (path.toString().equals("-")) {
        found.add(new DataFile("standard input", "", -1, () -> CloseShieldInputStream.wrap(input)));
      } else {
        found.addAll(Archives.parts(path, format != null));
      }
    }
    if (format != null) {
      boolean allKnown = found.stream().allMatch(DataFile::hasFormat);
      found.replaceAll(file -> allKnown || !file.hasFormat() ? file.as(format) : file);
    }
    for (DataFile file : found) {
      if (file.format.equals("xls")) {
        throw new Place(file.name, -1)
            .error("save it as .xlsx; or, if it is really text, give --format csv");
      }
      if (!file.hasFormat()) {
        throw new Place(file.name, -1)
            .error(
                "the name does not tell the format; give --format with ttl, nt, nq, trig, rdf,"
                    + " jsonld, csv, tsv or xlsx");
      }
    }
    return found;
  }

  /** Returns the extension for an extension or for a name such as N-Quads, or refuses it. */
  public static String format(String given) {
    String word = Strings.CS.removeStart(given.toLowerCase(Locale.ROOT), ".");
    if (isFormat(word)) {
      return word;
    }
    Lang lang = RDFLanguages.nameToLang(word);
    return Stream.ofNullable(lang)
        .flatMap(named -> named.getFileExtensions().stream())
        .filter(DataFile::isFormat)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--format "
                        + given
                        + ": give ttl, nt, nq, trig, rdf, jsonld, csv, tsv, xlsx or the extension"
                        + " of another RDF syntax"));
  }

  private static boolean isFormat(String extension) {
    return TABLES.contains(extension) || RdfFiles.syntax(extension) != null;
  }

  boolean hasFormat() {
    return isFormat(format);
  }

  DataFile as(String other) {
    DataFile data = new DataFile(name, other, size, opener);
    data.path = path;
    data.sheet = sheet;
    data.encoding = encoding;
    data.slowToOpen = slowToOpen;
    return data;
  }

  /** Returns this file, read in an encoding unless it marks another. */
  public DataFile in(@Nullable Charset charset) {
    DataFile data = as(format);
    data.encoding = charset;
    return data;
  }

  public @Nullable Charset encoding() {
    return encoding;
  }

  DataFile slowToOpen() {
    slowToOpen = true;
    return this;
  }

  /** Tells whether a reader that goes over it more than once should make a copy. */
  public boolean isForOnePass() {
    return size < 0 || slowToOpen;
  }

  /** Tells a table from a file of RDF. */
  public boolean isTable() {
    return RdfFiles.syntax(format) == null;
  }

  DataFile atSheet(String title) {
    DataFile data = stored(name + "/" + title, WORKBOOK, Objects.requireNonNull(path));
    data.sheet = title;
    return data;
  }

  public String name() {
    return name;
  }

  public String format() {
    return format;
  }

  /** Returns the file that holds this and nothing else, if one does. */
  public @Nullable Path path() {
    return path;
  }

  public @Nullable String sheet() {
    return sheet;
  }

  /** Returns the number of stored bytes, or -1 for a stream. */
  public long size() {
    return size;
  }

  /** Returns how many of the stored bytes the latest reader has taken. */
  public long position() {
    return position;
  }

  /** Returns the content, as {@link FileBytes#content} does. */
  public InputStream open() {
    try {
      position = 0;
      InputStream counted =
          new ProxyInputStream(stream == null ? opener.open() : stream) {
            @Override
            protected void afterRead(int count) {
              position += Math.max(count, 0);
            }
          };
      return FileBytes.content(counted, name);
    } catch (IOException e) {
      throw FileBytes.unreadable(name, e);
    }
  }

  /** Returns the beginning of a stream, and leaves it to be read. */
  public DataFile head() throws IOException {
    if (stream == null) {
      stream = new BufferedInputStream(opener.open());
    }
    stream.mark(HEAD_BYTES);
    byte[] head = stream.readNBytes(HEAD_BYTES);
    stream.reset();
    return new DataFile(name, format, head.length, () -> new ByteArrayInputStream(head))
        .in(encoding);
  }

  /** Copies the content to a file, for a reader that goes over it more than once. */
  public DataFile copiedTo(Path file) throws IOException {
    try (InputStream in = opener.open();
        OutputStream out = Files.newOutputStream(file)) {
      in.transferTo(out);
    }
    return stored(name, format, file).in(encoding);
  }
}
