package org.specqp.store.tdb.build;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.apache.jena.dboe.base.block.BlockMgr;
import org.apache.jena.dboe.base.block.BlockMgrFactory;
import org.apache.jena.dboe.base.file.BufferChannel;
import org.apache.jena.dboe.base.file.BufferChannelFile;
import org.apache.jena.dboe.base.file.BufferChannelMem;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeFactory;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeParams;
import org.apache.jena.dboe.trans.bplustree.rewriter.BPlusTreeRewriter;
import org.jspecify.annotations.Nullable;
import org.specqp.store.RecordCursor;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.IndexTree;

/** Packs a new index into a B+tree, bottom up. */
public final class TreePacker {
  /** In-memory blocks are copied on every read, so they are kept small. */
  private static final int MEMORY_BLOCK_BYTES = 1024;

  private final Storage storage;
  private final ScoreSettings settings;
  private final Consumer<String> progress;

  /** An index and how it came about. */
  public record Built(IndexTree tree, BuildReport report) {}

  public TreePacker(Storage storage, ScoreSettings settings, Consumer<String> progress) {
    this.storage = storage;
    this.settings = settings;
    this.progress = progress;
  }

  public Built inMemory() {
    BufferChannel state = BufferChannelMem.create("scores");
    BlockMgr nodes = BlockMgrFactory.createMem("scores.idn", MEMORY_BLOCK_BYTES);
    BlockMgr records = BlockMgrFactory.createMem("scores.dat", MEMORY_BLOCK_BYTES);
    BuildReport report = pack(null, MEMORY_BLOCK_BYTES, state, nodes, records);
    BPlusTreeParams shape = shape(MEMORY_BLOCK_BYTES);
    return new Built(
        new IndexTree(BPlusTreeFactory.create(null, shape, state, nodes, records)), report);
  }

  public Built onDisk(IndexFiles files) throws IOException {
    List<BuildReport> report = new ArrayList<>(1);
    IndexTree tree = files.build(settings, directory -> report.add(into(directory)));
    return new Built(tree, report.get(0));
  }

  /** Writes with plain file calls, not a memory map, so that a full disk is an exception. */
  private BuildReport into(Path directory) {
    int blockBytes = IndexFiles.BLOCK_BYTES;
    BufferChannel state = BufferChannelFile.create(directory.resolve(IndexFiles.STATE).toString());
    BlockMgr nodes = plainFile(directory.resolve(IndexFiles.NODES));
    BlockMgr records = plainFile(directory.resolve(IndexFiles.RECORDS));
    try {
      return pack(directory, blockBytes, state, nodes, records);
    } finally {
      state.close();
      nodes.close();
      records.close();
    }
  }

  private static BlockMgr plainFile(Path file) {
    return BlockMgrFactory.createStdFileNoCache(file.toString(), IndexFiles.BLOCK_BYTES);
  }

  private BuildReport pack(
      @Nullable Path scratch,
      int blockBytes,
      BufferChannel state,
      BlockMgr nodes,
      BlockMgr records) {
    try (IndexBuilder builder = new IndexBuilder(storage, settings, scratch, progress);
        WithSummaries sorted =
            new WithSummaries(
                builder.newIndex(), storage.bulkTerms(), scratch, (tag, end) -> false)) {
      BPlusTreeRewriter.packIntoBPlusTree(
          new Records(sorted), shape(blockBytes), IndexTree.RECORDS, state, nodes, records);
      return builder.report();
    }
  }

  private static BPlusTreeParams shape(int blockBytes) {
    return new BPlusTreeParams(
        BPlusTreeParams.calcOrder(blockBytes, IndexTree.RECORDS), IndexTree.RECORDS);
  }

  private static final class Records implements Iterator<Record> {
    private final RecordCursor cursor;
    private boolean more;

    Records(RecordCursor cursor) {
      this.cursor = cursor;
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
      Record record = IndexTree.record((int) fields[0], fields[1], fields[2], fields[3]);
      more = cursor.next();
      return record;
    }
  }
}
