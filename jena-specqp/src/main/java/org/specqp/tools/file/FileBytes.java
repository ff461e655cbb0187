package org.specqp.tools.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.specqp.BadInputException;

/** Opens files, and undoes their compression. */
public final class FileBytes {
  static final int BUFFER_SIZE = 1 << 16;
  static final String ZIP = "PK\u0003\u0004";

  private static final String OLD_OFFICE = "\u00d0\u00cf\u0011\u00e0";
  private static final String SAVE_AS_XLSX =
      "it is an old .xls workbook, or one with a password; save it as .xlsx, without a password";

  private static final Set<String> COMPRESSED =
      Set.of("gz", "gzip", "bz2", "sz", "xz", "zst", "zstd");

  private FileBytes() {}

  /** Returns the extension that tells the format, in lower case: "ttl" for DATA.TTL.GZ. */
  static String extension(String file) {
    String name =
        file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar)) + 1)
            .toLowerCase(Locale.ROOT);
    String last = lastExtension(name);
    return COMPRESSED.contains(last)
        ? lastExtension(name.substring(0, name.length() - last.length() - 1))
        : last;
  }

  private static String lastExtension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1);
  }

  static void requireReadable(Path file) {
    Place place = new Place(file.toString(), -1);
    if (!Files.exists(file)) {
      throw place.error("no such file");
    }
    if (Files.isDirectory(file)) {
      throw place.error("this is a folder; name the files in it");
    }
    if (!Files.isReadable(file)) {
      throw place.error("no permission to read this file");
    }
  }

  public static InputStream open(Path file) {
    return DataFile.of(file).open();
  }

  /**
   * Returns the content of stored bytes. Failures to read are unchecked, because some parsers take
   * an {@code IOException} for the end of the file, and so would accept half of a download.
   */
  static InputStream content(InputStream stored, String name) {
    InputStream raw = new BufferedInputStream(stored, BUFFER_SIZE);
    try {
      return new ProxyInputStream(decompress(raw, name)) {
        @Override
        protected void handleIOException(IOException e) {
          throw unreadable(name, e);
        }
      };
    } catch (IOException e) {
      IOUtils.closeQuietly(raw);
      throw unreadable(name, e);
    }
  }

  /** Fails with what to add to the class path, unless the class of an optional library is there. */
  public static void requireLibrary(String className, String artifact) throws IOException {
    try {
      Class.forName(className, false, FileBytes.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IOException("its format needs " + artifact + " on the class path", e);
    }
  }

  public static BadInputException unreadable(String file, IOException cause) {
    String reason = cause.getMessage() == null ? "it ends too soon" : cause.getMessage();
    return new Place(file, -1).error("cannot be read: " + reason, cause);
  }

  /** Returns the first bytes, one to a character, and leaves them to be read. */
  static String peek(InputStream in, int length) throws IOException {
    in.mark(length);
    String head = new String(in.readNBytes(length), ISO_8859_1);
    in.reset();
    return head;
  }

  /** Tells whether a file that can be read more than once begins with these bytes. */
  static boolean startsWith(Path file, String mark) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return false;
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return peek(in, mark.length()).equals(mark);
    }
  }

  public static void refuseOldWorkbook(Path file) throws IOException {
    if (startsWith(file, OLD_OFFICE)) {
      throw new IOException(SAVE_AS_XLSX);
    }
  }

  // The content decides, since browsers unpack a download and keep its name.
  private static InputStream decompress(InputStream in, String name) throws IOException {
    String head = peek(in, 10);
    if (head.startsWith("\u001f\u008b")) {
      return new GZIPInputStream(in, BUFFER_SIZE);
    }
    if (head.startsWith("BZh") && head.endsWith("1AY&SY")) {
      return new CompressorStreamFactory(true).createCompressorInputStream("bzip2", in);
    }
    if (head.startsWith("\u00fd7zXZ\0")) {
      requireLibrary("org.tukaani.xz.XZ", "org.tukaani:xz");
      return new CompressorStreamFactory(true).createCompressorInputStream("xz", in);
    }
    // The second mark is that of a frame to skip, with which parallel compressors begin.
    if (head.startsWith("(\u00b5/\u00fd") || head.startsWith("*M\u0018", 1)) {
      requireLibrary("com.github.luben.zstd.Zstd", "com.github.luben:zstd-jni");
      return new CompressorStreamFactory(true).createCompressorInputStream("zstd", in);
    }
    if (name.toLowerCase(Locale.ROOT).endsWith(".sz")) {
      return new CompressorStreamFactory().createCompressorInputStream("snappy-raw", in);
    }
    if (head.startsWith(OLD_OFFICE)) {
      throw new IOException(SAVE_AS_XLSX);
    }
    if (head.startsWith(ZIP)) {
      throw new IOException("it is a ZIP archive or a workbook; unpack it, or save it as CSV");
    }
    return in;
  }
}
