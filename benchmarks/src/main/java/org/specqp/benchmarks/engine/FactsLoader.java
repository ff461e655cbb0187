package org.specqp.benchmarks.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Workload;

/** Turns a workload's data into DuckDB tables of integer ids, without TDB2 or the library. */
final class FactsLoader extends StreamRDFBase {
  private static final String STAGING =
      """
      CREATE TABLE asserted (s INTEGER, p INTEGER, o INTEGER);
      CREATE TABLE reified (r INTEGER, s INTEGER, p INTEGER, o INTEGER);
      CREATE TABLE numbers (s INTEGER, value DOUBLE);
      CREATE TABLE terms (id INTEGER, text VARCHAR);
      """;

  private static final String ANNOTATED =
      "(SELECT r.s, p, o, max(value) AS value FROM reified r JOIN numbers n ON n.s = r.r"
          + " GROUP BY ALL) USING (s, p, o)";
  private static final String BY_PROPERTY =
      "(SELECT s, max(value) AS value FROM numbers GROUP BY s) USING (s)";
  private static final String BY_INLINKS =
      "(SELECT o AS s, count(*) AS value FROM triples GROUP BY o) USING (s)";

  /** Holds millions of terms in a fraction of the heap that a map of strings would need. */
  private final BytesRefHash ids = new BytesRefHash();

  private final String scoreProperty;
  private final DuckDBAppender asserted;
  private final DuckDBAppender reified;
  private final DuckDBAppender numbers;

  private FactsLoader(DuckDBConnection connection, Workload workload) throws SQLException {
    scoreProperty = workload.subjectScore().orElse(SQ.SCORE);
    asserted = connection.createAppender("asserted");
    reified = connection.createAppender("reified");
    numbers = connection.createAppender("numbers");
  }

  static void load(Workload workload, Path file) throws SQLException {
    try (DuckDBConnection connection =
            DriverManager.getConnection("jdbc:duckdb:").unwrap(DuckDBConnection.class);
        Statement statement = connection.createStatement()) {
      statement.execute("SET temp_directory = " + Facts.quote(file + ".tmp"));
      statement.execute(STAGING);
      FactsLoader loader = new FactsLoader(connection, workload);
      RDFParser.source(workload.data().toString()).checking(false).parse(loader);
      loader.finishTables(connection);
      try (ResultSet annotations = statement.executeQuery("FROM reified LIMIT 1")) {
        if (annotations.next() && workload.subjectScore().isPresent()) {
          throw new BadInputException(
              workload.data() + ": the peers take annotations or a subjectScore; remove one");
        }
      }
      boolean inlinks = loader.scoreProperty.equals(SQ.INLINKS);
      String scores =
          inlinks ? BY_INLINKS : workload.subjectScore().isPresent() ? BY_PROPERTY : ANNOTATED;
      // Small row groups let DuckDB skip more of a sorted table.
      statement.execute(
          """
          ATTACH %s AS disk (ROW_GROUP_SIZE 16384);
          CREATE TABLE triples AS SELECT DISTINCT * FROM asserted;
          CREATE TABLE disk.by_object AS
            SELECT p, o, s, coalesce(value, %s)::DOUBLE AS score, value IS NOT NULL AS scored
            FROM triples LEFT JOIN %s ORDER BY p, o, s;
          CREATE TABLE disk.by_subject AS FROM disk.by_object ORDER BY p, s, o;
          CREATE TABLE disk.terms AS FROM terms;
          DETACH disk;
          """
              .formatted(Facts.quote(file.toString()), inlinks ? 0 : 1, scores));
    }
  }

  @Override
  public void triple(Triple triple) {
    Node object = triple.getObject();
    try {
      if (triple.getPredicate().equals(RDF.Nodes.reifies) && object.isTripleTerm()) {
        append(reified.beginRow().append(id(triple.getSubject())), object.getTriple());
        return;
      }
      if (triple.getPredicate().hasURI(scoreProperty)) {
        double value = Double.parseDouble(object.getLiteralLexicalForm());
        numbers.beginRow().append(id(triple.getSubject())).append(value).endRow();
      }
      if (!triple.getPredicate().hasURI(SQ.SCORE)) {
        append(asserted.beginRow(), triple);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void append(DuckDBAppender row, Triple triple) throws SQLException {
    row.append(id(triple.getSubject()))
        .append(id(triple.getPredicate()))
        .append(id(triple.getObject()))
        .endRow();
  }

  private int id(Node term) {
    int id = ids.add(new BytesRef(Answer.text(term).getBytes(UTF_8)));
    return id >= 0 ? id : -id - 1;
  }

  private void finishTables(DuckDBConnection connection) throws SQLException {
    asserted.close();
    reified.close();
    numbers.close();
    try (DuckDBAppender terms = connection.createAppender("terms")) {
      BytesRef text = new BytesRef();
      for (int id = 0; id < ids.size(); id++) {
        terms.beginRow().append(id).append(ids.get(id, text).utf8ToString()).endRow();
      }
    }
  }
}
