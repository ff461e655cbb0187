package org.specqp.store.tdb.data;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.base.block.Block;
import org.apache.jena.dboe.base.block.BlockMgr;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.trans.bplustree.BPlusTree;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.apache.jena.tdb2.store.tupletable.TupleTable;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredIds;
import org.specqp.store.Dictionary;
import org.specqp.store.Terms;
import org.specqp.store.tdb.format.Commit;

/** One {@code Data-NNNN} of a TDB2 database, read as quads of ids: graph, then the triple. */
public final class Storage {
  private static final String COLUMNS = "GSPO";
  private static final int FINGERPRINTED_BLOCKS = 16;

  private final DatasetGraphTDB dataset;
  private final StoredIds ids;
  private final List<Order> tripleOrders;
  private final List<Order> quadOrders;
  private volatile @Nullable KnownIds known;

  public Storage(DatasetGraphTDB dataset) {
    this.dataset = dataset;
    this.ids = new StoredIds(dataset);
    this.tripleOrders = orders(tripleTable());
    this.quadOrders = orders(quadTable());
  }

  private static List<Order> orders(TupleTable table) {
    List<Order> orders = new ArrayList<>();
    for (TupleIndex index : table.getIndexes()) {
      if (index != null) {
        orders.add(new Order(index));
      }
    }
    return orders;
  }

  public DatasetGraphTDB dataset() {
    return dataset;
  }

  public TransactionCoordinator coordinator() {
    return dataset.getTxnSystem().getTxnMgr();
  }

  public TupleTable tripleTable() {
    return dataset.getTripleTable().getNodeTupleTable().getTupleTable();
  }

  public TupleTable quadTable() {
    return dataset.getQuadTable().getNodeTupleTable().getTupleTable();
  }

  public TdbTerms terms(@Nullable Dictionary temporary) {
    return new TdbTerms(nodeTable(), ids, temporary, null);
  }

  /** Returns terms that share what they find with other queries, unless the thread is a writer. */
  public TdbTerms sharedTerms(Dictionary temporary) {
    KnownIds shared = known;
    if (shared == null) {
      shared = new KnownIds();
      known = shared;
    }
    boolean reads = dataset.transactionMode() == ReadWrite.READ;
    return new TdbTerms(nodeTable(), ids, temporary, reads ? shared : null);
  }

  /** Returns terms for one thread that is about to read most of them. */
  public Terms bulkTerms() {
    return nodeTable().baseNodeTable() instanceof NodeTableTRDF table
        ? new BulkTerms(terms(null), table.getData())
        : terms(null);
  }

  /** Returns every id that a term may have, where {@link Terms#id} returns one. */
  long[] ids(Node term) {
    return ids.of(term).stream().mapToLong(TdbTerms::encode).toArray();
  }

  private NodeTable nodeTable() {
    return dataset.getTripleTable().getNodeTupleTable().getNodeTable();
  }

  /**
   * Visits matching quads until the visitor returns false, and tells whether it never did. The
   * array is reused. {@link Terms#ANY} as the graph means every named graph.
   */
  public boolean visit(
      long graph, long subject, long predicate, long object, Predicate<long[]> visitor) {
    return visit(new long[] {graph, subject, predicate, object}, null, visitor);
  }

  /** Visits the matches of a pattern in the same order, from a quad on if one is given. */
  public boolean visit(long[] pattern, long @Nullable [] from, Predicate<long[]> visitor) {
    long graph = pattern[0];
    for (long id : pattern) {
      if (!TdbTerms.isStored(id) && id != Terms.ANY && id != TdbTerms.DEFAULT_GRAPH) {
        return true;
      }
    }
    List<Order> orders = graph == TdbTerms.DEFAULT_GRAPH ? tripleOrders : quadOrders;
    Order best = orders.get(0);
    for (Order order : orders) {
      if (order.boundPrefix(pattern) > best.boundPrefix(pattern)) {
        best = order;
      }
    }
    return best.visit(pattern, from, visitor);
  }

