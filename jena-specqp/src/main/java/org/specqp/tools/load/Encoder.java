package org.specqp.tools.load;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.jena.dboe.sys.Names;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.store.NodeId;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.store.tdb.data.TdbTerms;

/**
 * Turns statements into ids, and writes their terms to TDB2's file of nodes, in bounded memory.
 *
 * <p>An id is a term's offset in that file. When the table of known terms is full, an
 * <em>epoch</em> ends: the table goes to a sorter and is forgotten. A term that comes again is then
 * written again under a second id, which {@link Ids#withoutRepeats} replaces by the first. Only the
 * statements of an epoch use the ids made in it, so that too needs one epoch in memory at a time.
 */
final class Encoder implements AutoCloseable {
  /** No term starts near the beginning, for the reason that {@link NodeFile} gives. */
  static final int PADDING = 256;

  private static final int LONGEST_CACHED = 256;

  @SuppressWarnings("ArrayRecordComponent")
  private record Known(Node term, long id, byte @Nullable [] plain) {}

  private final Ids ids;
  private final int mostTerms;
  private final FileOutputStream file;
  private final OutputStream out;
  private final TermCodec codec = new TermCodec();
  private final @Nullable Known[] recent;

  /** Most blank nodes are used once or twice in a row, and would only push out other terms. */
  private final @Nullable Known[] recentBlanks = new Known[64];

  private IdTable table = new IdTable();
  private long offset;
  private boolean quotedSubjects;

  /** Appends to the file, if it has terms already. */
  Encoder(Path nodes, Ids ids, int mostTerms) throws IOException {
    this.ids = ids;
    this.mostTerms = mostTerms;
    this.recent = new Known[Integer.highestOneBit(Math.min(1 << 17, mostTerms / 8 + 1))];
    this.file = new FileOutputStream(nodes.toFile(), true);
    this.out = new BufferedOutputStream(file, 1 << 16);
    this.offset = nodes.toFile().length();
    if (offset == 0) {
      out.write(new byte[PADDING]);
      offset = PADDING;
    }
  }

  static String fileName(StoreParams layout) {
    return layout.getNodeTableBaseName() + "-data." + Names.extObjNodeData;
  }

  void add(Quad quad) throws IOException {
    if (table.size() >= mostTerms) {
      endEpoch();
    }
    quotedSubjects |= quad.getSubject().isTripleTerm();
    long subject = known(quad.getSubject()).id;
    long predicate = known(quad.getPredicate()).id;
    Node term = quad.getObject();
    long object = term.isTripleTerm() ? tripleTerm(term) : known(term).id;
    if (quad.isDefaultGraph()) {
      ids.triples().add(subject, predicate, object, 0);
    } else {
      ids.quads().add(subject, predicate, object, known(quad.getGraph()).id);
    }
  }

  private Known known(Node term) throws IOException {
    @Nullable Known[] cache = term.isBlank() ? recentBlanks : recent;
    int hash = term.hashCode();
    int slot = (hash ^ hash >>> 16) & (cache.length - 1);
    Known known = cache[slot];
    if (known == null || !known.term.equals(term)) {
      known = lookUp(term);
      if (!term.isLiteral() || term.getLiteralLexicalForm().length() <= LONGEST_CACHED) {
        cache[slot] = known;
      }
    }
    return known;
  }

  private Known lookUp(Node term) throws IOException {
    byte[] plain = TermCodec.DIRECT ? TermCodec.plain(term) : null;
    if (plain == null) {
      NodeId inline = NodeId.inline(term);
      return new Known(term, inline == null ? stored(term) : TdbTerms.encode(inline), null);
    }
    codec.hash(plain, term.isBlank());
    long id = table.putIfAbsent(codec.high(), codec.low(), offset);
    if (id == IdTable.ABSENT) {
      id = advance(codec.write(plain, term.isBlank(), out));
    }
    return new Known(term, id, term.isBlank() ? null : plain);
  }

  private long stored(Node term) throws IOException {
    codec.hash(term);
    long id = table.putIfAbsent(codec.high(), codec.low(), offset);
    return id == IdTable.ABSENT ? advance(codec.write(term, out)) : id;
  }

  /** Also notes the ids of the term's triple, so that the index need not read and look them up. */
  private long tripleTerm(Node term) throws IOException {
    Triple triple = term.getTriple();
    if (triple.getSubject().isTripleTerm() || StoredForms.varies(triple.getObject())) {
      return stored(term);
    }
    Known subject = known(triple.getSubject());
    Known predicate = known(triple.getPredicate());
    Known object = known(triple.getObject());
    long next = offset;
    long id;
    if (subject.plain == null || predicate.plain == null || object.plain == null) {
      id = stored(term);
      if (!StoredForms.isPlain(term)) {
        return id;
      }
    } else {
      codec.hash(subject.plain, predicate.plain, object.plain);
      id = table.putIfAbsent(codec.high(), codec.low(), offset);
      if (id == IdTable.ABSENT) {
        id = advance(codec.write(subject.plain, predicate.plain, object.plain, out));
      }
    }
    if (id == next) {
      ids.parts().add(id, subject.id, predicate.id, object.id);
    }
    return id;
  }

  private long advance(int bytes) {
    offset += bytes;
    return offset - bytes;
  }

  private void endEpoch() {
    table.drain((high, low, id) -> ids.hashes().add(high, low, id, 0));
    Arrays.fill(recent, null);
    Arrays.fill(recentBlanks, null);
    ids.endEpoch(offset);
  }

  /** Ends the last epoch, and gives back the memory. */
  void finish() throws IOException {
    endEpoch();
    table = new IdTable();
    out.flush();
  }

  /** Tells whether a triple term was a subject, as in binary dumps of Jena before RDF 1.2. */
  boolean sawQuotedSubjects() {
    return quotedSubjects;
  }

  /** Waits until the terms are on the disk. */
  void sync() throws IOException {
    file.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
