package org.specqp.store.tdb.data;

import java.io.InputStream;
import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.jena.tdb2.TDBException;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TCompactProtocol;
import org.apache.thrift.transport.TIOStreamTransport;
import org.specqp.store.Terms;

/**
 * Reads very many terms, each once or twice in a row. TDB2's own reader makes two system calls for
 * each byte of a term's framing, and would fill its cache with them. Not thread-safe.
 */
final class BulkTerms implements Terms {
  /** Whatever was written is read: Thrift's defaults refuse a term that is long or deep. */
  private static final TConfiguration UNLIMITED =
      new TConfiguration(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);

  private final Terms table;
  private final Window window;
  private long lastId = ANY;
  private Node last = Node.ANY;

  BulkTerms(Terms table, BinaryDataFile file) {
    this.table = table;
    this.window = new Window(file);
  }

  @Override
  public long id(Node term) {
    return table.id(term);
  }

  @Override
  public Node node(long id) {
    if (id != lastId) {
      last = id < 0 ? table.node(id) : read(id);
      lastId = id;
    }
    return last;
  }

  @Override
  public boolean isLiteral(long id) {
    return id < 0
        || !(is(id, RDF_Term._Fields.IRI) || is(id, RDF_Term._Fields.BNODE) || isTripleTerm(id));
  }

  @Override
  public boolean isTripleTerm(long id) {
    return id >= 0 && is(id, RDF_Term._Fields.TRIPLE_TERM);
  }

  /** A term's first byte names its sort in its upper half, which spares decoding the rest. */
  private boolean is(long offset, RDF_Term._Fields sort) {
    window.position = offset;
    return window.read() >> 4 == sort.getThriftFieldId();
  }

  private Node read(long offset) {
    window.position = offset;
    try {
      RDF_Term term = new RDF_Term();
      term.read(new TCompactProtocol(new TIOStreamTransport(UNLIMITED, window)));
      return ThriftConvert.convert(term);
    } catch (TException e) {
      throw new TDBException("The term at " + offset + " in the file of nodes is unreadable", e);
    }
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
