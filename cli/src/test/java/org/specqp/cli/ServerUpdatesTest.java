package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.Test;
import org.specqp.LimitExceededException;

class ServerUpdatesTest {
  private final DatasetGraph dataset = DatasetGraphFactory.create();

  @Test
  void aWhereThatWouldFillTheHeapIsRefusedBeforeItChangesAnything() {
    try (NoFetching unused = NoFetching.begin(new ServerUpdates(0, 20_000))) {
      update("INSERT { <urn:x:s> <urn:x:p> ?n } WHERE { VALUES ?n { 1 2 3 4 5 } }");

      assertThatThrownBy(() -> update("DELETE { ?s ?p ?a } WHERE { ?s ?p ?a, ?b, ?c }"))
          .isInstanceOf(LimitExceededException.class)
          .hasMessageContainingAll("more than 16 matches", "split it");
    }
    assertThat(dataset.getDefaultGraph().size()).isEqualTo(5);
  }

  private void update(String request) {
    UpdateExec.dataset(dataset).update(request).execute();
  }
}
