package org.specqp.fuseki.jena;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Locale;
import java.util.Set;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.WebContent;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.LimitExceededException;
import org.specqp.SpecQPException;
import org.specqp.host.UserText;

/**
 * Passes on a request's body, and stops at a byte that is not UTF-8, which Fuseki 5.6.0 and 6.2.0
 * would store as U+FFFD, or at a line that might not fit in memory.
 */
final class Utf8Body extends InputStream {
  private static final long LONGEST_LINE = Math.min(Runtime.getRuntime().maxMemory() / 16, 1 << 29);
  private static final int BUFFER_SIZE = 8192;
  private static final Set<Lang> SYNTAXES =
      Set.of(
          Lang.TURTLE, Lang.N3, Lang.TRIG, Lang.NTRIPLES, Lang.NQUADS, Lang.JSONLD, Lang.RDFJSON);
  private static final Set<String> OTHER_TYPES =
      Set.of(WebContent.contentTypeSPARQLUpdate, WebContent.contentTypePatch);

  private final InputStream body;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer unchecked = ByteBuffer.allocate(2 * BUFFER_SIZE);
  private final CharBuffer text = CharBuffer.allocate(2 * BUFFER_SIZE);
  private long line = 1;
  private long lineLength;
  private @Nullable SpecQPException refusal;

  Utf8Body(InputStream body) {
    this.body = body;
  }

  /** Tells whether a body of this type is always UTF-8. */
  static boolean suits(@Nullable String contentType) {
    if (contentType == null) {
      return false;
    }
    String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    Lang lang = RDFLanguages.contentTypeToLang(type);
    return OTHER_TYPES.contains(type) || (lang != null && SYNTAXES.contains(lang));
  }

  /** Returns what reading has thrown, since some parsers take that for the end of the body. */
  @Nullable SpecQPException refusal() {
    return refusal;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (refusal != null) {
      throw refusal;
    }
    int count = body.read(target, offset, Math.min(length, BUFFER_SIZE));
    boolean finished = count < 0;
    unchecked.put(target, offset, Math.max(count, 0)).flip();
    boolean invalid = decoder.decode(unchecked, text.clear(), false).isError();
    text.flip();
    while (text.hasRemaining()) {
      lineLength++;
      if (text.get() == '\n') {
        line++;
        lineLength = 0;
      }
    }
    if (lineLength > LONGEST_LINE) {
      refusal =
          new LimitExceededException(
              UserText.at(
                  "the request's body",
                  line,
                  "the line has more than %d characters; break it up, or give Java more memory (-Xmx)"
                      .formatted(LONGEST_LINE)));
      throw refusal;
    }
    if (invalid || (finished && unchecked.hasRemaining())) {
      refusal =
          new BadInputException(
              UserText.at(
                  "the request's body",
                  line,
                  "byte 0x%02X is not valid UTF-8; send it all as UTF-8"
                      .formatted(unchecked.get())));
      throw refusal;
    }
    unchecked.compact();
    return count;
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
