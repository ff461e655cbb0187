package org.specqp.store.tdb;

import org.apache.jena.graph.Node;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.write.IndexTransaction;
import org.specqp.store.tdb.write.ScoreIndex;

/** What the thread's transaction has written, and what has been committed since it began. */
public final class Changes {
  private final ScoreIndex index;
  private final IndexTransaction transaction;

  /** A committed state of one storage. */
  public record Version(Object storage, long commits) {}

  private Changes(ScoreIndex index, IndexTransaction transaction) {
    this.index = index;
    this.transaction = transaction;
  }

  /** Returns null if the transaction began before the index could join the storage. */
  public static @Nullable Changes of(IndexedDatabase database, DatasetGraphTDB storage) {
    ScoreIndex index = database.indexOf(storage);
    IndexTransaction transaction = index == null ? null : index.transaction();
    return index == null || transaction == null ? null : new Changes(index, transaction);
  }

  /** Returns the state in which the transaction began. */
  public Version version() {
    return new Version(index, transaction.dataVersion());
  }

  /** Tells whether a named graph was certainly the same in that state as in this one. */
  public boolean isSameAs(Version other, Node graph) {
    long id = id(graph);
    return other.storage().equals(index)
        && TdbTerms.isStored(id)
        && index.unchangedSince(id) <= Math.min(other.commits(), transaction.dataVersion());
  }

  public boolean mayHaveWrittenTo(Node graph) {
    return transaction.writtenGraphs().get(ScoreIndex.graphStripe(id(graph)));
  }

  private long id(Node graph) {
    return index.storage().terms(null).id(graph);
  }

  /** Describes an invalid score that the transaction brings, if there is one. */
  public @Nullable String invalidScore() {
    return transaction.invalidScore();
  }
}
