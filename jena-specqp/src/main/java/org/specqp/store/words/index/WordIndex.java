package org.specqp.store.words.index;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.Settings;
import org.specqp.SpecQPException;
import org.specqp.jena.NodeFileReader;
import org.specqp.store.words.TermText;
import org.specqp.util.Budget;

/**
 * The index of the words of one {@code Data-NNNN}, in its folder {@code words}. It holds terms and
 * no triples, and TDB2 never forgets a term. So it takes no part in writes: a reader first adds the
 * terms that were committed since the last one, by whatever program.
 */
public final class WordIndex {
  /** Lies beside the {@code Data-NNNN} of a database that keeps an index, and so outlasts them. */
  private static final String MARKER = "specqp-words.ttl";

  private static final String FOLDER = "words";

  /** New terms wait in memory up to this size. More would slow queries, and less cost commits. */
  private static final long TAIL_BYTES = 32 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(WordIndex.class);
  private static final Cache<DatasetGraphTDB, WordIndex> OPEN =
      Caffeine.newBuilder().weakKeys().build();

  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable State state;

  /** Whether a database in memory keeps an index. */
  private volatile boolean kept;

  private volatile boolean warned;

  /**
   * The texts of all terms below {@code end}, and what queries have learnt of them.
   *
   * @param tail the newest, which are not in the files yet
   */
  record State(
      TextSegments files,
      List<TermText> tail,
      long end,
      Cache<Object, byte[][]> verdicts,
      Cache<Set<Node>, IndexedTexts.KnownSplit> splits) {
    static State of(TextSegments files) {
      return new State(
          files,
          List.of(),
          files.end(),
          Caffeine.newBuilder()
              .maximumWeight(Runtime.getRuntime().maxMemory() / 16 / 1024)
              .<Object, byte[][]>weigher((key, pages) -> IndexedTexts.kilobytes(pages))
              .expireAfterAccess(1, TimeUnit.HOURS)
              .build(),
          Caffeine.newBuilder().weakKeys().build());
    }

    State with(TextSegments newFiles, List<TermText> newTail, long newEnd) {
      return new State(newFiles, newTail, newEnd, verdicts, splits);
    }
  }

  private WordIndex() {}

  private static WordIndex of(DatasetGraphTDB storage) {
    return OPEN.get(storage, key -> new WordIndex());
  }

  private static Path folder(DatasetGraphTDB storage) {
    return Path.of(storage.getLocation().getDirectoryPath()).toAbsolutePath().resolve(FOLDER);
  }

  private static Path marker(DatasetGraphTDB storage) {
    return folder(storage).resolve("../../" + MARKER).normalize();
  }

  /** Tells whether a TDB2 database keeps an index of words. */
  public static boolean isKept(DatasetGraph tdb) {
    DatasetGraphTDB storage = storage(tdb);
    return storage.getLocation().isMem() ? of(storage).kept : Files.exists(marker(storage));
  }

  /** Tells whether the database in a folder keeps an index of words. */
  public static boolean isKept(Path database) {
    return Files.exists(database.resolve(MARKER));
  }

  private static DatasetGraphTDB storage(DatasetGraph tdb) {
    return tdb instanceof DatasetGraphTDB storage ? storage : TDBInternal.requireStorage(tdb);
  }

  /**
   * Has a TDB2 database keep an index or not, if the settings say, and brings one that is kept up
   * to date. Inside a transaction, that is left to the next query.
   *
   * @param anew whether to discard what is there
   */
  public static void update(DatasetGraph tdb, Settings settings, boolean anew) {
    DatasetGraphTDB storage = storage(tdb);
    WordIndex index = of(storage);
    try {
      if (settings.words().isPresent()) {
        index.remember(storage, settings.words().get());
      }
      if (anew || !isKept(storage)) {
        index.discard(storage);
      }
    } catch (IOException e) {
      throw failure(storage, e);
    }
    if (isKept(storage) && !storage.isInTransaction()) {
      build(storage);
    }
  }

  /** Brings a storage's index up to date, whether or not it belongs to a database yet. */
  public static void build(DatasetGraphTDB storage) {
    try {
      storage.executeRead(
          () -> of(storage).catchUp(storage, new TermTable(storage), Budget.unlimited()));
    } catch (UncheckedIOException e) {
      throw failure(storage, e);
    }
  }

  private static SpecQPException failure(DatasetGraphTDB storage, Exception e) {
    return new SpecQPException(
        "%s: could not write the word index (%s). Check the free space and the permissions, and run 'specqp index'."
            .formatted(folder(storage), e.getMessage()),
        e);
  }

  private void remember(DatasetGraphTDB storage, boolean keep) throws IOException {
    if (storage.getLocation().isMem()) {
      kept = keep;
    } else if (!keep) {
      Files.deleteIfExists(marker(storage));
    } else if (!Files.exists(marker(storage))) {
      Files.writeString(
          marker(storage), "# While this file is here, the database keeps an index of words.\n");
    }
  }

  private void discard(DatasetGraphTDB storage) throws IOException {
    lock.lock();
    try {
      state = null;
      if (!storage.getLocation().isMem() && Files.exists(folder(storage))) {
        IOUtils.rm(folder(storage));
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Returns the index in the thread's transaction, or null if there is none that serves. A writer
   * gets none, since its own terms may yet be taken back.
   */
  public static @Nullable IndexedTexts view(DatasetGraphTDB storage, Budget budget) {
    Transaction transaction = storage.getTxnSystem().getThreadTransaction();
    if (transaction == null || !transaction.isReadTxn() || !isKept(storage)) {
      return null;
    }
    WordIndex index = of(storage);
    TermTable terms = new TermTable(storage);
    try {
      return new IndexedTexts(
          index.catchUp(storage, terms, budget), terms, transaction.getDataVersion(), budget);
    } catch (UncheckedIOException e) {
      if (!index.warned) {
        LOG.error("sq:words scans until the word index can be written: {}", e.getMessage());
      }
      index.warned = true;
      return null;
    }
  }

  private State catchUp(DatasetGraphTDB storage, TermTable terms, Budget budget) {
    State known = state;
    if (known != null && known.end() >= terms.end()) {
      return known;
    }
    while (!lock.tryLock()) {
      budget.tick();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    try {
      known = state;
      known = known == null ? State.of(TextSegments.open(directory(storage), terms)) : known;
      known = known.end() >= terms.end() ? known : extended(known, terms, budget);
      state = known;
    } catch (IOException e) {
      state = null;
      throw new UncheckedIOException(e);
    } finally {
      lock.unlock();
    }
    if (known.end() < terms.end()) {
      throw new QueryCancelledException();
    }
    return known;
  }

  private static Directory directory(DatasetGraphTDB storage) throws IOException {
    return storage.getLocation().isMem()
        ? new ByteBuffersDirectory()
        : new MappedDirectory(folder(storage));
  }

  private static State extended(State known, TermTable terms, Budget budget) throws IOException {
    if (known.files().reader() == null || terms.end() - known.files().end() > TAIL_BYTES) {
      TextSegments files = known.files().extended(terms, budget);
      return known.with(files, List.of(), files.end());
    }
    List<TermText> tail = new ArrayList<>(known.tail());
    NodeFileReader file = terms.reader();
    for (PrimitiveIterator.OfLong ids = terms.idsFrom(known.end(), budget); ids.hasNext(); ) {
      long id = ids.nextLong();
      tail.add(TermText.of(id, file.read(id)));
    }
    tail.removeIf(text -> text.words().isEmpty());
    return known.with(known.files(), tail, terms.end());
  }
}
