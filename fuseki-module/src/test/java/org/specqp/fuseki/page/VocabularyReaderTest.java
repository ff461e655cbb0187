package org.specqp.fuseki.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class VocabularyReaderTest {
  private static final int MANY = 2000;
  private static final DatasetGraph DATA = DatabaseMgr.createDatasetGraph();

  private int reads;

  @BeforeAll
  static void load() {
    DATA.executeWrite(
        () -> {
          for (int i = 0; i < MANY; i++) {
            Node reifier = NodeFactory.createBlankNode();
            Node graph = Quad.defaultGraphIRI;
            DATA.add(graph, iri("s" + i), iri("large"), iri("o" + i));
            DATA.add(graph, reifier, RDF.Nodes.subject, iri("s" + i));
            DATA.add(graph, reifier, iri("confidence"), NodeFactory.createLiteralString("high"));
          }
          DATA.add(iri("g"), iri("s"), iri("small"), iri("last"));
        });
  }

  private static Node iri(String name) {
    return NodeFactory.createURI("http://example.org/" + name);
  }

  private Vocabulary read(int mostTerms) {
    DatasetGraph counted =
        new DatasetGraphWrapper(DATA) {
          @Override
          public Iterator<Quad> find(Node graph, Node subject, Node predicate, Node object) {
            return Iter.iter(super.find(graph, subject, predicate, object))
                .operate(quad -> reads++);
          }
        };
    return DATA.calculateRead(
        () -> {
          List<Node> predicates = new Storage(counted).predicates();
          try (VocabularyReader reader = new VocabularyReader(counted, predicates, mostTerms)) {
            assertThat(reader.read(Duration.ofHours(1))).isFalse();
            return reader.vocabulary();
          }
        });
  }

  @Test
  void theTriplesThatCarryScoresAreNotReadThrough() {
    Vocabulary vocabulary = read(Integer.MAX_VALUE);

    assertThat(vocabulary.whole()).isTrue();
    assertThat(vocabulary.entities()).hasSize(2 * MANY + 2);
    assertThat(reads).isBetween(MANY, MANY + 1100);
  }

  @Test
  void tooMuchDataIsCutShortInItsLargePredicates() {
    Vocabulary vocabulary = read(1000);

    assertThat(vocabulary.whole()).isFalse();
    assertThat(vocabulary.entities()).extracting(vocabulary::node).contains(iri("last"));
    assertThat(reads).isLessThan(1500);
  }
}
