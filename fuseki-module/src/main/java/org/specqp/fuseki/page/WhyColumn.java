package org.specqp.fuseki.page;

import java.util.List;
import java.util.Optional;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.SortCondition;
import org.apache.jena.query.Syntax;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementBind;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementOptional;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.syntax.ElementUnion;
import org.specqp.SQ;

/** Adds {@code sq:why()} to a SELECT query, where that leaves its rows and their order alone. */
final class WhyColumn {
  private final Var variable;
  private final Expr why = new E_Function(SQ.WHY, new ExprList());

  private WhyColumn(Var variable) {
    this.variable = variable;
  }

  /** Returns a variable that the query does not use. */
  static Var variable(Query query) {
    String text = query.toString();
    String name = "specqpWhy";
    while (text.contains(name)) {
      name += "_";
    }
    return Var.alloc(name);
  }

  /** Returns a copy with the column, or nothing if rows do not stand for single ranked answers. */
  static Optional<Query> addTo(Query query, boolean rankAll) {
    Query copy = reparse(query);
    WhyColumn column = new WhyColumn(variable(query));
    if (rankAll && !copy.hasOrderBy() && keepsRows(copy) && !column.addTo(reparse(query))) {
      copy.addOrderBy(new E_Function(SQ.SCORE, new ExprList()), Query.ORDER_DESCENDING);
    }
    return column.addTo(copy) ? Optional.of(copy) : Optional.empty();
  }

  /** Unlike a clone, the copy shares no part with the original. */
  private static Query reparse(Query query) {
    return QueryFactory.create(query.toString(), Syntax.syntaxARQ);
  }

  private static boolean keepsRows(Query query) {
    return !query.isDistinct()
        && !query.isReduced()
        && !query.hasGroupBy()
        && !query.hasAggregators();
  }

  private boolean addTo(Query query) {
    if (!keepsRows(query)) {
      return false;
    }
    query.ensureResultVars();
    boolean ranksWhere =
        query.getProject().getExprs().values().stream().anyMatch(WhyColumn::ranks)
            || (query.hasOrderBy()
                && query.getOrderBy().stream()
                    .map(SortCondition::getExpression)
                    .anyMatch(WhyColumn::ranks));
    if (ranksWhere) {
      query.addResultVar(variable, why);
    } else if (addTo(query.getQueryPattern())) {
      query.addResultVar(variable);
    } else {
      return false;
    }
    query.setQueryResultStar(false);
    return true;
  }

  private boolean addTo(Element element) {
    if (element instanceof ElementGroup group) {
      List<Element> members = group.getElements();
      for (int i = 0; i < members.size(); i++) {
        if (members.get(i) instanceof ElementBind bind && ranks(bind.getExpr())) {
          members.add(i + 1, new ElementBind(variable, why));
          return true;
        }
      }
      // Only the first: a second binding of the variable would join with it.
      return members.stream().anyMatch(this::addTo);
    }
    if (element instanceof ElementUnion union) {
      return union.getElements().stream().map(this::addTo).toList().contains(true);
    }
    if (element instanceof ElementNamedGraph graph) {
      return addTo(graph.getElement());
    }
    if (element instanceof ElementOptional optional) {
      return addTo(optional.getOptionalElement());
    }
    return element instanceof ElementSubQuery inner && addTo(inner.getQuery());
  }

  private static boolean ranks(Expr expression) {
    if (expression instanceof E_Function call && call.getFunctionIRI().startsWith(SQ.NS)) {
      return true;
    }
    return expression instanceof ExprFunction function
        && function.getArgs().stream().anyMatch(WhyColumn::ranks);
  }
}
