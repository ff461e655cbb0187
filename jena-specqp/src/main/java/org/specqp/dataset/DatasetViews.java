package org.specqp.dataset;

import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFilteredView;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.DynamicDatasets.DynamicDatasetGraph;
import org.jspecify.annotations.Nullable;

/** Looks through the wrappers and views whose effect on the data is known. */
public final class DatasetViews {
  private DatasetViews() {}

  /**
   * Returns what a layer stands on, or null if it is the data or a view that may change any triple.
   *
   * @param hidesWholeGraphs whether that is all that a filtered view does
   */
  public static @Nullable DatasetGraph below(DatasetGraph layer, boolean hidesWholeGraphs) {
    if (layer instanceof DynamicDatasetGraph dynamic) {
      return dynamic.getOriginal();
    } else if (layer instanceof DatasetGraphWrapper wrapper) {
      boolean understood =
          !(layer instanceof DatasetGraphWrapperView)
              || (layer instanceof DatasetGraphFilteredView && hidesWholeGraphs);
      return understood ? wrapper.getWrapped() : null;
    }
    RankedGraph graph = RankedGraph.defaultOf(layer);
    return graph == null || layer.listGraphNodes().hasNext() ? null : graph.owner();
  }

  /** Returns the last layer that can be reached. */
  public static DatasetGraph base(DatasetGraph dataset) {
    DatasetGraph next = below(dataset, false);
    return next == null ? dataset : base(next);
  }
}
