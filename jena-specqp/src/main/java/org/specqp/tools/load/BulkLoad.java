package org.specqp.tools.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.params.StoreParamsCodec;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.LoadListener;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.build.IndexPacker;
import org.specqp.store.tdb.build.KnownTriples;
import org.specqp.store.tdb.data.Storage;
import org.specqp.util.RecordSorter;
import org.specqp.util.Workers;

/**
 * Builds a database in an empty folder, from statements, from another storage's data, or from both.
 * The caller's thread parses, while another encodes; then the ids are sorted and packed into TDB2's
 * files; then Jena opens those, and the scores are indexed.
 */
final class BulkLoad implements Loader.Target, AutoCloseable {
  /** Jena maps its files, and so cannot report a full disk when it makes the empty ones. */
  private static final long BYTES_TO_OPEN = 1 << 20;

  private static final int BATCH_CHARACTERS = 1 << 17;
  private static final int STATEMENT_CHARACTERS = 64;
  private static final int MOST_WAITING = 16;

  private final Path folder;
  private final Path storage;
  private final StoreParams layout;
  private final @Nullable LiveData base;
  private final LoadListener listener;
  private final Memory memory;
  private final PrefixMap prefixes = PrefixMapFactory.create();
  private final Workers worker = new Workers(1);
  private final Ids ids;
  private final Encoder encoder;
  private ScoreSettings scores;
  private List<Quad> batch = new ArrayList<>();
  private long characters;

  /**
   * How many terms are remembered at a time, how many records a sorter holds, and how many
   * statements an {@link Addition} keeps for a transaction even if the database is small.
   */
  record Memory(int terms, int runRecords, int statements) {
    /** So many are added sooner than a storage is set up, and leave a few MB of garbage. */
    private static final int FEW_STATEMENTS = 1_000;

    static Memory ofHeap() {
      return new Memory(
          IdTable.capacity(Runtime.getRuntime().maxMemory() / 4),
          RecordSorter.defaultRunRecords(),
          FEW_STATEMENTS);
    }
  }

  BulkLoad(
      Path folder,
      StoreParams layout,
      @Nullable StoredData start,
      ScoreSettings scores,
      LoadListener listener,
      Memory memory)
      throws IOException {
    this.folder = folder;
    this.storage = Files.createDirectory(folder.resolve(Staging.STORAGE));
    this.layout = layout;
    this.scores = scores;
    this.listener = listener;
    this.memory = memory;
    if (!layout.equals(StoreParams.getDftStoreParams())) {
      StoreParamsCodec.write(Location.create(folder), layout);
    }
    Path nodes = storage.resolve(Encoder.fileName(layout));
    if (start != null) {
      listener.step("Copying the terms in use");
      DatabaseFolder.copySettings(LiveData.folder(start.storage()), storage);
    }
    this.base = start == null ? null : new LiveData(start, nodes, folder, memory.runRecords());
    this.ids = new Ids(storage, memory.runRecords());
    try {
      this.encoder = new Encoder(nodes, ids, memory.terms());
    } catch (IOException e) {
      ids.close();
      throw e;
    }
  }

  /** Starts with the last commit of a storage, which must stay open. */
  static BulkLoad onto(
      DatasetGraphTDB data, Path folder, ScoreSettings scores, LoadListener listener, Memory memory)
      throws IOException {
    return new BulkLoad(
        folder, data.getStoreParams(), StoredData.latest(data), scores, listener, memory);
  }

  /** Builds a database with the last commit of a storage and nothing else. */
  static LiveData copy(
      DatasetGraphTDB data, Path folder, ScoreSettings scores, LoadListener listener)
      throws IOException {
    try (BulkLoad load = onto(data, folder, scores, listener, Memory.ofHeap())) {
      load.finish(loaded -> 0);
      return Objects.requireNonNull(load.base);
    }
  }

  /** Hands statements to the encoder's thread, which may fall only so far behind. */
  @Override
  public void add(Quad quad) {
    batch.add(quad);
    Node object = quad.getObject();
    characters +=
        STATEMENT_CHARACTERS + (object.isLiteral() ? object.getLiteralLexicalForm().length() : 0);
    if (characters >= BATCH_CHARACTERS) {
      send();
    }
  }

  private void send() {
    List<Quad> full = batch;
    worker.start(
        () -> {
          for (Quad quad : full) {
            encoder.add(quad);
          }
        });
    worker.await(characters > MOST_WAITING * BATCH_CHARACTERS ? 0 : MOST_WAITING, () -> {});
    batch = new ArrayList<>(full.size());
    characters = 0;
  }

  @Override
  public PrefixMap prefixes() {
    return prefixes;
  }

  @Override
  public boolean isTdb2() {
    return true;
  }

  /** Changes what the index is to be built for, which may depend on what was read. */
  void scoreBy(ScoreSettings chosen) {
    scores = chosen;
  }

  /**
   * Packs and indexes the database, and leaves it closed.
   *
   * @param checks may refuse the data, and returns the number of statements read
   */
  DatabaseLoad.Outcome finish(ToLongFunction<DatasetGraph> checks) throws IOException {
    send();
    worker.start(encoder::finish);
    worker.await(0, () -> {});
    long added = ids.triples().size() + ids.quads().size();
    listener.step(added == 0 && base != null ? "Packing" : "Sorting");
    long statements =
        new TablePacker(ids, base, layout, storage, memory.runRecords())
            .pack(encoder::sync, listener);
    try (TripleTermFile known = new TripleTermFile(ids.parts(), storage)) {
      ids.close();
      if (Files.getFileStore(folder).getUsableSpace() < BYTES_TO_OPEN) {
        throw new IOException("No space left on device");
      }
      DatasetGraph data = new DatabaseFolder(folder).connect();
      try {
        long read = data.calculateWrite(() -> complete(data, checks));
        listener.step("Indexing");
        Storage packed = new Storage(TDBInternal.requireStorage(data));
        IndexPacker packer =
            new IndexPacker(packed, scores, listener, triples(known, packed), (double) statements);
        IndexSummary summary = IndexSummary.of(packer.writeFiles(), scores, data);
        if (base != null) {
          DatabaseWords.build(base.commit().storage(), packed.dataset(), listener);
        }
        return new DatabaseLoad.Outcome(read, summary);
      } finally {
        TDBInternal.expel(data, true);
      }
    }
  }

  private long complete(DatasetGraph data, ToLongFunction<DatasetGraph> checks) {
    if (base != null) {
      base.commit().copyPrefixesTo(TDBInternal.requireStorage(data));
    }
    data.prefixes().putAll(prefixes);
    return checks.applyAsLong(data);
  }

  /** The encoder has noted the triples of its own terms, and copied ones are read back. */
  private KnownTriples triples(KnownTriples encoded, Storage packed) {
    KnownTriples added = encoder.sawQuotedSubjects() ? KnownTriples.NONE : encoded;
    if (base == null) {
      return added;
    }
    long end = base.ids().end();
    KnownTriples copied = KnownTriples.readBack(packed);
    return (reifier, term) -> (term < end ? copied : added).tripleOf(reifier, term);
  }

  @Override
  public void close() throws IOException {
    try (ids;
        encoder) {
      worker.close();
    }
  }
}
