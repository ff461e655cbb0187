package org.specqp.oracle;

import java.util.Collection;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.specqp.Settings;

/** The ways in which a dataset in memory can be served. */
public enum Backend {
  /** TDB2, indexed in bulk after it was loaded. */
  BUILT_INDEX,
  /** TDB2, indexed while empty, so that the index followed the load. */
  UPDATED_INDEX,
  /** Not TDB2. */
  SCAN;

  public DatasetGraph open(String trig, String rules, Settings settings) {
    return open(Syntax.quads(trig), rules, settings);
  }

  public DatasetGraph open(Collection<Quad> quads, String rules, Settings settings) {
    DatasetGraph base =
        this == SCAN ? DatasetGraphFactory.createTxnMem() : DatabaseMgr.createDatasetGraph();
    if (this != UPDATED_INDEX) {
      Datasets.add(base, quads);
    }
    DatasetGraph ranked = Datasets.wrap(base, rules, settings);
    Datasets.awaitIndex(ranked);
    if (this == UPDATED_INDEX) {
      Datasets.add(ranked, quads);
    }
    return ranked;
  }
}
