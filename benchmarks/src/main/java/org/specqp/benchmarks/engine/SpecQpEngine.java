package org.specqp.benchmarks.engine;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.specqp.Mode;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.benchmarks.workload.Question;

/** Spec-QP on an on-disk database. */
public final class SpecQpEngine implements Engine {
  private final Path location;
  private final DatasetGraph dataset;

  public SpecQpEngine(Path location, Settings settings) {
    this.location = location;
    dataset = SpecQP.open(location, settings).asDatasetGraph();
  }

  public DatasetGraph dataset() {
    return dataset;
  }

  @Override
  public List<Execution> forms(Question question, int k) {
    return List.of(execution(question, k, Mode.EXACT));
  }

  public Execution execution(Question question, int k, Mode mode) {
    String text = question.text(k);
    return Sparql.execution(dataset, question, () -> with(query(text, mode), question.closeness()));
  }

  /** Takes any query whose last column is a number. */
  public Execution execution(String text, Question.Closeness closeness) {
    List<Var> columns = QueryFactory.create(text).getProjectVars();
    return Sparql.execution(
        dataset,
        columns.subList(0, columns.size() - 1),
        columns.get(columns.size() - 1),
        () -> with(query(text, Mode.EXACT), closeness));
  }

  private static QueryExecBuilder with(QueryExecBuilder query, Question.Closeness closeness) {
    return closeness.equals(Question.Closeness.DEFAULT)
        ? query
        : query
            .set(SQ.SCORE_SHARE, closeness.scoreShare())
            .set(SQ.MAX_DROPPED, closeness.maxDropped());
  }

  /**
   * Returns this engine with its time starting at a parsed query, as Lucene's starts at a built
   * one.
   */
  Engine fromParsed() {
    return new Engine() {
      @Override
      public List<Execution> forms(Question question, int k) {
        Query parsed = QueryFactory.create(question.text(k));
        return List.of(
            Sparql.execution(
                dataset,
                question,
                () -> with(QueryExec.dataset(dataset).query(parsed), question.closeness())));
      }

      @Override
      public void close() {
        SpecQpEngine.this.close();
      }
    };
  }

  public QueryExecBuilder query(String text, Mode mode) {
    return QueryExec.dataset(dataset).query(text).set(SQ.MODE, mode);
  }

  @Override
  public void close() {
    Tdb.release(location);
  }
}
