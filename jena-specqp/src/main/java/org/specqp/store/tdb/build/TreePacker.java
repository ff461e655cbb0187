package org.specqp.store.tdb.build;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.commons.io.FilenameUtils;
import org.apache.jena.dboe.base.block.BlockMgr;
import org.apache.jena.dboe.base.block.BlockMgrFactory;
import org.apache.jena.dboe.base.file.BufferChannel;
import org.apache.jena.dboe.base.file.BufferChannelMem;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeFactory;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeParams;
import org.apache.jena.query.TxnType;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.LoadListener;
import org.specqp.store.RecordCursor;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.IndexTree;

/** Packs a new index into a B+tree, bottom up. */
public final class TreePacker {
  /** In-memory blocks are copied on every read, so they are kept small. */
  private static final int MEMORY_BLOCK_BYTES = 1024;

  private static final int PROGRESS_STEP = 1 << 16;

  private final Storage storage;
  private final ScoreSettings settings;
  private final LoadListener listener;
  private final KnownTriples known;
  private final double statements;

  /** An index and how it came about. */
  public record Built(IndexTree tree, BuildReport report) {}

  /** Indexes any database, and says how far it is in lines that come ever more rarely. */
  public TreePacker(Storage storage, ScoreSettings settings, Consumer<String> progress) {
    this(storage, settings, new Lines(progress), KnownTriples.readBack(storage), Double.NaN);
  }

  /** Indexes a database that has just been loaded with so many statements. */
  public TreePacker(
      Storage storage,
      ScoreSettings settings,
      LoadListener listener,
      KnownTriples known,
      double statements) {
    this.storage = storage;
    this.settings = settings;
    this.listener = listener;
    this.known = known;
    this.statements = statements;
  }

  public Built inMemory() {
    BufferChannel state = BufferChannelMem.create("scores");
    BlockMgr nodes = BlockMgrFactory.createMem("scores.idn", MEMORY_BLOCK_BYTES);
    BlockMgr records = BlockMgrFactory.createMem("scores.dat", MEMORY_BLOCK_BYTES);
    BuildReport report =
        pack(
            null,
            sorted ->
                TreeFiles.pack(
                    sorted, MEMORY_BLOCK_BYTES, IndexTree.RECORDS, state, nodes, records));
    BPlusTreeParams shape = TreeFiles.shape(MEMORY_BLOCK_BYTES, IndexTree.RECORDS);
    return new Built(
        new IndexTree(BPlusTreeFactory.create(null, shape, state, nodes, records)), report);
  }

  public Built onDisk(IndexFiles files) throws IOException {
    List<BuildReport> report = new ArrayList<>(1);
    IndexTree tree = files.build(settings, directory -> report.add(into(directory)));
    return new Built(tree, report.get(0));
  }

  /** Writes the index of a database on disk that nobody else uses, and leaves it closed. */
  public BuildReport writeFiles() throws IOException {
    DatasetGraphTDB data = storage.dataset();
    data.begin(TxnType.READ);
    try {
      Built built = onDisk(Objects.requireNonNull(IndexFiles.of(data.getLocation())));
      built.tree().component().close();
      return built.report();
    } finally {
      data.end();
    }
  }

  private BuildReport into(Path directory) {
    String name = FilenameUtils.getBaseName(IndexFiles.RECORDS);
    return pack(
        directory,
        sorted ->
            TreeFiles.write(directory, name, IndexFiles.BLOCK_BYTES, IndexTree.RECORDS, sorted));
  }

  private BuildReport pack(@Nullable Path scratch, Consumer<RecordCursor> tree) {
    LongConsumer progress = done -> listener.progress("scoring", done, done / statements);
    try (IndexBuilder builder = new IndexBuilder(storage, settings, known, scratch, progress)) {
      RecordCursor records = new Watched(builder.newIndex(), builder);
      listener.step("  sorting and writing the index");
      try (WithSummaries sorted =
          new WithSummaries(records, storage.bulkTerms(), scratch, (tag, end) -> false)) {
        tree.accept(sorted);
      }
      return builder.report();
    }
  }

  private final class Watched implements RecordCursor {
    private final RecordCursor records;
    private final double size;
    private final long triples;
    private long count;

    Watched(RecordCursor records, IndexBuilder builder) {
      this.records = records;
      this.size = (double) builder.size();
      this.triples = builder.report().triples();
    }

    @Override
    public boolean next() {
      if (++count % PROGRESS_STEP == 0) {
        listener.progress("writing", (long) (count / size * triples), count / size);
      }
      return records.next();
    }

    @Override
    public long[] record() {
      return records.record();
    }
  }

  private static final class Lines implements LoadListener {
    private static final long MILLION = 1_000_000;

    private final Consumer<String> reader;
    private long due = 1;

    Lines(Consumer<String> reader) {
      this.reader = reader;
    }

    @Override
    public void step(String line) {
      due = Long.MAX_VALUE;
      reader.accept(line.strip());
    }

    @Override
    public void progress(String step, long statements, double share) {
      if (statements / MILLION >= due) {
        reader.accept("scored " + statements / MILLION + " million statements");
        due *= 2;
      }
    }
  }
}
