package org.specqp.query.algebra;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * A condition that leaves a variable only a few terms, which can be looked up in place of a scan.
 *
 * @param choices the variable must equal one of them
 */
public record Equality(Var variable, List<Choice> choices) {
  /** The types whose literals {@code =} compares as strings, such as {@code xsd:token}. */
  private static final List<RDFDatatype> STRINGS =
      Stream.of(
              "string",
              "normalizedString",
              "token",
              "language",
              "Name",
              "NCName",
              "NMTOKEN",
              "ID",
              "IDREF",
              "ENTITY")
          .map(name -> NodeFactory.getType(XSD.NS + name))
          .toList();

  /** A value that is compared with {@code sameTerm}, or else with {@code =}. */
  public record Choice(Expr value, boolean byTerm) {

    /** Returns the terms that pass for a value, or null if there is no telling, as for 1. */
    @Nullable List<Node> terms(NodeValue value) {
      Node term = value.asNode();
      if (byTerm || term.isURI() || term.isBlank()) {
        return List.of(term);
      }
      return value.isString()
          ? STRINGS.stream()
              .map(type -> NodeFactory.createLiteralDT(term.getLiteralLexicalForm(), type))
              .toList()
          : null;
    }
  }

  /**
   * Returns the narrowest that some conditions have for a variable once others are bound, or null.
   */
  public static @Nullable Equality of(List<Expr> conditions, Var variable, Set<Var> bound) {
    Equality best = null;
    for (Expr condition : conditions) {
      List<Choice> choices = choices(condition, variable, bound);
      if (choices != null && (best == null || choices.size() < best.choices.size())) {
        best = new Equality(variable, choices);
      }
    }
    return best;
  }

  public boolean isConstant() {
    return choices.stream().allMatch(choice -> choice.value.isConstant());
  }

  private static @Nullable List<Choice> choices(Expr condition, Var variable, Set<Var> bound) {
    if (condition instanceof E_LogicalAnd both) {
      Equality best = of(both.getArgs(), variable, bound);
      return best == null ? null : best.choices;
    } else if (condition instanceof E_LogicalOr either) {
      List<Choice> left = choices(either.getArg1(), variable, bound);
      List<Choice> right = left == null ? null : choices(either.getArg2(), variable, bound);
      return left == null || right == null
          ? null
          : Stream.concat(left.stream(), right.stream()).toList();
    } else if (!(condition instanceof E_Equals
        || condition instanceof E_SameTerm
        || condition instanceof E_OneOf)) {
      return null;
    }
    List<Expr> sides = ((ExprFunction) condition).getArgs();
    int place = sides.indexOf(new ExprVar(variable));
    if (place < 0 || (place > 0 && sides.size() > 2)) {
      return null;
    }
    List<Choice> choices =
        (place == 0 ? sides.subList(1, sides.size()) : sides.subList(0, 1))
            .stream().map(value -> new Choice(value, condition instanceof E_SameTerm)).toList();
    return choices.stream().allMatch(choice -> isKnown(choice, bound)) ? choices : null;
  }

  private static boolean isKnown(Choice choice, Set<Var> bound) {
    Expr value = choice.value;
    return value.isConstant()
        ? value.getConstant().isString() || choice.terms(value.getConstant()) != null
        : Expressions.isStable(value)
            && !Expressions.readsGraph(value)
            && bound.containsAll(Expressions.variables(value));
  }

  /**
   * Returns at least the terms that pass in every row, or null unless all choices are constants.
   */
  public @Nullable Set<Node> constants() {
    return isConstant()
        ? terms(BindingFactory.empty(), new FunctionEnvBase(), Integer.MAX_VALUE)
        : null;
  }

  /** Returns at least the terms that pass in a row, or null if they are unknown or too many. */
  @Nullable Set<Node> terms(Binding row, FunctionEnv environment, int most) {
    Set<Node> terms = new LinkedHashSet<>();
    for (Choice choice : choices) {
      NodeValue value = ExprLib.evalOrNull(choice.value, row, environment);
      if (value != null && value.isString() && !choice.byTerm && most < STRINGS.size()) {
        return null;
      }
      List<Node> more = value == null ? List.of() : choice.terms(value);
      if (more == null || (terms.addAll(more) && terms.size() > most)) {
        return null;
      }
    }
    return terms;
  }
}
