package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.specqp.oracle.Backend;

/** The annotations that a ranked query asks for are cached, and are still those of its snapshot. */
class RawScoresTest {
  private static final String PATTERN = "?x :plays :piano {| sq:score ?raw |}";
  private static final String DATA =
      """
      :ada :plays :piano ~ :r {| sq:score 10 |} .
      :g { :ada :plays :piano . :r rdf:reifies <<( :ada :plays :piano )>> ; sq:score 3 }
      """;

  private final DatasetGraph dataset = Backend.BUILT_INDEX.open(DATA, "", Settings.defaults());

  private List<String> raw(String from) {
    return lines(
        dataset, "SELECT ?raw " + from + " { " + PATTERN + " } ORDER BY DESC(sq:score()) ?raw");
  }

  @Test
  void eachGraphHasItsOwn() {
    assertThat(raw("")).containsExactly("10");
    assertThat(raw("FROM :g")).containsExactly("3");
  }

  @Test
  void aLowerValueShowsThoughNoScoreChanges() {
    assertThat(raw("")).containsExactly("10");
    dataset.begin(TxnType.WRITE);
    update(dataset, "INSERT DATA { :r sq:score 1 }");
    assertThat(raw("")).containsExactly("1", "10");
    dataset.abort();
    assertThat(raw("")).containsExactly("10");

    dataset.begin(TxnType.READ);
    CompletableFuture.runAsync(
            () -> {
              update(dataset, "INSERT DATA { :r sq:score 2 }");
              assertThat(raw("")).containsExactly("2", "10");
            })
        .join();
    assertThat(raw("")).containsExactly("10");
    dataset.end();
    assertThat(raw("")).containsExactly("2", "10");
  }
}
