package org.specqp.benchmarks.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.jena.graph.Triple;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.FeatureField;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Question;

/** Stars in Lucene: a document for each node, and a feature for each of its edges. */
final class Lucene implements Engine {
  private static final String FEATURES = "features";
  private static final String ID = "id";

  private final Facts facts;
  private final Directory directory;
  private final DirectoryReader reader;
  private final IndexSearcher searcher;

  Lucene(Path folder, Facts facts) throws IOException {
    this.facts = facts;
    directory = FSDirectory.open(folder);
    reader = DirectoryReader.open(directory);
    searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
  }

  /** Indexes, in one segment, every edge with a predicate and direction that a star may need. */
  static void build(Path folder, Facts facts, List<Question> questions) throws IOException {
    Set<String> scans = new TreeSet<>();
    for (Question question : questions) {
      if (isStar(facts, question)) {
        question.patterns().stream()
            .flatMap(pattern -> facts.alternatives(pattern).stream())
            .forEach(alternative -> scans.add(edges(facts, alternative.pattern())));
      }
    }
    IndexWriterConfig config = new IndexWriterConfig().setRAMBufferSizeMB(256);
    try (Directory directory = FSDirectory.open(folder);
        IndexWriter writer = new IndexWriter(directory, config.setUseCompoundFile(false))) {
      if (!scans.isEmpty()) {
        Documents documents = new Documents(writer);
        facts.select(
            String.join(" UNION ALL ", scans) + " ORDER BY 1",
            row ->
                documents.add(
                    row.getInt(1),
                    feature(row.getBoolean(2), row.getInt(3), row.getInt(4)),
                    row.getDouble(5)));
        documents.flush();
      }
      writer.forceMerge(1);
    }
  }

  private static String edges(Facts facts, Triple ray) {
    String columns = ray.getSubject().isVariable() ? "s, true, p, o" : "o, false, p, s";
    return "SELECT "
        + columns
        + ", score FROM by_subject WHERE p = "
        + facts.id(ray.getPredicate());
  }

  private static String feature(boolean outgoing, int predicate, int other) {
    return predicate + (outgoing ? ">" : "<") + other;
  }

  private static boolean isStar(Facts facts, Question question) {
    return question.variables().size() == 1
        && question.patterns().stream()
            .flatMap(pattern -> facts.alternatives(pattern).stream())
            .allMatch(Alternative::isRay);
  }

  @Override
  public List<Execution> forms(Question question, int k) {
    if (!isStar(facts, question)) {
      return List.of();
    }
    int dropped = question.closeness().maxDropped();
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    for (Triple pattern : question.patterns()) {
      List<Query> any =
          facts.alternatives(pattern).stream()
              .map(each -> query(each, question.closeness().scoreShare()))
              .toList();
      all.add(
          new DisjunctionMaxQuery(any, 0),
          dropped > 0 ? BooleanClause.Occur.SHOULD : BooleanClause.Occur.MUST);
    }
    all.setMinimumNumberShouldMatch(
        dropped > 0 ? Math.max(1, question.patterns().size() - dropped) : 0);
    // Counting no more than k hits lets Lucene prune, which on short lists can cost more than it
    // saves.
    return List.of(execution(all.build(), k, k), execution(all.build(), k, Integer.MAX_VALUE));
  }

  private Execution execution(Query query, int k, int hitsToCount) {
    return limit -> {
      try {
        ScoreDoc[] hits =
            searcher.search(query, new TopScoreDocCollectorManager(k, hitsToCount)).scoreDocs;
        return () -> decode(hits);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private Query query(Alternative alternative, double share) {
    Triple ray = alternative.pattern();
    boolean outgoing = ray.getSubject().isVariable();
    int other = facts.id(outgoing ? ray.getObject() : ray.getSubject());
    String feature = feature(outgoing, facts.id(ray.getPredicate()), other);
    Query scored =
        new BoostQuery(
            FeatureField.newLinearQuery(FEATURES, feature, 1),
            (float) (share * alternative.factor()));
    if (share == 1) {
      return scored;
    }
    Query level =
        new BoostQuery(
            new ConstantScoreQuery(new TermQuery(new Term(FEATURES, feature))),
            (float) ((1 - share) * alternative.weight()));
    return new BooleanQuery.Builder()
        .add(level, BooleanClause.Occur.MUST)
        .add(scored, BooleanClause.Occur.MUST)
        .build();
  }

  private List<Answer> decode(ScoreDoc[] hits) {
    List<Facts.Row> rows = new ArrayList<>();
    try {
      for (ScoreDoc hit : hits) {
        NumericDocValues ids = MultiDocValues.getNumericValues(reader, ID);
        ids.advance(hit.doc);
        rows.add(new Facts.Row(List.of((int) ids.longValue()), hit.score));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return facts.decode(rows);
  }

  /** A feature keeps 9 significant bits. */
  @Override
  public double rounding() {
    return 1.0 / 256;
  }

  @Override
  public void close() throws IOException {
    reader.close();
    directory.close();
  }

  /** Gathers edges, which come sorted by node, into documents. */
  private static final class Documents {
    private final IndexWriter writer;
    private final Document document = new Document();
    private int node = Facts.UNKNOWN;

    Documents(IndexWriter writer) {
      this.writer = writer;
    }

    void add(int edgeNode, String feature, double score) {
      if (edgeNode != node) {
        flush();
        node = edgeNode;
        document.add(new NumericDocValuesField(ID, node));
      }
      // A feature cannot be 0.
      document.add(new FeatureField(FEATURES, feature, Math.max((float) score, 1e-20f)));
    }

    void flush() {
      try {
        if (node != Facts.UNKNOWN) {
          writer.addDocument(document);
        }
        document.clear();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
