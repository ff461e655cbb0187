package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.lines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Syntax;

/** Runs the queries of docs/queries.md, as they stand there, on that page's data. */
class RecipesTest {
  private static String page;
  private static DatasetGraph dataset;

  @BeforeAll
  static void readThePage() throws IOException {
    page = Files.readString(Path.of(System.getProperty("specqp.root"), "docs", "queries.md"));
    List<String> dataAndRule = List.of(block("# data").split("# rule"));
    dataset =
        TextDatasetFactory.createLucene(
            Datasets.wrap(
                DatabaseMgr.createDatasetGraph(), dataAndRule.get(1), Settings.defaults()),
            new ByteBuffersDirectory(),
            new TextIndexConfig(new EntityDefinition("uri", "label", RDFS.Nodes.label)));
    Datasets.add(
        dataset,
        Syntax.quads(dataAndRule.get(0) + ":ada rdfs:label 'Blue' . :cy rdfs:label 'Blue' ."));
  }

  private static String block(String start) {
    return Pattern.compile("(?s)```\\w+\\R(" + Pattern.quote(start) + ".*?)```")
        .matcher(page)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  @Test
  void theFirstQuery() {
    assertThat(lines(dataset, block("PREFIX"))).containsExactly("bo 1.64", "cy 1.3", "ada 1.25");
  }

  @Test
  void topEntities() {
    assertThat(lines(dataset, block("# Top"))).containsExactly("bo 1.64", "cy 1.3", "ada 1.25");
  }

  @Test
  void moreLikeThis() {
    assertThat(lines(dataset, block("# More like"))).containsExactly("bo 2", "ada 1.25");
  }

  @Test
  void aTextSearchAddsToTheScore() {
    String query = "PREFIX text: <http://jena.apache.org/text#>\n" + block("# A jena-text");
    // Lucene gives both labels ln(1.2) / 2.2.
    assertThat(lines(dataset, query))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("ada 1.0828"),
            row -> assertThat(row).startsWith("cy 0.8828"));
  }

  @Test
  void paging() {
    assertThat(lines(dataset, block("# The second page"))).containsExactly("ada Blue");
  }
}
