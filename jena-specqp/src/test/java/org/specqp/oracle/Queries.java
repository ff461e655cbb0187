package org.specqp.oracle;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.system.Txn;
import org.specqp.Explanation;
import org.specqp.Mode;
import org.specqp.SpecQP;

/** Runs queries as a user would, in the caller's transaction or one of their own. */
public final class Queries {
  public static final String BIND = " BIND(sq:score() AS ?score) ";

  private Queries() {}

  public static String ranked(String patterns) {
    return "SELECT * { " + patterns + BIND + "} ORDER BY DESC(?score)";
  }

  public static String top(String patterns, int limit) {
    return ranked(patterns) + " LIMIT " + limit;
  }

  public static QueryExecBuilder prepare(DatasetGraph dataset, String query, Context context) {
    QueryExecBuilder builder = QueryExec.dataset(dataset).query(Syntax.PREFIXES + query);
    context.keys().forEach(key -> builder.set(key, context.<Object>get(key)));
    return builder;
  }

  public static List<Binding> rows(DatasetGraph dataset, String query, Context context) {
    return reading(
        dataset,
        () -> {
          try (QueryExec execution = prepare(dataset, query, context).build()) {
            return execution.select().stream().toList();
          }
        });
  }

  /** Returns each row as its values in the order of SELECT, such as "bo 1.64"; "-" is unbound. */
  public static List<String> lines(DatasetGraph dataset, String query) {
    return lines(dataset, query, new Context());
  }

  public static List<String> lines(DatasetGraph dataset, String query, Context context) {
    return lines(dataset, prepare(dataset, query, context));
  }

  public static List<String> lines(DatasetGraph dataset, QueryExecBuilder builder) {
    return reading(
        dataset,
        () -> {
          try (QueryExec execution = builder.build()) {
            RowSet rows = execution.select();
            return rows.stream()
                .map(
                    row ->
                        rows.getResultVars().stream()
                            .map(column -> brief(row.get(column)))
                            .collect(Collectors.joining(" ")))
                .toList();
          }
        });
  }

  public static Explanation explain(DatasetGraph dataset, String query) {
    return explain(dataset, query, new Context());
  }

  public static Explanation explain(DatasetGraph dataset, String query, Context context) {
    return reading(
        dataset,
        () -> {
          try (QueryExec execution = prepare(dataset, query, context).build()) {
            return SpecQP.explain(execution);
          }
        });
  }

  /** The top answers in the dataset's default graph are the oracle's. */
  public static void assertTop(DatasetGraph dataset, World world, List<Triple> patterns, int k) {
    String query = top(Syntax.patterns(patterns), k);
    Ranking expected = new Oracle(world, Options.DEFAULT).rank(patterns);
    describing(
        () -> query + "\n" + world,
        () -> expected.assertPage(rows(dataset, query, Options.DEFAULT.context(Mode.EXACT)), 0, k));
  }

  /** Adds what a reader needs to repeat a failure. */
  public static void describing(Supplier<String> situation, Runnable check) {
    try {
      check.run();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(e + "\n" + situation.get(), e);
    }
  }

  static <T> T reading(DatasetGraph dataset, Supplier<T> action) {
    return dataset.isInTransaction() ? action.get() : Txn.calculateRead(dataset, action);
  }

  public static String brief(Node term) {
    if (term == null) {
      return "-";
    }
    if (!term.isLiteral()) {
      return Syntax.text(term).replaceFirst("^:", "");
    }
    if (!XSDDatatype.XSDdouble.equals(term.getLiteralDatatype())
        || term.getLiteralLexicalForm().matches("NaN|-?INF")) {
      return term.getLiteralLexicalForm();
    }
    BigDecimal rounded = new BigDecimal(term.getLiteralLexicalForm(), new MathContext(12));
    return rounded.stripTrailingZeros().toPlainString();
  }
}
