package org.specqp.tools.mine.source;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.index.RangeIndex;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.TermCache;

/** Reads TDB2's own indexes, which are already sorted, without turning ids into terms. */
public final class TdbSource implements Source {
  private final NodeTable nodes;
  private final Map<String, RangeIndex> indexes = new HashMap<>();

  private TdbSource(DatasetGraphTDB storage) {
    nodes = storage.getTripleTable().getNodeTupleTable().getNodeTable();
    register(storage.getTripleTable().getNodeTupleTable().getTupleTable().getIndexes());
    register(storage.getQuadTable().getNodeTupleTable().getTupleTable().getIndexes());
  }

  /** Returns nothing for other stores, for views that may hide triples, and for unusual indexes. */
  public static Optional<Source> of(DatasetGraph dataset) {
    if (TDBInternal.isBackedByTDB(dataset)) {
      TdbSource source = new TdbSource(TDBInternal.requireStorage(dataset));
      return source.hasAllOrders() ? Optional.of(source) : Optional.empty();
    }
    if (dataset instanceof DatasetGraphWrapper wrapper
        && !(dataset instanceof DatasetGraphWrapperView)) {
      return of(wrapper.getWrapped());
    }
    return Optional.empty();
  }

  private void register(TupleIndex[] table) {
    for (TupleIndex index : table) {
      if (index instanceof TupleIndexRecord records) {
        indexes.put(index.getName(), records.getRangeIndex());
      }
    }
  }

  private boolean hasAllOrders() {
    return Arrays.stream(Order.values())
        .allMatch(order -> indexes.containsKey(order.name()) && indexes.containsKey(order + "G"));
  }

  /** Merges the default graph's index with that of the named graphs, which has the graph last. */
  @Override
  public void scan(Order order, Visitor visitor) {
    Iterator<long[]> triples = open(order.name());
    Iterator<long[]> quads = open(order + "G");
    long[] triple = next(triples);
    long[] quad = next(quads);
    while (triple != null || quad != null) {
      if (triple != null && (quad == null || Arrays.compareUnsigned(triple, quad) <= 0)) {
        order.visit(triple, visitor);
        triple = next(triples);
      } else if (quad != null) {
        order.visit(quad, visitor);
        quad = next(quads);
      }
    }
  }

  /** Returns the first three ids of each record, in an array that the next step overwrites. */
  private Iterator<long[]> open(String name) {
    long[] ids = new long[3];
    int recordBytes = name.length() * NodeId.SIZE;
    return Objects.requireNonNull(indexes.get(name))
        .iterator(
            null,
            null,
            (buffer, entry, key, factory) -> {
              for (int i = 0; i < ids.length; i++) {
                ids[i] = buffer.getLong(entry * recordBytes + i * NodeId.SIZE);
              }
              return ids;
            });
  }

  private static long @Nullable [] next(Iterator<long[]> records) {
    return records.hasNext() ? records.next() : null;
  }

  @Override
  public OptionalLong id(Node term) {
    NodeId id = TermCache.id(nodes, term);
    if (NodeId.isDoesNotExist(id)) {
      return OptionalLong.empty();
    }
    byte[] bytes = new byte[NodeId.SIZE];
    NodeIdFactory.set(id, bytes);
    return OptionalLong.of(Bytes.getLong(bytes));
  }

  @Override
  public Node node(long id) {
    return nodes.getNodeForNodeId(NodeIdFactory.get(Bytes.packLong(id)));
  }
}
