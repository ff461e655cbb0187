package org.specqp.benchmarks.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.system.Txn;
import org.specqp.LimitExceededException;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Question;

/** Runs query text as an application would, in its own read transaction. */
final class Sparql {
  private record Row(List<Node> terms, Node score) {
    Answer answer() {
      return new Answer(
          terms.stream().map(Answer::text).toList(), NodeValue.makeNode(score).getDouble());
    }
  }

  private Sparql() {}

  static Execution execution(
      DatasetGraph dataset, Question question, Supplier<QueryExecBuilder> query) {
    return execution(dataset, question.variables(), question.score(), query);
  }

  static Execution execution(
      DatasetGraph dataset, List<Var> variables, Var score, Supplier<QueryExecBuilder> query) {
    return limit -> {
      try {
        List<Row> rows =
            Txn.calculateRead(dataset, () -> rows(query.get(), variables, score, limit));
        return () -> rows.stream().map(Row::answer).toList();
      } catch (QueryCancelledException | LimitExceededException e) {
        throw new CutOffException(e);
      }
    };
  }

  private static List<Row> rows(
      QueryExecBuilder builder, List<Var> variables, Var score, Duration limit) {
    if (!limit.isZero()) {
      // Jena's own timeout waits for the plan, in which a hash join may read its whole left side.
      AtomicBoolean cancelled = new AtomicBoolean();
      builder.set(ARQConstants.symCancelQuery, cancelled);
      CompletableFuture.delayedExecutor(limit.toMillis() + 1, TimeUnit.MILLISECONDS, Runnable::run)
          .execute(() -> cancelled.set(true));
    }
    List<Row> rows = new ArrayList<>();
    try (QueryExec execution = builder.build()) {
      RowSet result = execution.select();
      while (result.hasNext()) {
        Binding binding = result.next();
        // Bindings may decode their terms lazily, and that belongs in the time.
        List<Node> terms = new ArrayList<>();
        variables.forEach(variable -> terms.add(binding.get(variable)));
        rows.add(new Row(terms, binding.get(score)));
      }
    }
    return rows;
  }
}
