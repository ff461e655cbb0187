package org.specqp.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;

class LocalCopyTest {
  private static final List<String> OBJECTS =
      List.of(
          "1",
          "01",
          "'1'^^xsd:int",
          "1.5",
          "1.50",
          "1.0e0",
          "10e-1",
          "'x'",
          "'x'@en-GB",
          "true",
          "'1'^^xsd:boolean",
          "99999999999999999999999",
          "'9000000000000000000'^^xsd:long",
          "1.23456789012345678900",
          "'2020-01-01T00:00:00.10Z'^^xsd:dateTime",
          "'bad'^^xsd:integer",
          "<a:o>");

  @TempDir Path folder;

  private DatasetGraphWrapper open(String name) {
    return (DatasetGraphWrapper) SpecQP.wrap(tdb(name), Settings.defaults());
  }

  private DatasetGraph tdb(String name) {
    return DatabaseMgr.connectDatasetGraph(folder.resolve(name).toString());
  }

  private static Change change(Random random) {
    String object = OBJECTS.get(random.nextInt(OBJECTS.size()));
    Node term = SSE.parseNode(object);
    Node graph = random.nextInt(4) == 0 ? NodeFactory.createURI("a:g") : null;
    Node name = NodeFactory.createURI("a:s");
    return Change.of(
        random.nextInt(3) > 0,
        graph,
        Triple.create(
            name,
            name,
            random.nextBoolean() ? term : NodeFactory.createTripleTerm(name, name, term)));
  }

  @Test
  void changesHaveTheSameEffectWhetherOrNotTheDatabaseWasCompactedOrReopened() {
    Random random = new Random(1);
    LocalCopy steady = new LocalCopy(open("steady"));

    for (int round = 0; round < 4; round++) {
      LocalCopy restless = new LocalCopy(open("restless"));
      try (LocalCopy.Transaction one = steady.begin();
          LocalCopy.Transaction other = restless.begin()) {
        for (int i = 0; i < 150; i++) {
          Change change = change(random);
          assertThat(other.edits().apply(change))
              .as("%s", change)
              .isEqualTo(one.edits().apply(change));
          assertThat(other.edits().digest()).isEqualTo(one.edits().digest());
        }
        for (LocalCopy.Transaction each : List.of(one, other)) {
          each.commit(
              each.start()
                  .at("log/1", RecordId.at(round), round + 1)
                  .with(each.edits().digest(), ""));
        }
      }
      if (round % 2 == 0) {
        DatabaseMgr.compact(tdb("restless"), true);
      }
      TDBInternal.expel(tdb("restless"), true);
    }

    for (String name : List.of("steady", "restless")) {
      DatasetGraph data = tdb(name);
      assertThat(data.calculateRead(() -> Digest.of(data.find())))
          .isEqualTo(steady.committed().digest());
      TDBInternal.expel(data, true);
    }
  }

  /** Databases and logs hold these values, so they may never change. */
  @Test
  void theStoredFormatsAreThoseOfTheFirstVersion() {
    Position position = new Position("topic/id", RecordId.at(7), 9, -5, "ab-cd", "Data-0001/3/4");

    assertThat(Position.parse("urn:specqp:log:1,topic/id,7,9,-5,ab-cd,Data-0001/3/4"))
        .isEqualTo(position);
    assertThat(Position.parse(position.iri())).isEqualTo(position);
    assertThat(Position.parse("urn:specqp:log:2,topic/id,7,9,-5,ab-cd,Data-0001/3/4,2,-8"))
        .isEqualTo(position.at("topic/id", new RecordId(7, 2, -8), 9));
    assertThat(RecordId.of(7, new Entry.Commit(-1, -1, "ab-cd")).hash())
        .isEqualTo(-996040681328011855L);
    assertThatThrownBy(() -> Position.parse("urn:specqp:log:3,other"))
        .hasMessageContaining("newer");
    assertThat(Entry.Commit.parse("-1 ffffffffffffffff ab-cd"))
        .isEqualTo(new Entry.Commit(-1, -1, "ab-cd"));
    Iterator<Quad> quads =
        OBJECTS.stream()
            .map(object -> SSE.parseQuad("(<a:g> <a:s> <a:p> " + object + ")"))
            .iterator();
    assertThat(Digest.of(quads)).isEqualTo(-3278063416049385756L);
  }
}
