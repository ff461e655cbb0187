package org.specqp.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.Settings;
import org.specqp.dataset.RankedDataset;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.store.tdb.Snapshot;
import org.specqp.util.Budget;

/** The triples that carry scores are read lazily for as long as they all have one score. */
class BookkeepingListsTest {
  private static final int ANNOTATED = 70;

  private static DatasetGraph open(Backend backend, String subjectScore, String more) {
    String data =
        IntStream.range(0, ANNOTATED)
            .mapToObj(n -> ":s%d :p %d.50 ~ :r%d {| sq:score %d |} . ".formatted(n, n, n, n % 2))
            .collect(Collectors.joining());
    return backend.open(
        data + more + " :g { " + data + " } :h { " + data + more + " }",
        "",
        Settings.defaults().withDefaultScore(3).withSubjectScore(subjectScore));
  }

  private static Snapshot snapshot(DatasetGraph dataset) {
    RankedDataset ranked = RankedDataset.find(dataset);
    return new Snapshot(
        TDBInternal.requireStorage(ranked.getBase()),
        ranked.database(),
        ranked.scoreSettings(),
        null,
        Budget.unlimited());
  }

  @Test
  void listsComeInSmallBlocksWithEachTripleOnce() {
    DatasetGraph dataset = open(Backend.BUILT_INDEX, Settings.NONE, "");
    dataset.executeRead(
        () -> {
          Snapshot snapshot = snapshot(dataset);
          Terms terms = snapshot.terms();
          for (Store store :
              List.of(
                  snapshot.graph(Quad.defaultGraphIRI),
                  snapshot.graph(Syntax.iri("h")),
                  snapshot.union())) {
            Relation scores = store.relation(terms.id(Scoring.SCORE));
            long one = terms.id(Syntax.integer(1));
            long reifier = terms.id(Syntax.iri("r1"));
            assertThat(scores.first(Terms.ANY, Terms.ANY).size()).isLessThan(ANNOTATED / 4);
            assertThat(subjects(scores, Terms.ANY, Terms.ANY))
                .doesNotHaveDuplicates()
                .hasSize(ANNOTATED);
            assertThat(subjects(scores, Terms.ANY, one))
                .doesNotHaveDuplicates()
                .hasSize(ANNOTATED / 2);
            assertThat(subjects(scores, reifier, Terms.ANY)).containsExactly(reifier);
            assertThat(scores.score(reifier, one)).isEqualTo(3);
            assertThat(scores.score(terms.id(Syntax.iri("r2")), one)).isEqualTo(Scores.ABSENT);

            long subject = terms.id(Syntax.iri("s1"));
            long predicate = terms.id(Syntax.iri("p"));
            long object = store.relation(predicate).first(subject, Terms.ANY).object(0);
            assertThat(store.tripleTerms(subject, predicate, object))
                .containsExactly(
                    store
                        .relation(terms.id(RDF.Nodes.reifies))
                        .first(reifier, Terms.ANY)
                        .object(0));
          }
        });
  }

  private static List<Long> subjects(Relation relation, long subject, long object) {
    List<Long> subjects = new ArrayList<>();
    for (BlockCursor list = new BlockCursor(relation, relation.first(subject, object));
        list.next(); ) {
      subjects.add(list.subject());
    }
    return subjects;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      none ! :r1 :source :x . ! 3
      urn:specqp:inlinks ! :x :cites :s1 . ! 0
      urn:specqp:inlinks ! :x :cites :r1 . ! -1
      http://example.org/views ! :r1 :views 9 . ! -1
      none ! :r1 sq:score 1 {| sq:score 9 |} . ! -1
      none ! [] rdf:subject :r1 ; rdf:predicate sq:score ; rdf:object 1 ; sq:score 9 . ! -1
      """)
  void theIndexKnowsWhenOneOfThemMayScoreDifferently(
      String subjectScore, String more, double uniform) {
    for (Backend backend : List.of(Backend.BUILT_INDEX, Backend.UPDATED_INDEX)) {
      boolean later = backend == Backend.UPDATED_INDEX;
      DatasetGraph dataset = open(backend, subjectScore, later ? "" : more);
      if (later) {
        Datasets.add(dataset, Syntax.quads(more + " :h { " + more + " }"));
      }
      dataset.executeRead(
          () -> {
            Snapshot snapshot = snapshot(dataset);
            long score = snapshot.terms().id(Scoring.SCORE);
            assertThat(snapshot.graph(Quad.defaultGraphIRI).relation(score).uniformScore())
                .isEqualTo(uniform);
            assertThat(snapshot.union().relation(score).uniformScore()).isEqualTo(uniform);
            assertThat(snapshot.graph(Syntax.iri("g")).relation(score).uniformScore())
                .isNotNegative();
          });
      Datasets.assertIndexed(dataset);
    }
  }
}
