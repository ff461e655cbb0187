package org.specqp.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.dataset.RankedDataset;

/** Opens, changes and releases the datasets under test. */
public final class Datasets {
  private Datasets() {}

  /** Wraps a dataset, with rules given as Turtle. */
  public static DatasetGraph wrap(DatasetGraph base, String rules, Settings settings) {
    if (rules.isEmpty()) {
      return SpecQP.wrap(base, settings);
    }
    try {
      Path file = Files.createTempFile("rules", ".ttl");
      try {
        Files.writeString(file, Syntax.PREFIXES + rules);
        return SpecQP.wrap(base, settings.withRules(file));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Connects as stock Jena does. */
  public static DatasetGraph stock(Path folder) {
    return DatabaseMgr.connectDatasetGraph(folder.toString());
  }

  /** Lets go of a database, so that the next connection reads it from disk. */
  public static void release(Path folder) {
    TDBInternal.expel(stock(folder));
  }

  public static void add(DatasetGraph dataset, Collection<Quad> quads) {
    Txn.executeWrite(dataset, () -> quads.forEach(dataset::add));
  }

  public static void update(DatasetGraph dataset, String update) {
    Txn.executeWrite(
        dataset, () -> UpdateExec.dataset(dataset).update(Syntax.PREFIXES + update).execute());
  }

  public static List<Quad> quads(DatasetGraph dataset) {
    return Queries.reading(dataset, () -> Iter.toList(dataset.find()));
  }

  public static void awaitIndex(DatasetGraph dataset) {
    RankedDataset.find(dataset).awaitIndex();
  }

  public static boolean indexServes(DatasetGraph dataset) {
    return Queries.explain(dataset, Queries.top("?s :p0 ?o", 1)).usedIndex();
  }

  /** The index serves queries now, and says what the data says. */
  public static void assertIndexed(DatasetGraph dataset) {
    assertThat(indexServes(dataset)).as("the index serves").isTrue();
    assertThat(SpecQP.check(DatasetFactory.wrap(dataset))).as("differences").isEmpty();
  }
}
