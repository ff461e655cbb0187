package org.specqp.query.algebra;

import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.GraphStores;
import org.specqp.query.exec.QueryScope;

/**
 * Gives each row once for each term that an equality leaves its variable, or as it is if those are
 * not known.
 */
final class TermLookUp {
  /** Where the row narrows the search anyway, more look-ups than this cost more than they save. */
  private static final int MOST_IF_NARROWED = 2;

  private final Equality equality;
  private final boolean ofData;
  private final int most;
  private final QueryScope scope;
  private boolean ready;
  private @Nullable List<Node> constants;

  /**
   * @param ofData whether a triple pattern binds the variable, rather than anything at all
   */
  TermLookUp(Equality equality, boolean ofData, boolean narrowed, QueryScope scope) {
    this.equality = equality;
    this.ofData = ofData;
    this.most = narrowed ? MOST_IF_NARROWED : Integer.MAX_VALUE;
    this.scope = scope;
  }

  QueryIterator apply(QueryIterator rows, ExecutionContext execution) {
    return OpPerRow.eachRow(
        rows,
        row -> {
          List<Node> terms = row.contains(equality.variable()) ? null : terms(row, execution);
          return QueryIterPlainWrapper.create(
              terms == null
                  ? Iter.singletonIterator(row)
                  : Iter.map(
                      terms.iterator(),
                      term -> BindingFactory.binding(row, equality.variable(), term)));
        },
        execution);
  }

  private @Nullable List<Node> terms(Binding row, ExecutionContext execution) {
    if (!equality.isConstant()) {
      return usable(equality.terms(row, execution, most));
    }
    if (!ready) {
      ready = true;
      constants = usable(equality.constants());
    }
    return constants;
  }

  private @Nullable List<Node> usable(@Nullable Set<Node> terms) {
    GraphStores graphs = scope.graphs();
    if (terms == null || !terms.stream().allMatch(graphs::matchesOnlyItself)) {
      return null;
    }
    List<Node> present =
        terms.stream()
            .filter(term -> !ofData || !term.isLiteral() || graphs.mayHave(term))
            .toList();
    return present.size() > most ? null : present;
  }
}
