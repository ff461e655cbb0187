package org.specqp.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.dataset.RankedDataset;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.store.tdb.Snapshot;
import org.specqp.util.Budget;

class ValueOrderTest {
  private static final Node P = Syntax.iri("p0");
  private static final List<Node> GRAPHS =
      List.of(Quad.defaultGraphIRI, Syntax.iri("g1"), Syntax.iri("g2"));
  private static final List<Node> OBJECTS =
      Stream.of(
              "0",
              "-0.0e0",
              "1",
              "1.0",
              "1e0",
              "'1'^^xsd:int",
              "-7",
              "-2.5",
              "1e300",
              "-1e300",
              "'0.5'^^xsd:float",
              "4611686018427387904",
              "'1999'^^xsd:gYear",
              "1999",
              "'NaN'^^xsd:double",
              "'INF'^^xsd:double",
              "'x'^^xsd:integer",
              "'5'",
              "<urn:x>",
              "'1969-12-31'^^xsd:date",
              "'2020-01-01'^^xsd:date",
              "'2020-01-01T00:00:00Z'^^xsd:dateTime",
              "'2020-01-01T00:00:00.123456Z'^^xsd:dateTime")
          .map(NodeFactoryExtra::parseNode)
          .toList();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      textBlock =
          """
      -12, -12, NaN
      -0.0e0, 0, NaN
      '+07'^^xsd:unsignedByte, 7, NaN
      100000000000000000000, 1e20, NaN
      '-0044'^^xsd:gYear, -44, NaN
      '1999-05:00'^^xsd:gYear, 1999, NaN
      '1970-01-02'^^xsd:date, NaN, 86400
      '1970-01-01+01:00'^^xsd:date, NaN, -3600
      '1969-12-31T24:00:00'^^xsd:dateTime, NaN, 0
      '2000-03-01T00:00:01.5-00:30'^^xsd:dateTimeStamp, NaN, 951870601.5
      '12000-01-01'^^xsd:date, NaN, 316516204800
      '2001-02-29'^^xsd:date, NaN, NaN
      '300'^^xsd:byte, NaN, NaN
      'INF'^^xsd:float, NaN, NaN
      '5', NaN, NaN
      <urn:x>, NaN, NaN
      """)
  void placesTerms(String term, double number, double time) {
    Node node = NodeFactoryExtra.parseNode(term);
    assertThat(List.of(Axis.NUMBER.position(node), Axis.TIME.position(node)))
        .containsExactly(number, time);
  }

  @Test
  void walksFollowWritesRebuildsAndReopenings() {
    Random random = new Random(1);
    DatasetGraph dataset = SpecQP.wrap(Datasets.stock(folder), Settings.defaults());
    try {
      for (int step = 0; step < 24; step++) {
        if (step % 8 == 7) {
          Datasets.release(folder);
          dataset = SpecQP.wrap(Datasets.stock(folder), Settings.defaults());
        } else if (step == 12) {
          IndexedDatabase.rebuild(Datasets.stock(folder), Settings.defaults(), message -> {});
        }
        dataset.begin(TxnType.WRITE);
        for (int i = 0; i < 40; i++) {
          Quad quad =
              Quad.create(
                  pick(GRAPHS, random),
                  Syntax.iri("s" + random.nextInt(2)),
                  P,
                  pick(OBJECTS, random));
          if (random.nextInt(3) == 0) {
            dataset.add(quad);
          } else {
            dataset.delete(quad);
          }
        }
        assertWalks(dataset, random);
        dataset.commit();
        Datasets.assertIndexed(dataset);
      }
    } finally {
      Datasets.release(folder);
    }
  }

  private static Node pick(List<Node> nodes, Random random) {
    return nodes.get(random.nextInt(nodes.size()));
  }

  private static void assertWalks(DatasetGraph dataset, Random random) {
    for (IndexedDatabase database : Arrays.asList(RankedDataset.find(dataset).database(), null)) {
      Snapshot snapshot =
          new Snapshot(
              TDBInternal.requireStorage(RankedDataset.find(dataset).getBase()),
              database,
              ScoreSettings.DEFAULTS,
              null,
              Budget.unlimited());
      for (Node graph : List.of(pick(GRAPHS, random), Quad.unionGraph)) {
        Store store = Quad.isUnionGraph(graph) ? snapshot.union() : snapshot.graph(graph);
        assertThat(store.isIndexed()).isEqualTo(database != null);
        Set<Long> objects = new HashSet<>();
        Relation relation = store.relation(store.terms().id(P));
        for (BlockCursor all = new BlockCursor(relation, relation.first(Terms.ANY, Terms.ANY));
            all.next(); ) {
          objects.add(all.object());
        }
        for (double from :
            new double[] {
              Double.NEGATIVE_INFINITY, -0.0, 1, 1577836800, Double.POSITIVE_INFINITY
            }) {
          for (Axis axis : Axis.values()) {
            assertWalk(store, objects, axis, from, true);
            assertWalk(store, objects, axis, from, false);
          }
        }
      }
    }
  }

  private static void assertWalk(
      Store store, Set<Long> objects, Axis axis, double from, boolean upward) {
    Function<Long, Double> position = id -> axis.position(store.terms().node(id));
    List<Long> walked = new ArrayList<>();
    for (ValueCursor cursor = store.relation(store.terms().id(P)).values(axis, from, upward);
        cursor.next(); ) {
      assertThat(cursor.position()).isEqualTo(position.apply(cursor.id()));
      walked.add(cursor.id());
    }
    assertThat(walked)
        .containsExactlyInAnyOrderElementsOf(
            objects.stream()
                .filter(id -> upward ? position.apply(id) >= from : position.apply(id) < from)
                .toList())
        .isSortedAccordingTo(Comparator.comparing(id -> position.apply(id) * (upward ? 1 : -1)));
  }
}
