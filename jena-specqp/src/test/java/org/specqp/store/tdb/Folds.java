package org.specqp.store.tdb;

import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.dataset.RankedDataset;
import org.specqp.store.tdb.write.ScoreIndex;

/** Folds an index at once, as it does by itself only after many changes. */
public final class Folds {
  private Folds() {}

  public static void fold(DatasetGraph dataset) {
    RankedDataset ranked = RankedDataset.find(dataset);
    ScoreIndex index = ranked.database().indexOf(TDBInternal.requireStorage(ranked.getBase()));
    if (index != null) {
      index.fold();
    }
  }
}
