package org.specqp.benchmarks.engine;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Relaxations;

/** A workload's DuckDB tables, from which every peer gets its ids, lists and best scores. */
final class Facts implements AutoCloseable {
  /** The id of a term that the data lacks. */
  static final int UNKNOWN = -1;

  static final List<String> COLUMNS = List.of("s", "p", "o");

  /** An answer whose terms are still ids. */
  record Row(List<Integer> ids, double score) {}

  interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Relaxations relaxations;
  private final Map<String, Integer> ids = new HashMap<>();
  private final Map<Integer, String> texts = new HashMap<>();
  private final Map<Triple, List<Alternative>> alternatives = new HashMap<>();

  Facts(Path file, Relaxations relaxations) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("duckdb.read_only", "true");
    properties.setProperty("jdbc_stream_results", "true");
    this.connection = DriverManager.getConnection("jdbc:duckdb:" + file, properties);
    this.relaxations = relaxations;
  }

  static String quote(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  void execute(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException("DuckDB failed on " + sql, e);
    }
  }

  void select(String sql, RowReader reader) {
    select(sql, Execution.UNLIMITED, reader);
  }

  void select(String sql, Duration limit, RowReader reader) {
    long start = System.nanoTime();
    try (Statement statement = connection.createStatement()) {
      if (!limit.isZero()) {
        statement.setQueryTimeout((int) Math.ceil(limit.toNanos() / 1e9));
      }
      try (ResultSet rows = statement.executeQuery(sql)) {
        while (rows.next()) {
          reader.read(rows);
        }
      }
    } catch (SQLException e) {
      if (!limit.isZero() && System.nanoTime() - start >= limit.toNanos()) {
        throw new CutOffException(e);
      }
      throw new IllegalStateException("DuckDB failed on " + sql, e);
    }
  }

  /** Returns the pattern and those of its relaxations that match something. */
  List<Alternative> alternatives(Triple pattern) {
    return alternatives.computeIfAbsent(pattern, this::findAlternatives);
  }

  private List<Alternative> findAlternatives(Triple written) {
    Map<Triple, Double> weights = relaxations.alternatives(written);
    lookUp(
        weights.keySet().stream()
            .flatMap(pattern -> Question.termsOf(pattern).stream())
            .filter(Node::isConcrete)
            .map(Answer::text)
            .toList());
    List<Alternative> found = new ArrayList<>();
    weights.forEach(
        (pattern, weight) ->
            select(
                "SELECT max(score), count(*), bool_and(scored) FROM " + matches(pattern),
                row -> {
                  // The driver gives an empty list's maximum as NaN.
                  double factor = row.getDouble(1) > 0 ? weight / row.getDouble(1) : 0;
                  if (row.getLong(2) > 0 || pattern.equals(written)) {
                    found.add(
                        new Alternative(
                            pattern, weight, factor, row.getLong(2), row.getBoolean(3)));
                  }
                }));
    return found;
  }

  /** Returns the table that suits the pattern, with the WHERE clause that finds its matches. */
  String matches(Triple pattern) {
    List<Node> terms = Question.termsOf(pattern);
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue(" WHERE true");
    for (int i = 0; i < terms.size(); i++) {
      Node term = terms.get(i);
      if (term.isConcrete()) {
        where.add(COLUMNS.get(i) + " = " + id(term));
      } else if (terms.indexOf(term) < i) {
        where.add(COLUMNS.get(i) + " = " + COLUMNS.get(terms.indexOf(term)));
      }
    }
    return (pattern.getSubject().isConcrete() ? "by_subject" : "by_object") + where;
  }

  int id(Node term) {
    return id(Answer.text(term));
  }

  int id(String text) {
    lookUp(List.of(text));
    return ids.getOrDefault(text, UNKNOWN);
  }

  /** Learns the ids of many terms in one scan. */
  void lookUp(Collection<String> terms) {
    List<String> missing = terms.stream().filter(t -> !ids.containsKey(t)).distinct().toList();
    missing.forEach(text -> ids.put(text, UNKNOWN));
    learn("text", missing.stream().map(Facts::quote).toList());
  }

  List<Answer> decode(List<Row> rows) {
    learn(
        "id",
        rows.stream()
            .flatMap(row -> row.ids.stream())
            .filter(id -> !texts.containsKey(id))
            .distinct()
            .map(String::valueOf)
            .toList());
    return rows.stream()
        .map(row -> new Answer(row.ids.stream().map(this::text).toList(), row.score))
        .toList();
  }

  private String text(int id) {
    return Objects.requireNonNull(texts.get(id));
  }

  private void learn(String column, List<String> values) {
    if (!values.isEmpty()) {
      select(
          values.stream()
              .collect(
                  Collectors.joining(
                      ",", "SELECT id, text FROM terms WHERE " + column + " IN (", ")")),
          row -> {
            ids.put(row.getString(2), row.getInt(1));
            texts.put(row.getInt(1), row.getString(2));
          });
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
