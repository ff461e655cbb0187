package org.specqp.query.algebra;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Call;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunction3;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.rules.Patterns;

/** Takes expressions apart. Unlike Jena's walkers, it never enters the pattern of an EXISTS. */
public final class Expressions {
  /** The functions with an IRI that are known to depend on their arguments alone. */
  private static final Pattern STABLE_FUNCTIONS =
      Pattern.compile(
          String.join(
              "|",
              Pattern.quote(XSD.NS) + ".+",
              Pattern.quote(ARQConstants.fnPrefix) + "(?!apply$).+",
              Pattern.quote(ARQConstants.mathPrefix) + ".+",
              Pattern.quote("http://www.opengis.net/def/function/geosparql/") + ".+",
              Pattern.quote(ARQConstants.ARQFunctionLibraryURI)
                  + "(localname|namespace|strlen|substr|substring|strjoin|sprintf|sha1sum|langeq|date|now|collation|min|max|sqrt|pi|e)"));

  private Expressions() {}

  /** Changes every part of an expression, the innermost first. */
  public static Expr bottomUp(Expr expression, UnaryOperator<Expr> change) {
    if (!(expression instanceof ExprFunction function) || function.numArgs() == 0) {
      return change.apply(expression);
    }
    List<Expr> parts = new ArrayList<>();
    boolean changed = false;
    for (int i = 1; i <= function.numArgs(); i++) {
      Expr part = function.getArg(i);
      parts.add(part == null ? null : bottomUp(part, change));
      changed |= parts.get(i - 1) != part;
    }
    return change.apply(changed ? with(function, parts) : expression);
  }

  private static Expr with(ExprFunction function, List<Expr> parts) {
    if (function instanceof ExprFunction1 unary) {
      return unary.copy(parts.get(0));
    } else if (function instanceof ExprFunction2 binary) {
      return binary.copy(parts.get(0), parts.get(1));
    } else if (function instanceof ExprFunction3 ternary) {
      return ternary.copy(parts.get(0), parts.get(1), parts.size() > 2 ? parts.get(2) : null);
    }
    return ((ExprFunctionN) function).copy(new ExprList(parts));
  }

  public static boolean any(Expr expression, Predicate<Expr> test) {
    if (test.test(expression)) {
      return true;
    }
    if (expression instanceof ExprFunction function) {
      for (int i = 1; i <= function.numArgs(); i++) {
        if (function.getArg(i) != null && any(function.getArg(i), test)) {
          return true;
        }
      }
    }
    return false;
  }

  public static Set<Var> variables(Expr expression) {
    Set<Var> found = new LinkedHashSet<>();
    any(
        expression,
        part -> {
          if (part.isVariable()) {
            found.add(part.asVar());
          } else if (part instanceof ExprTripleTerm term) {
            found.addAll(Patterns.variables(List.of(term.getTriple())));
          }
          return false;
        });
    return found;
  }

  /** Tells whether it is known to give the same value whenever it gets the same row. */
  public static boolean isStable(Expr expression) {
    return !any(expression, part -> !isStableItself(part));
  }

  private static boolean isStableItself(Expr part) {
    if (part instanceof ExistsCall exists) {
      return exists.isStable();
    } else if (part instanceof E_Function call) {
      return STABLE_FUNCTIONS.matcher(call.getFunctionIRI()).matches();
    }
    // Of SPARQL's own functions, Jena marks the unstable ones. CALL may call anything.
    return !part.isFunction()
        || (part.getClass().getPackageName().equals(Expr.class.getPackageName())
            && !(part instanceof Unstable || part instanceof E_Call));
  }

  /** Tells whether its value depends on the active graph. */
  public static boolean readsGraph(Expr expression) {
    return any(expression, ExistsCall.class::isInstance);
  }

  /** Returns the conditions that must all hold, with each {@code &&} split. */
  public static List<Expr> conjuncts(@Nullable ExprList conditions) {
    List<Expr> found = new ArrayList<>();
    if (conditions != null) {
      conditions.forEach(condition -> split(condition, found));
    }
    return found;
  }

  private static void split(Expr condition, List<Expr> found) {
    if (condition instanceof E_LogicalAnd and) {
      split(and.getArg1(), found);
      split(and.getArg2(), found);
    } else {
      found.add(condition);
    }
  }
}
