package org.specqp.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.update;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.oracle.Queries;

/** A reader that fails, as at a timeout, while a writer adds text. */
class TextReadersTest {
  static DatasetGraph searched(DatasetGraph base) {
    return TextDatasetFactory.createLucene(
        base,
        new ByteBuffersDirectory(),
        new TextIndexConfig(new EntityDefinition("uri", "label", RDFS.Nodes.label)));
  }

  @Test
  void stockJenaLosesTheWritersText() {
    assertThat(foundAfterAReaderFails(searched(DatabaseMgr.createDatasetGraph())))
        .containsExactly("bo");
  }

  @ParameterizedTest
  @EnumSource(names = {"TEXT_INSIDE", "TEXT_OUTSIDE"})
  void aRankedDatasetKeepsIt(DeletesTest.Stack stack) {
    assertThat(foundAfterAReaderFails(stack.on(DatabaseMgr.createDatasetGraph())))
        .containsExactly("ada", "bo");
  }

  private static List<String> foundAfterAReaderFails(DatasetGraph dataset) {
    Runnable timeout =
        () -> {
          throw new QueryCancelledException();
        };
    dataset.executeWrite(
        () -> {
          update(dataset, "INSERT DATA { :ada rdfs:label 'blue' }");
          assertThatThrownBy(CompletableFuture.runAsync(() -> dataset.executeRead(timeout))::join)
              .hasCauseInstanceOf(QueryCancelledException.class);
          update(dataset, "INSERT DATA { :bo rdfs:label 'blue' }");
        });
    return Queries.lines(
        dataset, "SELECT ?x { ?x <http://jena.apache.org/text#query> 'blue' } ORDER BY ?x");
  }
}
