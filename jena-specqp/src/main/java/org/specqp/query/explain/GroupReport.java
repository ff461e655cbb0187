package org.specqp.query.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.query.exec.CompiledPattern;
import org.specqp.query.exec.GroupRun;
import org.specqp.query.exec.GroupTrace;
import org.specqp.query.exec.Importance;
import org.specqp.query.exec.RankedGroup;
import org.specqp.rank.EmptyCore;
import org.specqp.rank.join.Counters;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.join.Ranker;
import org.specqp.rank.plan.Limit;
import org.specqp.rank.plan.Plan;
import org.specqp.rank.plan.Speculation;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Relaxer;
import org.specqp.store.Terms;
import org.specqp.store.words.GraphTexts;
import org.specqp.util.Budget;

/**
 * What became of one ranked group. The totals cover all its runs, and the plan is one run's.
 *
 * @param emptyPatterns if the group had no answer, a smallest set of its patterns that has none
 */
record GroupReport(
    Settings settings,
    Limit limit,
    Totals totals,
    OptionalDouble estimatedKthScore,
    OptionalDouble actualKthScore,
    List<String> notes,
    List<PatternReport> patterns,
    List<Triple> emptyPatterns,
    List<UnknownTerm> unknownTerms) {

  /** Counts and times. */
  record Totals(
      boolean indexed,
      boolean exact,
      long runs,
      long answers,
      long reads,
      long probes,
      long answerObjects,
      double planningMillis,
      double runningMillis) {}

  /**
   * A pattern as written, and about how many matches it has.
   *
   * @param words where its words were looked up, "index" or "scan"; null if it has none
   */
  record PatternReport(
      Triple pattern,
      long matches,
      boolean droppable,
      Importance importance,
      @Nullable String words,
      List<RelaxationReport> relaxations) {}

  /** The status is kept, pruned or reopened. */
  record RelaxationReport(Alternative alternative, String status, String reason, boolean opened) {}

  static GroupReport of(GroupRun run, Budget budget) {
    RankedGroup group = run.group();
    // First, since looking into the plan reads and probes too.
    Totals totals = totals(group.trace(), group.counters());
    Plan plan = run.plan();
    long[] unbound = Terms.unbound(group.variables().size());
    List<PatternReport> patterns = new ArrayList<>();
    for (int input = 0; input < group.patterns().size(); input++) {
      CompiledPattern compiled = run.compiled().patterns().get(input);
      List<Alternative> alternatives = compiled.alternatives();
      List<RelaxationReport> relaxations = new ArrayList<>();
      for (Map.Entry<Alternative, Integer> each : Relaxer.oneByOne(alternatives).entrySet()) {
        if (each.getValue() > 0) {
          relaxations.add(relaxation(run, input, each.getValue(), each.getKey()));
        }
      }
      long matches = plan.inputs().get(input).asWritten().size(unbound);
      patterns.add(
          new PatternReport(
              group.patterns().get(input),
              matches,
              plan.request().dropped().with(input) != null,
              compiled.importance(),
              compiled.words() == null ? null : sourceOfWords(run),
              relaxations));
    }
    List<Triple> empty = new ArrayList<>();
    if (run.hasNoAnswer()) {
      EmptyCore.find(plan, patterns.size(), new JoinContext(budget, group.counters()))
          .forEach(input -> empty.add(group.patterns().get(input)));
    }
    List<String> notes = new ArrayList<>(group.trace().notes);
    if (IntStream.range(patterns.size(), plan.inputs().size()).anyMatch(run.ranker()::hasReadAll)) {
      notes.add("a selective part drove the join");
    }
    OptionalDouble estimate = plan.speculation().kthScore();
    return new GroupReport(
        group.scope().settings(),
        plan.limit(),
        totals,
        estimate,
        run.kthScore(),
        notes,
        patterns,
        empty,
        UnknownTerm.of(group));
  }

  private static String sourceOfWords(GroupRun run) {
    GraphTexts texts = run.group().scope().graphs().texts(run.compiled().compiler().store());
    return texts.index() == null ? "scan" : "index";
  }

  private static Totals totals(GroupTrace trace, Counters counters) {
    return new Totals(
        !trace.scanned,
        !trace.unproved,
        trace.runs,
        trace.answers,
        counters.reads(),
        counters.probes(),
        counters.answerObjects(),
        trace.planningNanos / 1e6,
        trace.runningNanos / 1e6);
  }

  private static RelaxationReport relaxation(
      GroupRun run, int input, int list, Alternative relaxed) {
    Speculation speculation = run.plan().speculation();
    Ranker ranker = run.ranker();
    String reason = speculation.reason(input, list);
    boolean opened = ranker.hasUsed(input, list);
    if (speculation.keeps(input, list)) {
      return new RelaxationReport(relaxed, "kept", reason, opened);
    }
    if (ranker.hasPruned()) {
      return new RelaxationReport(relaxed, "pruned", reason, opened);
    }
    return opened
        ? new RelaxationReport(
            relaxed, "reopened", reason + ", but its bound could reach the top k", true)
        : new RelaxationReport(relaxed, "pruned", reason + ", and the join never needed it", false);
  }
}
