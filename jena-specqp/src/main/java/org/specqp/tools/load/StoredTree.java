package org.specqp.tools.load;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.base.buffer.RecordBuffer;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.Index;
import org.apache.jena.dboe.trans.bplustree.BPTreeNode;
import org.apache.jena.dboe.trans.bplustree.BPlusTree;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.jspecify.annotations.Nullable;
import org.specqp.util.RecordCursor;

/**
 * One of TDB2's B+trees, as one commit left it. Commits copy the blocks that they change and never
 * reuse one, so any thread can read it for as long as the storage is open, and two versions differ
 * only in the leaves that they do not share.
 */
record StoredTree(BPlusTree tree, int root) {
  /** Takes the version that the thread's transaction sees. */
  private static StoredTree of(Index index) {
    BPlusTree tree = (BPlusTree) index;
    return new StoredTree(tree, tree.getRootId());
  }

  static StoredTree of(TupleIndex index) {
    return of(((TupleIndexRecord) index).getRangeIndex());
  }

  /** Returns the tree that leads from a term's hash to its id. */
  static StoredTree ofTerms(NodeTupleTable table) {
    return of(terms(table).getIndex());
  }

  static NodeTableTRDF terms(NodeTupleTable table) {
    return (NodeTableTRDF) table.getNodeTable().baseNodeTable();
  }

  /** Returns the number of blocks in the files, which all versions together take. */
  long allBlocks() {
    return tree.getNodeManager().allocLimit() + tree.getRecordsMgr().allocLimit();
  }

  /** Returns the number of blocks that this version uses. */
  long liveBlocks() {
    List<BPTreeNode> branches = branches();
    return branches.size()
        + branches.stream()
            .filter(BPTreeNode::isLeaf)
            .mapToLong(branch -> branch.getPtrBuffer().size())
            .sum();
  }

  /** Returns the inner nodes, level by level. Jena calls those of the last level leaves. */
  private List<BPTreeNode> branches() {
    List<BPTreeNode> branches = new ArrayList<>(List.of(tree.getNodeManager().getRead(root)));
    for (int i = 0; i < branches.size() && !branches.get(i).isLeaf(); i++) {
      children(branches.get(i)).forEach(id -> branches.add(tree.getNodeManager().getRead(id)));
    }
    return branches;
  }

  private static IntStream children(BPTreeNode branch) {
    return IntStream.range(0, branch.getPtrBuffer().size()).map(branch.getPtrBuffer()::get);
  }

  private IntStream leaves() {
    return branches().stream().filter(BPTreeNode::isLeaf).flatMapToInt(StoredTree::children);
  }

  /** Returns the records in order: the fields of the key, then the value, then zeros. */
  RecordCursor records() {
    return new Leaves(leaves());
  }

  /** Returns, in order, at least the records that another version of this tree lacks. */
  RecordCursor recordsNotSharedWith(StoredTree other) {
    BitSet shared = new BitSet();
    other.leaves().forEach(shared::set);
    return new Leaves(leaves().filter(leaf -> !shared.get(leaf)));
  }

  private final class Leaves implements RecordCursor {
    private final PrimitiveIterator.OfInt leaves;
    private final long[] fields = new long[4];
    private @Nullable RecordBuffer leaf;
    private int at;

    Leaves(IntStream leaves) {
      this.leaves = leaves.iterator();
    }

    @Override
    public boolean next() {
      while (leaf == null || at == leaf.size()) {
        if (!leaves.hasNext()) {
          return false;
        }
        leaf =
            tree.getRecordsMgr()
                .getRecordBufferPageMgr()
                .getRead(leaves.nextInt())
                .getRecordBuffer();
        at = 0;
      }
      Record record = leaf.get(at++);
      int keyFields = record.getKey().length / Long.BYTES;
      for (int i = 0; i < keyFields; i++) {
        fields[i] = Bytes.getLong(record.getKey(), i * Long.BYTES);
      }
      if (record.hasSeparateValue()) {
        fields[keyFields] = Bytes.getLong(record.getValue());
      }
      return true;
    }

    @Override
    public long[] record() {
      return fields;
    }
  }
}