  public void forEachNamedGraph(LongConsumer action) {
    BPlusTree tree =
        quadOrders.stream().filter(order -> order.columns[0] == 0).findFirst().orElseThrow().tree;
    tree.distinctByKeyPrefix(Long.BYTES)
        .forEachRemaining(record -> action.accept(Bytes.getLong(record.getKey(), 0)));
  }

  /** Returns a number that every commit of a triple or quad changes: trees are copy-on-write. */
  public long roots() {
    return (long) tripleOrders.get(0).tree.getRootId() << 32 | quadOrders.get(0).tree.getRootId();
  }

  /**
   * Returns a checksum of the most recently written blocks. It tells apart two copies of a database
   * that were changed differently, even if their roots happen to agree.
   */
  private long checksum() {
    if (dataset.getLocation().isMem()) {
      return 0;
    }
    CRC32C checksum = new CRC32C();
    for (Order primary : List.of(tripleOrders.get(0), quadOrders.get(0))) {
      BlockMgr blocks = primary.tree.getRecordsMgr().getBlockMgr();
      long end = blocks.allocLimit();
      for (long id = Math.max(0, end - FINGERPRINTED_BLOCKS); id < end; id++) {
        Block block = blocks.getRead(id);
        checksum.update(block.getByteBuffer().duplicate().clear());
        blocks.release(block);
      }
    }
    return checksum.getValue();
  }

  /** Returns what tells this state of the data from any other. */
  public Commit.Stamp stamp() {
    return new Commit.Stamp(roots(), checksum());
  }

  /** One of TDB2's own indexes, such as POS. */
  private static final class Order {
    final BPlusTree tree;
    final int[] columns;

    Order(TupleIndex index) {
      this.tree = (BPlusTree) ((TupleIndexRecord) index).getRangeIndex();
      this.columns = index.getName().chars().map(COLUMNS::indexOf).toArray();
    }

    int boundPrefix(long[] pattern) {
      int length = 0;
      while (length < columns.length && pattern[columns[length]] != Terms.ANY) {
        length++;
      }
      return length;
    }

    boolean visit(long[] pattern, long @Nullable [] from, Predicate<long[]> visitor) {
      int bound = boundPrefix(pattern);
      byte[] low = new byte[columns.length * Long.BYTES];
      for (int i = 0; i < bound; i++) {
        Bytes.setLong(pattern[columns[i]], low, i * Long.BYTES);
      }
      if (bound == columns.length) {
        return !tree.contains(new Record(low, null)) || visitor.test(pattern);
      }
      byte[] high = low.clone();
      Arrays.fill(high, bound * Long.BYTES, high.length, (byte) -1);
      for (int i = bound; from != null && i < columns.length; i++) {
        Bytes.setLong(from[columns[i]], low, i * Long.BYTES);
      }
      long[] quad = pattern.clone();
      Iterator<long[]> matches =
          tree.iterator(
              new Record(low, null),
              new Record(high, null),
              (buffer, entry, key, factory) -> read(buffer, entry, key, quad));
      while (matches.hasNext()) {
        if (agrees(pattern, matches.next()) && !visitor.test(quad)) {
          return false;
        }
      }
      return true;
    }

    private long[] read(ByteBuffer buffer, int entry, byte[] key, long[] quad) {
      int start = entry * key.length;
      buffer.get(start, key);
      for (int i = 0; i < columns.length; i++) {
        quad[columns[i]] = buffer.getLong(start + i * Long.BYTES);
      }
      return quad;
    }

    private static boolean agrees(long[] pattern, long[] quad) {
      for (int i = 0; i < pattern.length; i++) {
        if (pattern[i] != Terms.ANY && pattern[i] != quad[i]) {
          return false;
        }
      }
      return true;
    }
  }
}
