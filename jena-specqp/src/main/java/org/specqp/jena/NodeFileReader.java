package org.specqp.jena;

import java.io.InputStream;
import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.jena.tdb2.TDBException;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TCompactProtocol;
import org.apache.thrift.protocol.TProtocolUtil;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TIOStreamTransport;

/**
 * Reads very many terms from TDB2's file of nodes. TDB2's own reader, in Jena 5.6.0 and 6.2.0,
 * makes two system calls for each byte of a term's framing. Not thread-safe.
 */
public final class NodeFileReader {
  /** Whatever was written is read: Thrift's defaults refuse a term that is long or deep. */
  private static final TConfiguration UNLIMITED =
      new TConfiguration(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);

  private final Window window;
  private final TConfiguration limits;

  public NodeFileReader(BinaryDataFile file) {
    this.window = new Window(file);
    this.limits = UNLIMITED;
  }

  /** For offsets at which there may be no term, and so any length. */
  public NodeFileReader(BinaryDataFile file, int longestTerm) {
    this.window = new Window(file);
    this.limits =
        new TConfiguration(longestTerm, longestTerm, TConfiguration.DEFAULT_RECURSION_DEPTH);
  }

  /** Returns the offset after what was last read. */
  public long position() {
    return window.position;
  }

  /** Tells an unused byte, as {@link NodeFile} leaves them. No term begins with a zero. */
  public boolean isPadding(long offset) {
    window.position = offset;
    return window.read() == 0;
  }

  public Node read(long offset) {
    window.position = offset;
    try {
      RDF_Term term = new RDF_Term();
      term.read(new TCompactProtocol(new TIOStreamTransport(limits, window)));
      return ThriftConvert.convert(term);
    } catch (TException e) {
      throw new TDBException("The term at " + offset + " in the file of nodes is unreadable", e);
    }
  }

  /** Returns the offset just after a term. */
  public long end(long offset) {
    window.position = offset;
    try {
      TProtocolUtil.skip(
          new TCompactProtocol(new TIOStreamTransport(UNLIMITED, window)), TType.STRUCT);
      return window.position;
    } catch (TException e) {
      throw new TDBException("The term at " + offset + " in the file of nodes is unreadable", e);
    }
  }

  /** Returns a term as it is stored. */
  public byte[] bytes(long offset) {
    byte[] bytes = new byte[Math.toIntExact(end(offset) - offset)];
    window.position = offset;
    for (int at = 0; at < bytes.length; ) {
      at += window.read(bytes, at, bytes.length - at);
    }
    return bytes;
  }

  public boolean isLiteral(long offset) {
    return !(is(offset, RDF_Term._Fields.IRI)
        || is(offset, RDF_Term._Fields.BNODE)
        || isTripleTerm(offset));
  }

  public boolean isTripleTerm(long offset) {
    return is(offset, RDF_Term._Fields.TRIPLE_TERM);
  }

  /** A term's first byte names its sort in its upper half, which spares decoding the rest. */
  private boolean is(long offset, RDF_Term._Fields sort) {
    window.position = offset;
    return window.read() >> 4 == sort.getThriftFieldId();
  }

  /** Buffers a stretch of the file. It is short, since reifiers may come in any order. */
  private static final class Window extends InputStream {
    private final BinaryDataFile file;
    private final byte[] bytes = new byte[1024];
    private long start;
    private int length;
    long position;

    Window(BinaryDataFile file) {
      this.file = file;
    }

    @Override
    public int read() {
      return fill() ? bytes[(int) (position++ - start)] & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int most) {
      if (!fill()) {
        return -1;
      }
      int count = (int) Math.min(most, start + length - position);
      System.arraycopy(bytes, (int) (position - start), target, offset, count);
      position += count;
      return count;
    }

    private boolean fill() {
      if (position < start || position >= start + length) {
        start = position;
        length = file.read(position, bytes);
      }
      return length > 0;
    }
  }
}
