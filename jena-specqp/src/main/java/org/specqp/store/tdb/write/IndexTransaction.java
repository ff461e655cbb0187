package org.specqp.store.tdb.write;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.TripleScorer;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.InvalidScores;
import org.specqp.store.tdb.data.Reifiers;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.IndexTree;
import org.specqp.store.tdb.read.BlockCache;
import org.specqp.store.tdb.read.Generation;
import org.specqp.store.tdb.read.IndexView;

/**
 * The index's side of one TDB2 transaction. Writes are noted as they come and applied in batches:
 * before a query reads them, before the commit, and whenever a batch is full.
 *
 * <p>If anything goes wrong with the index, the transaction gives the index up and goes on: the
 * data always comes first, and the index can be rebuilt from it.
 */
public final class IndexTransaction {
  private static final int BATCH = 50_000;
  private static final int MOST_SUSPECTS = 100_000;
  private static final long PRIVATE_CACHE_BYTES = 16L << 20;

  /** A batch stops short of this much free space, since a mapped file cannot report a full disk. */
  private static final long RESERVE_BYTES = 1L << 20;

  private static final long BYTES_PER_WRITE = 512;

  private final ScoreIndex index;
  private final Storage storage;
  private final Transaction transaction;
  private final ScoreSettings settings;
  private final long dataVersion;
  private @Nullable Generation generation;
  private long indexVersion;

  /** The data that the index described when this transaction began. */
  private long describedRoots;

  private final Map<Long, GraphChanges> batch = new HashMap<>();
  private final BitSet writtenGraphs = new BitSet(0);
  private final List<Suspect> suspects = new ArrayList<>();
  private int batched;
  private boolean wrote;
  private @Nullable IndexWriter writer;

  /** An invalid value that refuses the commit if it is still there by then. */
  private record Suspect(long graph, IdTriple statement) {}

  IndexTransaction(ScoreIndex index, Transaction transaction, @Nullable Generation current) {
    this.index = index;
    this.storage = index.storage();
    this.transaction = transaction;
    this.settings = current == null ? index.settings() : current.settings();
    this.dataVersion = index.dataVersion();
    if (current != null && current.hold()) {
      generation = current;
      indexVersion = current.version();
      describedRoots = current.roots();
      current.tree().component().begin(transaction);
    }
  }

  Transaction transaction() {
    return transaction;
  }

  @Nullable Generation generation() {
    return generation;
  }

  /** Counts the commits that this transaction's snapshot includes. */
  public long dataVersion() {
    return dataVersion;
  }

  public BitSet writtenGraphs() {
    return writtenGraphs;
  }

  /** Must be called while TDB2's own indexes agree with each other. */
  void beforeWrite(long graph, IdTriple triple, boolean added) {
    if (!wrote) {
      checkRoots();
      wrote = true;
    }
    if (batched == BATCH) {
      flush();
    }
    batch.computeIfAbsent(graph, GraphChanges::new).note(triple, added);
    writtenGraphs.set(ScoreIndex.graphStripe(graph));
    batched++;
  }

  private void checkRoots() {
    if (generation != null && describedRoots != storage.roots()) {
      giveUp(ScoreIndex.UNSEEN_WRITE);
    }
  }

  /** Returns the index with this transaction's writes in it, or null if there is none. */
  public @Nullable IndexView view() {
    if (!wrote) {
      checkRoots();
    }
    flush();
    Generation current = generation;
    if (current == null) {
      return null;
    }
    BlockCache cache = wrote ? new BlockCache(PRIVATE_CACHE_BYTES) : current.cache();
    return new IndexView(storage, current, cache, indexVersion, !wrote);
  }

  private void flush() {
    if (batched == 0) {
      return;
    }
    batch.forEach(
        (graph, changes) ->
            changes.findInvalid(storage, settings, statement -> suspect(graph, statement)));
    if (generation != null && index.usableBytes() < RESERVE_BYTES + BYTES_PER_WRITE * batched) {
      giveUp("the disk is nearly full");
    }
    withIndex(
        tree -> {
          IndexWriter target = writer == null ? new IndexWriter(storage, tree) : writer;
          writer = target;
          batch.values().forEach(changes -> changes.applyTo(target, storage, settings));
          target.updateStatistics();
        });
    batch.clear();
    batched = 0;
  }

  private void suspect(long graph, IdTriple statement) {
    if (suspects.size() < MOST_SUSPECTS) {
      suspects.add(new Suspect(graph, statement));
    }
  }

  /** Describes an invalid score that this transaction brings, if there is one. */
  public @Nullable String invalidScore() {
    flush();
    for (Suspect suspect : suspects) {
      TdbTriples graph =
          new TdbTriples(TdbTriples.Source.unrestricted(storage, settings, null), suspect.graph());
      IdTriple statement = suspect.statement();
      if (graph.contains(statement.subject(), statement.predicate(), statement.object())) {
        String problem =
            InvalidScores.describe(
                statement, graph.terms(), new TripleScorer(graph, settings), new Reifiers(graph));
        if (problem != null) {
          return problem;
        }
      }
    }
    return null;
  }

  /** Brings the index up to date and stamps it, while the transaction can still read the data. */
  void finishWriting() {
    flush();
    if (wrote) {
      withIndex(tree -> tree.stamp(storage.roots(), storage.checksum()));
    }
  }

  void prepare() {
    if (wrote) {
      withIndex(tree -> tree.component().commitPrepare(transaction));
    }
  }

  /** Runs after the data's commit point, so the index on disk is never ahead of the data. */
  void commit(long newRoots) {
    if (wrote) {
      withIndex(tree -> tree.component().commit(transaction));
      if (generation != null) {
        generation.advance(writer == null ? new BitSet() : writer.changedStripes(), newRoots);
      }
    }
  }

  void abort() {
    if (wrote) {
      withIndex(tree -> tree.component().abort(transaction));
    }
  }

  void end() {
    Generation held = generation;
    generation = null;
    if (held != null) {
      held.tree().component().commitEnd(transaction);
      held.release();
    }
  }

  /** Leaves the index as last committed, which its stamp will show to be behind. */
  void giveUp(String reason) {
    if (generation != null) {
      index.discard(generation, reason);
      end();
    }
  }

  private void withIndex(Consumer<IndexTree> action) {
    if (generation != null) {
      try {
        action.accept(generation.tree());
      } catch (RuntimeException | InternalError e) {
        giveUp("it could not be updated (" + e + ")");
      }
    }
  }
}
