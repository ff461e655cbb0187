package org.specqp.query.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.Element1;
import org.apache.jena.sparql.syntax.ElementAntiJoin;
import org.apache.jena.sparql.syntax.ElementAssign;
import org.apache.jena.sparql.syntax.ElementBind;
import org.apache.jena.sparql.syntax.ElementFilter;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementLateral;
import org.apache.jena.sparql.syntax.ElementMinus;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementOptional;
import org.apache.jena.sparql.syntax.ElementSemiJoin;
import org.apache.jena.sparql.syntax.ElementService;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.syntax.ElementUnion;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.query.algebra.Expressions;

/** Finds calls of {@code sq:} functions. Those inside a remote SERVICE are the other server's. */
public final class RankingCalls {
  /** The service enhancer's options, with no other server after them. */
  private static final Pattern LOCAL =
      Pattern.compile("((loop|cache|bulk|optimize)(\\+[^:]*)?:)*(urn:x-arq:self(\\+bulk)?)?");

  private RankingCalls() {}

  /** Tells whether a SERVICE runs on this dataset. */
  static boolean isLocal(ElementService service) {
    return service.getServiceNode().isURI()
        && LOCAL.matcher(service.getServiceNode().getURI()).matches();
  }

  static boolean isCall(Expr expression) {
    return expression instanceof E_Function call && call.getFunctionIRI().startsWith(SQ.NS);
  }

  static boolean isCallOf(String function, Expr expression) {
    return expression instanceof E_Function call && call.getFunctionIRI().equals(function);
  }

  /** Tells whether an expression calls a function itself, rather than inside an EXISTS. */
  static boolean directly(String function, Expr expression) {
    return Expressions.any(expression, part -> isCallOf(function, part));
  }

  public static boolean anywhere(Query query) {
    return anywhere(query.getQueryPattern())
        || modifiers(query).stream().anyMatch(RankingCalls::anywhere);
  }

  static boolean anywhere(Expr expression) {
    return Expressions.any(
        expression,
        part ->
            part instanceof ExprFunctionOp exists ? anywhere(exists.getElement()) : isCall(part));
  }

  static boolean anywhere(@Nullable Element element) {
    if (element instanceof ElementSubQuery subQuery) {
      return anywhere(subQuery.getQuery());
    }
    Expr expression = element == null ? null : expression(element);
    if (expression != null) {
      return anywhere(expression);
    }
    for (Element child : children(element)) {
      if (anywhere(child)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the expression of a FILTER, BIND or LET. */
  static @Nullable Expr expression(Element element) {
    if (element instanceof ElementFilter filter) {
      return filter.getExpr();
    }
    if (element instanceof ElementAssign let) {
      return let.getExpr();
    }
    return element instanceof ElementBind bind ? bind.getExpr() : null;
  }

  private static List<Element> children(@Nullable Element element) {
    if (element instanceof ElementGroup group) {
      return group.getElements();
    } else if (element instanceof ElementUnion union) {
      return union.getElements();
    } else if (element instanceof ElementOptional optional) {
      return List.of(optional.getOptionalElement());
    } else if (element instanceof ElementMinus minus) {
      return List.of(minus.getMinusElement());
    } else if (element instanceof ElementNamedGraph graph) {
      return List.of(graph.getElement());
    } else if (element instanceof ElementLateral lateral) {
      return List.of(lateral.getLateralElement());
    } else if (element instanceof ElementSemiJoin join) {
      return List.of(join.getSubElement());
    } else if (element instanceof ElementAntiJoin join) {
      return List.of(join.getSubElement());
    } else if (element instanceof ElementService service) {
      return isLocal(service) ? List.of(service.getElement()) : List.of();
    } else if (element instanceof Element1 exists) {
      return List.of(exists.getElement());
    }
    return List.of();
  }

  /** Returns the expressions of a query outside its WHERE clause. */
  static List<Expr> modifiers(Query query) {
    List<Expr> expressions = afterGrouping(query);
    if (query.hasGroupBy()) {
      expressions.addAll(query.getGroupBy().getExprs().values());
    }
    for (ExprAggregator aggregate : query.getAggregators()) {
      ExprList arguments = aggregate.getAggregator().getExprList();
      if (arguments != null) {
        expressions.addAll(arguments.getList());
      }
    }
    return expressions;
  }

  /** Returns the expressions of SELECT, HAVING and ORDER BY. */
  static List<Expr> afterGrouping(Query query) {
    List<Expr> expressions = new ArrayList<>(query.getProject().getExprs().values());
    expressions.addAll(query.getHavingExprs());
    if (query.hasOrderBy()) {
      query.getOrderBy().forEach(condition -> expressions.add(condition.getExpression()));
    }
    return expressions;
  }
}
