package org.specqp.tools.load;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.base.block.BlockMgr;
import org.apache.jena.dboe.base.block.BlockMgrFactory;
import org.apache.jena.dboe.base.file.BufferChannel;
import org.apache.jena.dboe.base.file.BufferChannelFile;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.base.record.RecordFactory;
import org.apache.jena.dboe.sys.Names;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeParams;
import org.apache.jena.dboe.trans.bplustree.rewriter.BPlusTreeRewriter;
import org.specqp.util.RecordCursor;

/** Packs sorted records into the three files of a B+tree, which TDB2 can then open as its own. */
public final class TreeFiles {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private TreeFiles() {}

  /**
   * Writes with plain file calls, not a memory map, so that a full disk is an exception.
   *
   * @param sorted records without repeats, whose fields fill the key and then the value. A key that
   *     is no multiple of 8 bytes starts with a field of 4.
   */
  public static void write(
      Path directory, String name, int blockBytes, RecordFactory layout, RecordCursor sorted) {
    String stem = directory.resolve(name) + ".";
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      BufferChannel state = BufferChannelFile.create(stem + Names.extBptState);
      closers.push(state::close);
      BlockMgr nodes = BlockMgrFactory.createStdFileNoCache(stem + Names.extBptTree, blockBytes);
      closers.push(nodes::close);
      BlockMgr leaves =
          BlockMgrFactory.createStdFileNoCache(stem + Names.extBptRecords, blockBytes);
      closers.push(leaves::close);
      pack(sorted, blockBytes, layout, state, nodes, leaves);
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  private static void pack(
      RecordCursor sorted,
      int blockBytes,
      RecordFactory layout,
      BufferChannel state,
      BlockMgr nodes,
      BlockMgr leaves) {
    BPlusTreeRewriter.packIntoBPlusTree(
        new Records(sorted, layout), shape(blockBytes, layout), layout, state, nodes, leaves);
  }

  private static BPlusTreeParams shape(int blockBytes, RecordFactory layout) {
    return new BPlusTreeParams(BPlusTreeParams.calcOrder(blockBytes, layout), layout);
  }

  /** The packer copies each record into its block at once, so one object serves for all. */
  private static final class Records implements Iterator<Record> {
    private final RecordCursor cursor;
    private final Record record;
    private final byte[] key;
    private final byte[] value;
    private boolean more;

    Records(RecordCursor cursor, RecordFactory layout) {
      this.cursor = cursor;
      this.key = new byte[layout.keyLength()];
      this.value = new byte[layout.valueLength()];
      this.record = new Record(key, layout.hasValue() ? value : null);
      this.more = cursor.next();
    }

    @Override
    public boolean hasNext() {
      return more;
    }

    @Override
    public Record next() {
      if (!more) {
        throw new NoSuchElementException();
      }
      long[] fields = cursor.record();
      int field = 0;
      int at = key.length % Long.BYTES;
      if (at > 0) {
        Bytes.setInt((int) fields[field++], key, 0);
      }
      for (; at < key.length; at += Long.BYTES) {
        LONGS.set(key, at, fields[field++]);
      }
      if (value.length > 0) {
        LONGS.set(value, 0, fields[field]);
      }
      more = cursor.next();
      return record;
    }
  }
}
