package org.specqp.dataset;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says why a dataset's ranked queries scan and what to do about it, once for each reason. */
public final class ScanLog {
  private static final Logger LOG = LoggerFactory.getLogger(ScanLog.class);
  private static final String MESSAGE =
      "Ranked queries scan the data, which is much slower than the score index: {}";
  private static final ScanLog OF_UNWRAPPED = new ScanLog();

  private final Set<String> said = ConcurrentHashMap.newKeySet();

  ScanLog() {}

  /** Datasets that were never wrapped share one. */
  public static ScanLog of(@Nullable RankedDataset dataset) {
    return dataset == null ? OF_UNWRAPPED : dataset.scans();
  }

  public void warn(String reason) {
    if (said.add(reason)) {
      LOG.warn(MESSAGE, reason);
    }
  }

  /** Explains a scan of the last layer that {@link DatasetViews} reaches, which is not TDB2. */
  public void explain(DatasetGraph base) {
    if (base instanceof DatasetGraphWrapperView) {
      warn(
          "they see it through a "
              + base.getClass().getSimpleName()
              + ", which may add or hide any triple. Query the ranked dataset without that view; store any inferred triples in it, or let rules stand in for them.");
    } else if (said.add(base.getClass().getName())) {
      LOG.info(
          MESSAGE,
          "only a TDB2 dataset has one, and this is a "
              + base.getClass().getSimpleName()
              + ". Unless the data is small, load it into TDB2 and query that dataset itself. In memory, that is DatabaseMgr.createDatasetGraph() or tdb2:location \"--mem--\".");
    }
  }
}
