package org.specqp.benchmarks.engine;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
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
    return Sparql.execution(dataset, question, () -> query(text, mode));
  }

  public QueryExecBuilder query(String text, Mode mode) {
    return QueryExec.dataset(dataset).query(text).set(SQ.MODE, mode);
  }

  @Override
  public void close() {
    Tdb.release(location);
  }
}
