package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.NONE;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.query.QueryFactory;
import org.specqp.Settings;
import org.specqp.benchmarks.engine.DuckDb;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.forms.Form;
import org.specqp.benchmarks.forms.Form.Kind;
import org.specqp.benchmarks.forms.Forms;
import org.specqp.benchmarks.forms.PlainForms;
import org.specqp.benchmarks.forms.PlainForms.Spelling;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forms",
    description =
        "Times the clauses that applications add to a ranked query, against DuckDB, and plain parts against stock Jena.")
final class FormsCommand extends WorkloadCommand {
  @Option(
      names = "--sample",
      paramLabel = "N",
      defaultValue = "4",
      description = "Queries of each workload to build on, evenly spread.")
  int sample;

  @Option(
      names = "--forms",
      paramLabel = "REGEX",
      defaultValue = ".",
      description = "Runs the forms with a match in their kind or spelling.")
  Pattern wanted;

  @Option(
      names = "--cutoff",
      paramLabel = "SECONDS",
      defaultValue = "5",
      description = "Stops a query, which then counts as this long.")
  Duration cutoff;

  @Option(
      names = "--subjects",
      paramLabel = "N",
      defaultValue = "20000",
      description = "The size of the generated data for the plain parts; 0 leaves them out.")
  int subjects;

  @Mixin Timing timing;

  private final Table table =
      new Table(
          "Workload",
          "Kind",
          "Spelling",
          "Spec-QP, ms",
          "Of the bare query",
          "Of the best spelling",
          "DuckDB, ms",
          "Over DuckDB",
          "Worst over DuckDB",
          "Cut off, Spec-QP / DuckDB");

