package org.specqp.host;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.dataset.DatasetViews;
import org.specqp.dataset.RankedDataset;
import org.specqp.dataset.ScanLog;
import org.specqp.store.tdb.IndexState;

/** What a server may know of a ranked dataset. It follows the dataset as that changes. */
public final class RankingStatus {
  /** Every value of {@link #indexState}. */
  public static final List<String> INDEX_STATES =
      Stream.of(IndexState.values()).map(RankingStatus::name).toList();

  private final DatasetGraph served;
  private final RankedDataset dataset;

  private RankingStatus(DatasetGraph served, RankedDataset dataset) {
    this.served = served;
    this.dataset = dataset;
  }

  /** Finds the ranked dataset behind any wrappers and views, if there is one. */
  public static @Nullable RankingStatus of(@Nullable DatasetGraph dataset) {
    RankedDataset ranked = RankedDataset.find(dataset);
    return dataset == null || ranked == null ? null : new RankingStatus(dataset, ranked);
  }

  public Settings settings() {
    return dataset.settings();
  }

  public int ruleCount() {
    return dataset.ruleCount();
  }

  /** In every state but "ready", ranked queries scan. It is "none" if a view hides the index. */
  public String indexState() {
    return name(
        DatasetViews.base(served) instanceof DatasetGraphTDB
            ? dataset.indexState()
            : IndexState.NONE);
  }

  /** Logs why, if no index can ever serve the dataset. Otherwise the first query to scan does. */
  public void warnIfScanning() {
    DatasetGraph base = DatasetViews.base(served);
    if (!(base instanceof DatasetGraphTDB)) {
      ScanLog.of(dataset).explain(base);
    }
  }

  private static String name(IndexState state) {
    return state.name().toLowerCase(Locale.ROOT);
  }

  public long queries() {
    return dataset.metrics().queries();
  }

  public long queryNanos() {
    return dataset.metrics().nanos();
  }

  public long reads() {
    return dataset.metrics().reads();
  }

  public long probes() {
    return dataset.metrics().probes();
  }
}
