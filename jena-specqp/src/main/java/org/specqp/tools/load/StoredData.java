package org.specqp.tools.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.graph.Node;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.StoragePrefixesTDB;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;

/**
 * What a storage held after one commit. It needs no open transaction.
 *
 * @param orders the trees of triples and quads, by names such as POS
 * @param terms the tree of the terms' hashes
 * @param prefixes rows of a graph, a prefix and its IRI
 */
record StoredData(
    DatasetGraphTDB storage,
    Map<String, StoredTree> orders,
    StoredTree terms,
    Set<Tuple<Node>> prefixes) {

  static StoredData latest(DatasetGraphTDB storage) {
    return storage.calculateRead(
        () -> {
          Map<String, StoredTree> orders = new HashMap<>();
          for (NodeTupleTable table : tables(storage)) {
            for (TupleIndex index : table.getTupleTable().getIndexes()) {
              orders.put(index.getName(), StoredTree.of(index));
            }
          }
          return new StoredData(
              storage, orders, StoredTree.ofTerms(tables(storage).get(0)), prefixesOf(storage));
        });
  }

  /** Returns the table of triples, and that of quads. */
  static List<NodeTupleTable> tables(DatasetGraphTDB storage) {
    return List.of(
        storage.getTripleTable().getNodeTupleTable(), storage.getQuadTable().getNodeTupleTable());
  }

  static NodeTupleTable prefixTable(DatasetGraphTDB storage) {
    return ((StoragePrefixesTDB) storage.getStoragePrefixes()).getNodeTupleTable();
  }

  private static Set<Tuple<Node>> prefixesOf(DatasetGraphTDB storage) {
    return Iter.toSet(prefixTable(storage).find(Node.ANY, Node.ANY, Node.ANY));
  }

  StoredTree order(String name) {
    return Objects.requireNonNull(orders.get(name));
  }

  /** Returns one tree with all triples, and one with all quads. */
  List<StoredTree> statements() {
    List<StoredTree> trees = new ArrayList<>();
    tables(storage).forEach(table -> trees.add(order(table.getTupleTable().getIndex(0).getName())));
    return trees;
  }

  /** Gives a storage these prefixes and no others, in the thread's write transaction. */
  void copyPrefixesTo(DatasetGraphTDB target) {
    Set<Tuple<Node>> present = prefixesOf(target);
    for (Tuple<Node> row : present) {
      if (!prefixes.contains(row)) {
        prefixTable(target).deleteRow(row.get(0), row.get(1), row.get(2));
      }
    }
    for (Tuple<Node> row : prefixes) {
      if (!present.contains(row)) {
        prefixTable(target).addRow(row.get(0), row.get(1), row.get(2));
      }
    }
  }
}
