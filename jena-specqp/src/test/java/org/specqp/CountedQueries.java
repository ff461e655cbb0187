package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;

import java.util.List;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.BeforeAll;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;

/** A graph on which one clause more should cost about what the bare query does, in counted work. */
abstract class CountedQueries {
  static final int SUBJECTS = 4000;

  /** The subjects are scored by their number, so the rare ones, which come first, rank last. */
  static final String STAR = "?x :tag :red, :round BIND(sq:score() AS ?s)";

  /** Each of the best subjects has hundreds of answers. */
  static final String PATH = "?x :in ?hub . ?hub :to ?y BIND(sq:score() AS ?s)";

  static DatasetGraph dataset;

  @BeforeAll
  static void load() {
    StringBuilder data =
        new StringBuilder(":leaf :under :twig . :twig :under :root . :twig :name 'Twig' .\n");
    for (int n = 1; n <= SUBJECTS; n++) {
      data.append(
          ":s%d :tag :red, :round ; :popularity %d ; :in :hub%d .\n".formatted(n, n, n % 2));
      data.append(
          n <= 3
              ? ":s%d :tag :rare ; :kind :leaf ; :by :twig ; rdfs:label 'blue' ; :on '2020-01-0%1$d'^^xsd:date .\n"
                  .formatted(n)
              : "");
      data.append(n <= 400 ? ":hub%d :to :t%d .\n".formatted(n % 2, n) : "");
    }
    DatasetGraph ranked =
        SpecQP.wrap(
            DatabaseMgr.createDatasetGraph(),
            Settings.defaults().withSubjectScore(Syntax.NS + "popularity"));
    dataset =
        TextDatasetFactory.createLucene(
            ranked,
            new ByteBuffersDirectory(),
            new TextIndexConfig(new EntityDefinition("uri", "label", RDFS.Nodes.label)));
    Datasets.add(dataset, Syntax.quads(data.toString()));
  }

  static String text(String query) {
    return query.replace("@", STAR).replace("$", PATH);
  }

  static long work(Explanation run) {
    return run.reads() + run.probes() + run.answerObjects();
  }

  static void assertCheap(String query, String first, int rows, String note) {
    List<String> found = lines(dataset, text(query));
    Explanation run = explain(dataset, text(query));
    assertThat(found).hasSize(rows);
    assertThat(found.stream().findFirst().orElse("")).isEqualTo(first);
    assertThat(work(run)).isLessThan(600);
    assertThat(run.toString()).contains(note);
  }
}
