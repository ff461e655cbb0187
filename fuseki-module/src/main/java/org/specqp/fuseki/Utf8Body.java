package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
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
import org.specqp.host.UserText;

/** Passes on a request's body, and stops at a byte that is not UTF-8, which Jena would garble. */
final class Utf8Body extends ServletInputStream {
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
  private boolean finished;
  private @Nullable BadInputException refusal;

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
  @Nullable BadInputException refusal() {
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
    finished = count < 0;
    unchecked.put(target, offset, Math.max(count, 0)).flip();
    boolean invalid = decoder.decode(unchecked, text.clear(), false).isError();
    line += text.flip().chars().filter(c -> c == '\n').count();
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
  public boolean isFinished() {
    return finished;
  }

  @Override
  public boolean isReady() {
    return true;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    throw new IllegalStateException("Fuseki's writers read a body by blocking");
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
