package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Syntax;

/** Rules that live in a graph of the dataset. */
class RulesGraphTest {
  private static final String QUERY = top("?x a :singer", 5);
  private static final String RULE =
      "INSERT DATA { GRAPH :rules { :r sq:from :singer ; sq:to :vocalist ; sq:weight 0.8 } }";

  private static DatasetGraph open(Backend backend) {
    Settings settings = Settings.defaults().withRulesGraph(Syntax.NS + "rules");
    return backend.open(":ada a :singer . :cy a :vocalist .", "", settings);
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void editsApplyOnCommitAndOlderReadersKeepTheirRules(Backend backend) {
    DatasetGraph dataset = open(backend);
    dataset.executeRead(
        () -> {
          CompletableFuture.runAsync(() -> update(dataset, RULE)).join();
          assertThat(CompletableFuture.supplyAsync(() -> lines(dataset, QUERY)).join())
              .containsExactly("ada 1", "cy 0.8");
          assertThat(lines(dataset, QUERY)).containsExactly("ada 1");
        });
    dataset.begin(TxnType.WRITE);
    update(dataset, "DROP GRAPH :rules");
    assertThat(lines(dataset, QUERY)).containsExactly("ada 1", "cy 0.8");
    dataset.abort();
    assertThat(lines(dataset, QUERY)).containsExactly("ada 1", "cy 0.8");
    update(dataset, "DROP GRAPH :rules");
    assertThat(lines(dataset, QUERY)).containsExactly("ada 1");
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void aCommitThatLeavesAnInvalidRuleIsRefused(Backend backend) {
    DatasetGraph dataset = open(backend);
    update(dataset, RULE);
    String unweigh = "DELETE WHERE { GRAPH :rules { :r sq:weight ?w } }";
    String weigh = unweigh + " ; INSERT DATA { GRAPH :rules { :r sq:weight %s } }";
    for (String write : List.of(unweigh, weigh.formatted("1.5"))) {
      assertThatThrownBy(() -> update(dataset, "INSERT DATA { :bo a :singer } ; " + write))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("weight");
      assertThat(lines(dataset, QUERY)).containsExactly("ada 1", "cy 0.8");
    }
    update(dataset, weigh.formatted("0.5"));
    assertThat(lines(dataset, QUERY)).containsExactly("ada 1", "cy 0.5");
  }
}
