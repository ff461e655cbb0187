package org.specqp.benchmarks.words;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndex;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.query.text.TextQueryFuncs;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;

/** One Lucene index of some texts, with Lucene's defaults, asked directly and through jena-text. */
public final class TextRivals implements AutoCloseable {
  private static final String SUBJECT = "uri";
  private static final String TEXT = "text";

  private final Directory directory;
  private final TextIndex index;
  private final DirectoryReader reader;
  private final IndexSearcher searcher;

  public TextRivals(Path folder, Node predicate, List<Triple> texts) throws IOException {
    EntityDefinition fields = new EntityDefinition(SUBJECT, TEXT, predicate);
    directory = FSDirectory.open(folder);
    index = TextDatasetFactory.createLuceneIndex(directory, new TextIndexConfig(fields));
    for (Triple text : texts) {
      index.addEntity(
          TextQueryFuncs.entityFromQuad(fields, Quad.create(Quad.defaultGraphIRI, text)));
    }
    index.commit();
    reader = DirectoryReader.open(directory);
    searcher = new IndexSearcher(reader);
  }

  /** Returns a dataset in which {@code text:query} searches these texts. */
  public DatasetGraph jenaText(DatasetGraph data) {
    return TextDatasetFactory.create(data, index);
  }

  /** Returns the best subjects by BM25 for any of some words, which are in lower case. */
  public List<Map.Entry<Node, Double>> search(String words, boolean fuzzy, int most) {
    BooleanQuery.Builder query = new BooleanQuery.Builder();
    for (String word : words.split(" ", -1)) {
      Term term = new Term(TEXT, word);
      query.add(fuzzy ? new FuzzyQuery(term) : new TermQuery(term), BooleanClause.Occur.SHOULD);
    }
    try {
      List<Map.Entry<Node, Double>> hits = new ArrayList<>();
      StoredFields stored = searcher.storedFields();
      for (ScoreDoc hit : searcher.search(query.build(), most).scoreDocs) {
        Node subject = NodeFactory.createURI(stored.document(hit.doc).get(SUBJECT));
        hits.add(Map.entry(subject, (double) hit.score));
      }
      return hits;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    index.close();
    IOUtils.close(reader, directory);
  }
}
