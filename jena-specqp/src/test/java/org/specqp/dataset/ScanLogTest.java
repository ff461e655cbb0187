package org.specqp.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.rdfs.RDFSFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.sys.SystemTDB;
import org.junit.jupiter.api.Test;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.host.RankingStatus;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Logs;
import org.specqp.oracle.Queries;

class ScanLogTest {
  private static final String SCANS = ScanLog.class.getName();

  private static DatasetGraph open(Backend backend) {
    return backend.open(":ada :plays :piano .", "", Settings.defaults());
  }

  private static List<String> logOfTwoQueries(DatasetGraph dataset, Context context) {
    return Logs.of(
        SCANS,
        () -> {
          for (int time = 0; time < 2; time++) {
            assertThat(Queries.lines(dataset, Queries.top("?x :plays :piano", 1), context))
                .containsExactly("ada 1");
          }
        });
  }

  @Test
  void anIndexedDatasetSaysNothing() {
    DatasetGraph dataset = open(Backend.BUILT_INDEX);
    assertThat(RankingStatus.of(dataset).indexState()).isEqualTo("ready");
    assertThat(Logs.of(SCANS, RankingStatus.of(dataset)::warnIfScanning)).isEmpty();
    assertThat(logOfTwoQueries(dataset, new Context())).isEmpty();
  }

  @Test
  void aViewAroundAnIndexIsNamedOnceAndNotReportedAsReady() {
    DatasetGraph view =
        RDFSFactory.datasetRDFS(open(Backend.BUILT_INDEX), GraphFactory.createDefaultGraph());
    assertThat(RankingStatus.of(view).indexState()).isEqualTo("none");
    assertThat(Logs.of(SCANS, RankingStatus.of(view)::warnIfScanning))
        .singleElement()
        .asString()
        .contains("WARN", "DatasetGraphRDFS", "without that view");
    assertThat(logOfTwoQueries(view, new Context())).isEmpty();
  }

  @Test
  void otherDatasetsAreSteeredToTdb2() {
    assertThat(logOfTwoQueries(open(Backend.SCAN), new Context()))
        .singleElement()
        .asString()
        .contains("DatabaseMgr.createDatasetGraph()", "--mem--");
  }

  @Test
  void aTupleFilterIsNamed() {
    Predicate<Tuple<NodeId>> filter = tuple -> true;
    assertThat(
            logOfTwoQueries(
                open(Backend.BUILT_INDEX), new Context().set(SystemTDB.symTupleFilter, filter)))
        .singleElement()
        .asString()
        .contains("tuple filter");
  }

  @Test
  void aDatasetThatLostItsIndexToOtherSettingsIsTold() {
    DatasetGraph first = open(Backend.BUILT_INDEX);
    SpecQP.wrap(first, Settings.defaults().withDefaultScore(2));
    assertThat(logOfTwoQueries(first, new Context()))
        .singleElement()
        .asString()
        .contains("other score settings");
  }
}
