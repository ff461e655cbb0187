package org.specqp.store.words.index;

import java.util.Iterator;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.graph.Node;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.LongIterator;
import org.roaringbitmap.longlong.Roaring64NavigableMap;
import org.specqp.jena.NodeFileReader;
import org.specqp.util.Budget;

/**
 * TDB2's table of terms, as the thread's read transaction sees it. A term's id is its offset in a
 * file that only grows. Aborts and kills leave bytes between the terms, so only the table's own
 * index says for sure where one begins.
 */
final class TermTable {
  /** Up to here, checking each new term in the index is cheaper than reading all of that. */
  private static final long FEW_BYTES = 1 << 20;

  private static final int CHECKSUM_BYTES = 4096;

  private final NodeTableTRDF table;
  private final long end;

  TermTable(DatasetGraphTDB storage) {
    this.table =
        (NodeTableTRDF) storage.getTripleTable().getNodeTupleTable().getNodeTable().baseNodeTable();
    this.end = table.getData().length();
  }

  /** Returns a number above all ids. */
  long end() {
    return end;
  }

  /** Returns a term's id, or the highest number if it has none. */
  long id(Node term) {
    NodeId id = table.getNodeIdForNode(term);
    return id.isPtr() && !NodeId.isDoesNotExist(id) ? id.getPtrLocation() : Long.MAX_VALUE;
  }

  NodeFileReader reader() {
    return new NodeFileReader(table.getData());
  }

  /** Returns the ids from one on, ascending. */
  PrimitiveIterator.OfLong idsFrom(long start, Budget budget) {
    LongStream few = end - start <= FEW_BYTES ? inSequence(start) : null;
    if (few != null) {
      return few.iterator();
    }
    Roaring64NavigableMap ids = new Roaring64NavigableMap();
    for (Iterator<Record> all = table.getIndex().iterator(); all.hasNext(); ) {
      budget.tick();
      long id = NodeIdFactory.get(all.next().getValue(), 0).getPtrLocation();
      if (id >= start) {
        ids.addLong(id);
      }
    }
    LongIterator sorted = ids.getLongIterator();
    return LongStream.generate(sorted::next).limit(ids.getLongCardinality()).iterator();
  }

  /** Reads one term after another, and returns null if anything but padding lies between them. */
  private @Nullable LongStream inSequence(long start) {
    NodeFileReader file = new NodeFileReader(table.getData(), (int) FEW_BYTES);
    LongStream.Builder ids = LongStream.builder();
    try {
      for (long at = start; at < end; at = file.position()) {
        if (!file.isPadding(at)) {
          if (id(file.read(at)) != at) {
            return null;
          }
          ids.add(at);
        }
      }
    } catch (RuntimeException notATerm) {
      return null;
    }
    return ids.build();
  }

  /** Tells this file from another database's, by the bytes before an offset. */
  long checksumBefore(long offset) {
    byte[] bytes = new byte[(int) Math.min(offset, CHECKSUM_BYTES)];
    if (bytes.length > 0) {
      table.getData().read(offset - bytes.length, bytes);
    }
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    return checksum.getValue();
  }
}
