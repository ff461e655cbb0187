package org.specqp.query.explain;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.jspecify.annotations.Nullable;
import org.specqp.Explanation;
import org.specqp.SQ;
import org.specqp.query.exec.GroupRun;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.exec.RankedGroup;
import org.specqp.util.Budget;

/** Runs a query while its ranked groups keep a trace, and reports on them. */
public final class Explainer {
  private static final Symbol WATCHER = Symbol.create(SQ.NS + "internal:explainer");

  private @Nullable List<RankedGroup> groups;

  private Explainer() {}

  /** Shows an execution's groups, now and as they are added, to its explainer if it has one. */
  public static void watch(Context context, QueryScope scope) {
    if (context.get(WATCHER) instanceof Explainer explainer && explainer.groups == null) {
      explainer.groups = scope.traceGroups();
    }
  }

  /**
   * Watches an execution that has not started. Once it has run, and still in its transaction, the
   * result tells of the constants that neither the data nor the rules have, a line each.
   */
  public static Supplier<List<String>> unknownTerms(QueryExec execution) {
    Explainer explainer = new Explainer();
    execution.getContext().set(WATCHER, explainer);
    ReportTree tree = new ReportTree(execution.getQuery().getPrefixMapping());
    return () -> {
      Set<String> lines = new LinkedHashSet<>();
      for (RankedGroup group :
          explainer.groups == null ? List.<RankedGroup>of() : explainer.groups) {
        try {
          UnknownTerm.of(group).forEach(unknown -> lines.add(tree.text(unknown)));
        } finally {
          group.scope().budget().close();
        }
      }
      return List.copyOf(lines);
    };
  }

  public static Explanation explain(QueryExec execution) {
    try (execution) {
      Explainer explainer = new Explainer();
      execution.getContext().set(WATCHER, explainer);
      long rows = drain(execution);
      List<GroupReport> reports = new ArrayList<>();
      for (RankedGroup group :
          explainer.groups == null ? List.<RankedGroup>of() : explainer.groups) {
        GroupRun shown = group.trace().shown;
        if (shown != null) {
          try (Budget budget = group.scope().budget()) {
            reports.add(GroupReport.of(shown, budget));
          }
        }
      }
      return new QueryReport(rows, reports, execution.getQuery().getPrefixMapping());
    }
  }

  private static long drain(QueryExec execution) {
    Query query = execution.getQuery();
    return switch (query.queryType()) {
      case SELECT -> Iter.count(execution.select());
      case ASK -> execution.ask() ? 1 : 0;
      case CONSTRUCT -> Iter.count(execution.constructQuads());
      case DESCRIBE -> execution.describe().size();
      default -> Iter.count(execution.execJsonItems());
    };
  }
}