  private record Result(Form form, Trial ours, Trial bare, Trial theirs) {}

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (sample == 0) {
      return;
    }
    DuckDb duckDb = workspace.duckDb();
    List<Form> forms = new ArrayList<>();
    int count = Math.min(sample, questions.size());
    for (int i = 0; i < count; i++) {
      Question question = questions.get((2 * i + 1) * questions.size() / (2 * count));
      List<Answer> best = workspace.expected(question, Forms.K).top(Forms.K);
      forms.addAll(
          best.isEmpty()
              ? List.of()
              : new Forms(duckDb, workspace.workload(), question, best).all());
    }
    forms.removeIf(form -> !wanted.matcher(form.kind() + " " + form.spelling()).find());
    List<Result> results = new ArrayList<>();
    try (SpecQpEngine engine = workspace.specQp(workspace.workload().settings())) {
      Function<Form, Execution> ours =
          form -> engine.execution(form.sparql(), form.question().closeness());
      Trial.warmUp(
          forms.stream().filter(form -> form.kind() != Kind.EVERY_ANSWER).map(ours).toList(),
          timing.warmup);
      Map<Question, Trial> bare = new HashMap<>();
      for (Form form : forms) {
        Trial ofQuestion =
            bare.computeIfAbsent(
                form.question(),
                question -> new Trial(engine.forms(question, Forms.K).get(0), cutoff));
        results.add(
            check(
                new Result(
                    form,
                    new Trial(ours.apply(form), cutoff),
                    ofQuestion,
                    inDuckDb(duckDb, form))));
      }
      Trial.repeat(
          Stream.concat(bare.values().stream(), results.stream().map(Result::ours)).toList(),
          timing.budget);
    }
    results.stream()
        .collect(
            Collectors.groupingBy(
                result -> List.of(result.form.kind(), result.form.spelling()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparing(alike -> alike.get(0).form.kind()))
        .forEach(alike -> addRow(workspace.workload().name(), alike, results));
  }

  /** Returns the fastest of its forms. */
  private Trial inDuckDb(DuckDb duckDb, Form form) {
    duckDb.useThreads(
        form.kind() == Kind.EVERY_ANSWER ? 1 : Runtime.getRuntime().availableProcessors());
    int ids = QueryFactory.create(form.sparql()).getProjectVars().size() - 1;
    List<Trial> trials = new ArrayList<>();
    for (String answers : duckDb.answers(form.question())) {
      if (trials.stream().allMatch(trial -> trial.rows().isPresent())) {
        trials.add(
            new Trial(duckDb.execution(ids, form.sql().replace("@", "(" + answers + ")")), cutoff));
      }
    }
    Trial fastest = Collections.min(trials, Comparator.comparingDouble(Trial::millis));
    Trial.repeat(List.of(fastest), timing.budget);
    return fastest;
  }

  /**
   * An entity may come in several rows, so the rows are compared above the last number, and by
   * their numbers.
   */
  private Result check(Result result) {
    result
        .ours
        .rows()
        .ifPresent(
            rows ->
                result
                    .theirs
                    .rows()
                    .ifPresent(
                        truth -> {
                          boolean same = rows.size() == truth.size();
                          for (int i = 0; same && i < rows.size(); i++) {
                            Answer row = rows.get(i);
                            double slack = Expected.TOLERANCE * Math.max(1, row.score());
                            Predicate<Answer> ties =
                                other -> Math.abs(other.score() - row.score()) <= slack;
                            same =
                                ties.test(truth.get(i))
                                    && (ties.test(truth.get(truth.size() - 1))
                                        || truth.stream()
                                            .filter(ties)
                                            .anyMatch(other -> other.terms().equals(row.terms())));
                          }
                          if (!same) {
                            wrong(result.form.sparql() + " gave " + rows + ", not " + truth);
                          }
                        }));
    return result;
  }

  private void addRow(String workload, List<Result> alike, List<Result> all) {
    Form form = alike.get(0).form;
    ToDoubleFunction<Result> overDuckDb = result -> result.theirs.millis() / result.ours.millis();
    ToDoubleFunction<Result> bestSpelling =
        result ->
            all.stream()
                .filter(
                    other ->
                        other.form.kind() == form.kind()
                            && other.form.question().equals(result.form.question()))
                .mapToDouble(other -> other.ours.millis())
                .min()
                .orElseThrow();
    table.add(
        workload,
        form.kind(),
        form.spelling(),
        rounded(geometricMean(alike, result -> result.ours.millis())),
        times(geometricMean(alike, result -> result.ours.millis() / result.bare.millis())),
        form.kind() == Kind.SELECTIVE
            ? times(
                geometricMean(
                    alike, result -> result.ours.millis() / bestSpelling.applyAsDouble(result)))
            : NONE,
        rounded(geometricMean(alike, result -> result.theirs.millis())),
        times(geometricMean(alike, overDuckDb)),
        times(alike.stream().mapToDouble(overDuckDb).min().orElseThrow()),
        alike.stream().filter(result -> result.ours.rows().isEmpty()).count()
            + " / "
            + alike.stream().filter(result -> result.theirs.rows().isEmpty()).count());
  }

  @Override
  void report() {
    if (sample > 0) {
      output.print(table.markdown());
    }
    List<Spelling> spellings =
        PlainForms.all().stream()
            .filter(each -> wanted.matcher(each.shape() + " " + each.name()).find())
            .toList();
    if (subjects > 0 && !spellings.isEmpty()) {
      try (SpecQpEngine engine =
          new SpecQpEngine(output.work.resolve("plain-" + subjects), Settings.defaults())) {
        PlainForms.fill(engine.dataset(), subjects);
        output.print(againstStockJena(engine, spellings).markdown());
      }
    }
  }

  private Table againstStockJena(SpecQpEngine engine, List<Spelling> spellings) {
    Function<String, Execution> run = text -> engine.execution(text, Question.Closeness.DEFAULT);
    Trial.warmUp(
        spellings.stream()
            .flatMap(each -> Stream.of(each.sparql(), each.unranked()))
            .map(run)
            .toList(),
        timing.warmup);
    Table plain =
        new Table("Plain part", "Spelling", "Spec-QP, ms", "Stock Jena, ms", "Of stock's time");
    for (Spelling spelling : spellings) {
      Trial ours = new Trial(run.apply(spelling.sparql()), cutoff);
      Trial stock = new Trial(run.apply(spelling.unranked()), cutoff);
      if (ours.rows().isPresent()
          && stock.rows().isPresent()
          && !counted(ours).equals(counted(stock))) {
        wrong(spelling.sparql() + " has other rows than in stock Jena");
      }
      Trial.repeat(List.of(ours, stock), timing.budget);
      plain.add(
          spelling.shape(),
          spelling.name(),
          millis(ours),
          millis(stock),
          times(ours.millis() / stock.millis()));
    }
    return plain;
  }

  private static Map<List<String>, Long> counted(Trial trial) {
    return trial.rows().orElseThrow().stream()
        .collect(Collectors.groupingBy(Answer::terms, Collectors.counting()));
  }

  private static String millis(Trial trial) {
    return (trial.rows().isPresent() ? "" : "over ") + rounded(trial.millis());
  }
}
