package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.graph.Triple;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.engine.DuckDb;
import org.specqp.benchmarks.engine.Engine;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;

/**
 * Times queries that each run once. They are the workload's, with each pattern replaced by one of
 * its alternatives.
 */
final class UnseenQueries {
  private static final int K = 20;

  private final Table table =
      new Table("Workload", "Queries, none repeated", "Spec-QP, ms", "DuckDB, ms", "Over DuckDB");
  private final Consumer<String> wrong;

  UnseenQueries(Consumer<String> wrong) {
    this.wrong = wrong;
  }

  void measure(
      Workspace workspace, List<Question> written, int count, Duration warmup, Duration cutoff)
      throws IOException {
    DuckDb duckDb = workspace.duckDb();
    List<Question> questions = draw(duckDb, written, count);
    List<Trial> ours = new ArrayList<>();
    try (Engine engine = workspace.open(Contender.SPECQP)) {
      Trial.warmUp(
          written.stream().map(question -> engine.forms(question, K).get(0)).toList(), warmup);
      questions.forEach(
          question -> ours.add(new Trial(engine.forms(question, K).get(0), Execution.UNLIMITED)));
    }
    List<Double> theirs = new ArrayList<>();
    for (int i = 0; i < questions.size(); i++) {
      List<Trial> forms =
          duckDb.forms(questions.get(i), K).stream().map(form -> new Trial(form, cutoff)).toList();
      Trial fastest = Collections.min(forms, Comparator.comparingDouble(Trial::millis));
      theirs.add(fastest.millis());
      List<Answer> rows = ours.get(i).rows().orElseThrow();
      String text = questions.get(i).text();
      fastest
          .rows()
          .flatMap(truth -> new Expected(truth, K).mistake(rows, K, 0))
          .ifPresent(mistake -> wrong.accept(text + ": " + mistake));
    }
    double own = geometricMean(ours, Trial::millis);
    double peer = geometricMean(theirs, Double::doubleValue);
    table.add(
        workspace.workload().name(),
        questions.size(),
        rounded(own),
        rounded(peer),
        times(peer / own));
  }

  private static List<Question> draw(DuckDb duckDb, List<Question> written, int count) {
    Random random = new Random(1);
    Set<Set<Triple>> taken = new HashSet<>();
    written.forEach(question -> taken.add(Set.copyOf(question.patterns())));
    List<Question> drawn = new ArrayList<>();
    for (int tries = 0; tries < 20 * count && drawn.size() < count; tries++) {
      Question model = written.get(tries % written.size());
      List<Triple> patterns =
          model.patterns().stream()
              .map(duckDb::alternatives)
              .map(choices -> choices.get(random.nextInt(choices.size())))
              .toList();
      if (taken.add(Set.copyOf(patterns))) {
        drawn.add(Question.of("unseen-" + drawn.size(), patterns).with(model.closeness()));
      }
    }
    return drawn;
  }

  String markdown() {
    return table.markdown();
  }
}
