package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.DigestException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.tdb2.lib.NodeLib;
import org.apache.thrift.TException;
import org.apache.thrift.TSerializer;
import org.apache.thrift.protocol.TCompactProtocol;
import org.jspecify.annotations.Nullable;

/**
 * Gives a term the hash by which TDB2 finds it, and the Thrift bytes in which it stores it. Jena
 * does both for any term. Most are IRIs, blank nodes and triples of IRIs in plain ASCII, and those
 * are written directly, if a trial shows that the running Jena agrees.
 */
final class TermCodec {
  private static final byte[] IRI_KIND = ascii("|||uri");
  private static final byte[] BLANK_KIND = ascii("|||bnode");
  private static final byte[] TRIPLE_START = ascii("<<( <");
  private static final byte[] BETWEEN = ascii("> <");
  private static final byte[] TRIPLE_END = ascii("> )>>|||tripleTerm");
  private static final int LONGEST_PLAIN = 1024;

  // In Thrift's compact protocol: a struct as the next field, or as field 2 or 9, and a string.
  private static final byte NEXT_STRUCT = 0x1C;
  private static final byte BLANK_STRUCT = 0x2C;
  private static final byte TRIPLE_STRUCT = (byte) 0x9C;
  private static final byte NEXT_STRING = 0x18;

  static final boolean DIRECT = agreesWithJena();

  private final MessageDigest md5 = DigestUtils.getMd5Digest();
  private final ByteBuffer hash = ByteBuffer.allocate(16);
  private final byte[] bytes = new byte[4 * LONGEST_PLAIN];
  private int length;

  private static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }

  /** Returns the text of an IRI or a blank node that no syntax escapes, and otherwise null. */
  static byte @Nullable [] plain(Node term) {
    String text = term.isURI() ? term.getURI() : term.isBlank() ? term.getBlankNodeLabel() : null;
    if (text == null || text.length() > LONGEST_PLAIN) {
      return null;
    }
    byte[] plain = text.getBytes(UTF_8);
    for (byte c : plain) {
      boolean safe =
          (c >= '#' && c <= 'z')
              ? c != '<' && c != '>' && c != '\\' && c != '^' && c != '`'
              : c == '~';
      if (!safe) {
        return null;
      }
    }
    return plain;
  }

  long high() {
    return hash.getLong(0);
  }

  long low() {
    return hash.getLong(Long.BYTES);
  }

  void hash(Node term) {
    hash.put(0, NodeLib.hash(term).getBytes());
  }

  void hash(byte[] plain, boolean blank) {
    length = 0;
    put(plain);
    put(blank ? BLANK_KIND : IRI_KIND);
    digest();
  }

  void hash(byte[] subject, byte[] predicate, byte[] object) {
    length = 0;
    put(TRIPLE_START);
    put(subject);
    put(BETWEEN);
    put(predicate);
    put(BETWEEN);
    put(object);
    put(TRIPLE_END);
    digest();
  }

  private void digest() {
    try {
      md5.update(bytes, 0, length);
      md5.digest(hash.array(), 0, hash.capacity());
    } catch (DigestException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Each of these writes a term, and returns the number of its bytes. */
  int write(Node term, OutputStream out) throws IOException {
    try {
      byte[] stored =
          new TSerializer(new TCompactProtocol.Factory())
              .serialize(ThriftConvert.convert(term, true));
      out.write(stored);
      return stored.length;
    } catch (TException e) {
      throw new IOException(e);
    }
  }

  int write(byte[] plain, boolean blank, OutputStream out) throws IOException {
    length = 0;
    putTerm(blank ? BLANK_STRUCT : NEXT_STRUCT, plain);
    out.write(bytes, 0, length);
    return length;
  }

  int write(byte[] subject, byte[] predicate, byte[] object, OutputStream out) throws IOException {
    length = 0;
    bytes[length++] = TRIPLE_STRUCT;
    putPart(subject);
    putPart(predicate);
    putPart(object);
    putEnds();
    out.write(bytes, 0, length);
    return length;
  }

  private void putPart(byte[] iri) {
    bytes[length++] = NEXT_STRUCT;
    putTerm(NEXT_STRUCT, iri);
  }

  private void putTerm(byte kind, byte[] text) {
    bytes[length++] = kind;
    bytes[length++] = NEXT_STRING;
    if (text.length >= 0x80) {
      bytes[length++] = (byte) (text.length | 0x80);
    }
    bytes[length++] = (byte) (text.length >= 0x80 ? text.length >> 7 : text.length);
    put(text);
    putEnds();
  }

  /** Ends a struct, and the union that holds it. */
  private void putEnds() {
    bytes[length++] = 0;
    bytes[length++] = 0;
  }

  private void put(byte[] text) {
    System.arraycopy(text, 0, bytes, length, text.length);
    length += text.length;
  }

  private static boolean agreesWithJena() {
    String text = "x:" + "#$%&'()*+,-./09:;=?@AZ[]_az~".repeat(5);
    byte[] plain = ascii(text);
    Node iri = NodeFactory.createURI(text);
    TermCodec codec = new TermCodec();
    ByteArrayOutputStream ours = new ByteArrayOutputStream();
    ByteArrayOutputStream jenas = new ByteArrayOutputStream();
    try {
      for (Node term :
          List.of(
              iri,
              NodeFactory.createBlankNode(text),
              NodeFactory.createTripleTerm(iri, iri, iri))) {
        if (term.isTripleTerm()) {
          codec.hash(plain, plain, plain);
          codec.write(plain, plain, plain, ours);
        } else {
          codec.hash(plain, term.isBlank());
          codec.write(plain, term.isBlank(), ours);
        }
        ours.write(codec.hash.array());
        codec.write(term, jenas);
        jenas.write(NodeLib.hash(term).getBytes());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.equals(ours.toByteArray(), jenas.toByteArray());
  }
}
