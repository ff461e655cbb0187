package org.specqp.store.tdb.write;

import java.util.Collection;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.apache.jena.tdb2.store.tupletable.TupleTable;

/**
 * Stands in for TDB2's primary index, over the same tree, and reports what is written to it. Every
 * API ends here, wrapped or not, so no write in this process goes unseen.
 */
final class WriteHook extends TupleIndexRecord {
  private final ScoreIndex listener;

  private WriteHook(TupleIndexRecord primary, ScoreIndex listener) {
    super(
        primary.getTupleLength(),
        primary.getMapping(),
        primary.getName(),
        primary.getRangeIndex().getRecordFactory(),
        primary.getRangeIndex());
    this.listener = listener;
  }

  static void install(TupleTable table, ScoreIndex listener) {
    table.setTupleIndex(0, new WriteHook((TupleIndexRecord) table.getIndex(0), listener));
  }

  @Override
  protected void performAdd(Tuple<NodeId> tuple) {
    listener.beforeWrite(tuple, true);
    super.performAdd(tuple);
  }

  @Override
  protected void performDelete(Tuple<NodeId> tuple) {
    listener.beforeWrite(tuple, false);
    super.performDelete(tuple);
  }

  // These three change one of TDB2's indexes at a time, which only bulk loaders do.

  @Override
  public void addAll(Collection<Tuple<NodeId>> tuples) {
    listener.lostTrack();
    super.addAll(tuples);
  }

  @Override
  public void deleteAll(Collection<Tuple<NodeId>> tuples) {
    listener.lostTrack();
    super.deleteAll(tuples);
  }

  @Override
  public void clear() {
    listener.lostTrack();
    super.clear();
  }
}
