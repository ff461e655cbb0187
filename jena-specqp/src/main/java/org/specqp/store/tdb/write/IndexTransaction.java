package org.specqp.store.tdb.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.function.IOConsumer;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.TripleScorer;
import org.specqp.store.tdb.build.Draft;
import org.specqp.store.tdb.build.IndexPacker;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.InvalidScores;
import org.specqp.store.tdb.data.Reifiers;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.Delta;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.read.Generation;
import org.specqp.store.tdb.read.IndexView;
import org.specqp.store.tdb.read.ListCache;

/**
 * The index's side of one TDB2 transaction. Writes are noted as they come and applied in batches:
 * before a query reads them, before the commit, and whenever a batch is full.
 *
 * <p>A transaction with more changes than the heap has room for builds a new base at its commit.
 *
 * <p>If anything goes wrong with the index, the transaction gives the index up and goes on: the
 * data always comes first, and the index can be rebuilt from it.
 */
public final class IndexTransaction {
  private static final int BATCH = 50_000;
  private static final int MOST_SUSPECTS = 100_000;
  private static final long PRIVATE_CACHE_BYTES = 16L << 20;

  private final ScoreIndex index;
  private final Storage storage;
  private final Transaction transaction;
  private final ScoreSettings settings;
  private final long dataVersion;
  private @Nullable Generation generation;

  /** The index as this transaction began. */
  private Generation.@Nullable Revision revision;

  /** What it keeps from being deleted, since a query may read on after a promotion or a failure. */
  private final List<Generation> held = new ArrayList<>(1);

  private final Map<Long, GraphChanges> batch = new HashMap<>();
  private final BitSet writtenGraphs = new BitSet(0);
  private final List<Suspect> suspects = new ArrayList<>();
  private int batched;
  private boolean wrote;
  private @Nullable IndexWriter writer;
  private boolean outgrown;

  /** From the preparation of its commit on. */
  private @Nullable Prepared prepared;

  private @Nullable Draft rebuilt;
  private Commit.@Nullable Stamp stamp;
  private boolean hasTurn;

  private record Prepared(Generation generation, Commit commit, Delta delta, Commit.Stamp stamp) {}

  /** An invalid value that refuses the commit if it is still there by then. */
  private record Suspect(long graph, IdTriple statement) {}

  IndexTransaction(ScoreIndex index, Transaction transaction) {
    Generation current = index.current();
    while (current != null && !current.hold()) {
      current = index.current();
    }
    this.index = index;
    this.storage = index.storage();
    this.transaction = transaction;
    this.settings = current == null ? index.settings() : current.settings();
    this.dataVersion = index.dataVersion();
    this.generation = current;
    if (current != null) {
      held.add(current);
      revision = current.revision();
    }
  }

  /** Returns the transaction as it goes on from the latest commit. */
  IndexTransaction promoted() {
    IndexTransaction promoted = new IndexTransaction(index, transaction);
    promoted.held.addAll(held);
    return promoted;
  }

  Transaction transaction() {
    return transaction;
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
    if (revision != null && revision.stamp().roots() != storage.roots()) {
      giveUp(ScoreIndex.UNSEEN_WRITE);
    }
  }

  /** Returns the index with this transaction's writes in it, or null if there is none. */
  public @Nullable IndexView view() {
    if (!wrote) {
      checkRoots();
    }
    flush();
    if (generation == null || revision == null || outgrown) {
      return null;
    }
    Delta delta = writer == null ? revision.delta() : writer.records().delta();
    return new IndexView(
        storage,
        generation,
        new IndexRecords(generation.base(), delta),
        wrote ? new ListCache(PRIVATE_CACHE_BYTES) : generation.cache(),
        revision.version(),
        !wrote);
  }

  private void flush() {
    if (batched == 0) {
      return;
    }
    batch.forEach(
        (graph, changes) ->
            changes.findInvalid(storage, settings, statement -> suspect(graph, statement)));
    withIndex(this::apply);
    batch.clear();
    batched = 0;
  }

  private void apply(Generation base) {
    try {
      for (GraphChanges changes : outgrown ? List.<GraphChanges>of() : batch.values()) {
        changes.applyTo(writer(base), storage, settings);
      }
    } catch (IndexWriter.TooManyChangesException e) {
      outgrown = true;
      writer = null;
    }
  }

  private IndexWriter writer(Generation base) {
    if (writer == null) {
      Delta delta = Objects.requireNonNull(revision).delta();
      writer = new IndexWriter(storage, new IndexRecords(base.base(), delta));
    }
    return writer;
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

  /** Brings the index up to date, while the transaction can still read the data. */
  void finishWriting() {
    flush();
    if (wrote) {
      withIndex(
          base -> {
            stamp = storage.stamp();
            if (outgrown) {
              rebuilt = new Draft(index.files(), settings);
              new IndexPacker(storage, settings, progress -> {}).writeTo(rebuilt);
            }
          });
    }
  }

  /** Logs the changes ahead of the data's commit, so that no kill can come between the two. */
  void prepare() {
    if (wrote && generation != null) {
      index.folding().takeTurn();
      hasTurn = true;
      if (!outgrown) {
        withIndex(this::log);
      }
    }
  }

  private void log(Generation began) throws IOException {
    Generation current = index.current();
    if (current == null || stamp == null) {
      return;
    }
    Commit commit = writer(began).commit();
    IndexRecords records = writer(began).records();
    if (!current.equals(began)) {
      // A fold has ended meanwhile, with the same records divided differently.
      records = new IndexRecords(current.base(), current.revision().delta());
      commit.applyTo(records);
    }
    current.prepare(commit, stamp);
    prepared = new Prepared(current, commit, records.delta(), stamp);
  }

  /** Runs after the data's commit point. */
  void commit() {
    if (prepared != null) {
      prepared.generation.advance(prepared.commit, prepared.delta, prepared.stamp);
      index.folding().committed(prepared.generation, prepared.commit);
    } else if (rebuilt != null) {
      Draft draft = rebuilt;
      withIndex(began -> index.install(draft.publish()));
    }
    endWriting();
  }

  void endWriting() {
    prepared = null;
    if (rebuilt != null) {
      rebuilt.close();
      rebuilt = null;
    }
    if (hasTurn) {
      hasTurn = false;
      index.folding().endTurn();
    }
  }

  void end() {
    endWriting();
    generation = null;
    held.forEach(Generation::release);
    held.clear();
  }

  /** Leaves the index as last committed, which its stamp will show to be behind. */
  void giveUp(String reason) {
    if (generation != null) {
      index.discard(reason);
      generation = null;
    }
  }

  private void withIndex(IOConsumer<Generation> action) {
    if (generation != null) {
      try {
        action.accept(generation);
      } catch (IOException | RuntimeException | InternalError e) {
        giveUp("it could not be updated (" + e + ")");
      }
    }
  }
}
