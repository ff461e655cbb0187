package org.specqp.tools.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.specqp.BadInputException;

/**
 * Decodes text in the encoding that it marks, and refuses bytes that are not valid in it, with
 * their line. The JDK's readers either replace such bytes silently or cannot say where they are.
 */
public final class StrictReader extends Reader {
  /** No text has this character, so it can mark an invalid byte. */
  static final char INVALID = '\uffff';

  private static final char BYTE_ORDER_MARK = '\ufeff';
  private static final Pattern XML_ENCODING =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)[\"']");

  private final InputStream in;
  private final String name;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(FileBytes.BUFFER_SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(FileBytes.BUFFER_SIZE).flip();
  private long line = 1;
  private char previous;
  private boolean started;
  private boolean ended;
  private long limit = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 32);
  private long pending;
  private long pendingSince = 1;

  /** Reads text in the given encoding, unless the text marks another. */
  public StrictReader(InputStream source, String name, Charset unmarked) throws IOException {
    this.in = new BufferedInputStream(source);
    this.name = name;
    this.decoder = encoding(FileBytes.peek(in, 200), unmarked).newDecoder();
  }

  /** Reads text whose encoding is not known yet: a byte that is not valid in it becomes U+FFFD. */
  public static StrictReader forgiving(InputStream source, String name) throws IOException {
    StrictReader reader = new StrictReader(source, name, UTF_8);
    reader.decoder.onMalformedInput(CodingErrorAction.REPLACE);
    return reader;
  }

  /** Puts {@link #INVALID} for a byte that is not valid, so that only its line is lost. */
  public StrictReader marking() {
    decoder
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .replaceWith(String.valueOf(INVALID));
    return this;
  }

  /** Refuses a line in which {@link #marking} found a byte. */
  public void requireValid(String text, Place place) {
    if (text.indexOf(INVALID) >= 0) {
      throw place.error("a byte is not valid " + decoder.charset() + DataFile.ENCODING_ADVICE);
    }
  }

  private static Charset encoding(String head, Charset unmarked) {
    if (head.startsWith("\u00ff\u00fe\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows in the zero half of its first character.
    if (head.startsWith("\u00ff\u00fe") || head.indexOf(0) == 1) {
      return UTF_16LE;
    }
    if (head.startsWith("\u00fe\u00ff") || head.indexOf(0) == 0) {
      return UTF_16BE;
    }
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    Matcher declared = XML_ENCODING.matcher(head);
    if (declared.lookingAt() && Charset.isSupported(declared.group(1))) {
      Charset charset = Charset.forName(declared.group(1));
      // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
      return charset.name().startsWith("UTF") ? UTF_8 : charset;
    }
    return unmarked;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    pending += count;
    if (pending > limit) {
      throw new Place(name, pendingSince)
          .error(
              String.format(
                  Locale.ROOT,
                  "a line or a statement of over %,d characters starts here; if no line break or"
                      + " closing quote is missing, give Java more, as in JAVA_OPTS=-Xmx16g",
                  limit));
    }
    return count;
  }

  /**
   * Says that the caller holds none of the text before a line any more. Text is refused once so
   * much has been read without this that it could exhaust the heap.
   */
  public void release(long nextLine) {
    pending = 0;
    pendingSince = nextLine;
  }

  /** Allows more, for a caller that has to hold the whole text. */
  StrictReader asWhole() {
    limit = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
    return this;
  }

  /** Reads to the end, only to check the encoding and the lengths of the lines. */
  public void check() throws IOException {
    char[] ignored = new char[FileBytes.BUFFER_SIZE];
    for (long before = line; read(ignored) >= 0; before = line) {
      if (line > before) {
        release(line);
      }
    }
  }

  /** Like {@link #check}, but allows lines of any length. */
  void checkEncoding() throws IOException {
    limit = Long.MAX_VALUE;
    check();
  }

  private void decode() throws IOException {
    bytes.compact();
    int count = ended ? -1 : in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(count, 0)).flip();
    CoderResult result = decoder.decode(bytes, chars.clear(), ended);
    chars.flip();
    countLines();
    if (result.isError()) {
      throw refusal();
    }
    while (!started && chars.hasRemaining()) {
      started = chars.get(chars.position()) != BYTE_ORDER_MARK;
      chars.position(chars.position() + (started ? 0 : 1));
    }
  }

  private void countLines() {
    char[] text = chars.array();
    char last = previous;
    for (int i = 0, end = chars.limit(); i < end; i++) {
      char next = text[i];
      if (next == '\r' || (next == '\n' && last != '\r')) {
        line++;
      }
      last = next;
    }
    previous = last;
  }

  private BadInputException refusal() {
    return new Place(name, line)
        .error(
            String.format(
                "byte 0x%02X is not valid %s; save the whole file as UTF-8",
                bytes.get(bytes.position()), decoder.charset()),
            new CharacterCodingException());
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
