package org.specqp.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.LoadListener;
import org.specqp.input.Loader;
import org.specqp.store.RecordSorter;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.build.KnownTriples;
import org.specqp.store.tdb.build.TreePacker;
import org.specqp.store.tdb.data.Storage;

/**
 * Builds a database in an empty folder. The caller's thread parses, while another encodes; then the
 * ids are sorted and packed into TDB2's files; then Jena opens those, and the scores are indexed.
 */
final class BulkLoad {
  /** Jena maps its files, and so cannot report a full disk when it makes the empty ones. */
  private static final long BYTES_TO_OPEN = 1 << 20;

  private final Loader loader;
  private final ScoreSettings scores;
  private final LoadListener listener;
  private final Memory memory;

  /** How many terms are remembered at a time, and how many records a sorter holds. */
  record Memory(int terms, int runRecords) {
    static Memory ofHeap() {
      return new Memory(
          IdTable.capacity(Runtime.getRuntime().maxMemory() / 4), RecordSorter.defaultRunRecords());
    }
  }

  BulkLoad(Loader loader, ScoreSettings scores, LoadListener listener, Memory memory) {
    this.loader = loader;
    this.scores = scores;
    this.listener = listener;
    this.memory = memory;
  }

  DatabaseLoad.Outcome into(Path folder) throws IOException {
    Path storage = Files.createDirectory(folder.resolve(Staging.STORAGE));
    PrefixMap prefixes = PrefixMapFactory.create();
    try (Ids ids = new Ids(storage, memory.runRecords());
        Encoder encoder = new Encoder(storage.resolve(DatabaseLoad.NODES), ids, memory.terms())) {
      Loader.Reading reading = read(encoder, prefixes);
      listener.step("Sorting");
      new TablePacker(ids, storage, memory.runRecords()).pack(encoder::sync, listener);
      long statements = ids.triples().size() + ids.quads().size();
      try (TripleTermFile known = new TripleTermFile(ids.parts(), storage)) {
        ids.close();
        return finish(
            folder,
            reading,
            prefixes,
            encoder.sawQuotedSubjects() ? KnownTriples.NONE : known,
            statements);
      }
    }
  }

  private Loader.Reading read(Encoder encoder, PrefixMap prefixes) {
    try (Workers worker = new Workers(1)) {
      Batches batches = new Batches(worker, encoder, prefixes);
      Loader.Reading reading = loader.read(batches, scores, listener);
      batches.send();
      worker.start(encoder::finish);
      worker.await(0, () -> {});
      return reading;
    }
  }

  private DatabaseLoad.Outcome finish(
      Path folder, Loader.Reading reading, PrefixMap prefixes, KnownTriples known, long stored)
      throws IOException {
    if (Files.getFileStore(folder).getUsableSpace() < BYTES_TO_OPEN) {
      throw new IOException("No space left on device");
    }
    DatasetGraph data = new DatabaseFolder(folder).connect();
    try {
      long statements =
          data.calculateWrite(
              () -> {
                data.prefixes().putAll(prefixes);
                return reading.finish(data);
              });
      listener.step("Indexing");
      DatasetGraphTDB storage = TDBInternal.requireStorage(data);
      TreePacker packer =
          new TreePacker(new Storage(storage), scores, listener, known, (double) stored);
      return new DatabaseLoad.Outcome(
          statements, IndexSummary.of(packer.writeFiles(), scores, data));
    } finally {
      TDBInternal.expel(data, true);
    }
  }

  /** Hands statements to the encoder's thread, which may fall only so far behind. */
  private static final class Batches implements Loader.Target {
    private static final int BATCH_CHARACTERS = 1 << 17;
    private static final int STATEMENT_CHARACTERS = 64;
    private static final int MOST_WAITING = 16;

    private final Workers worker;
    private final Encoder encoder;
    private final PrefixMap prefixes;
    private List<Quad> batch = new ArrayList<>();
    private long characters;

    Batches(Workers worker, Encoder encoder, PrefixMap prefixes) {
      this.worker = worker;
      this.encoder = encoder;
      this.prefixes = prefixes;
    }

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

    void send() {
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
  }
}
