package org.specqp.query.syntax;

import java.util.Collection;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.specqp.BadInputException;
import org.specqp.rank.rules.Patterns;
import org.specqp.store.words.WordQuery;

/** Refuses words and importance where they would silently match nothing. */
final class RankedOnly {
  private RankedOnly() {}

  /** Checks the words of ranked patterns, which may only be their subjects and objects. */
  static void checkRanked(Collection<Triple> patterns) {
    for (Triple pattern : patterns) {
      for (Node end : List.of(pattern.getSubject(), pattern.getObject())) {
        if (WordQuery.isWords(end)) {
          WordQuery.check(end.getLiteralLexicalForm());
        } else {
          refuseIn(end);
        }
      }
    }
  }

  /** Looks at one operator, without its children and its expressions. */
  static void refuseIn(Op op) {
    if (op instanceof OpBGP plain) {
      plain.getPattern().forEach(RankedOnly::refuseIn);
    } else if (op instanceof OpPath step) {
      TriplePath path = step.getTriplePath();
      List.of(path.getSubject(), path.getObject()).forEach(RankedOnly::refuseIn);
    } else if (op instanceof OpTable values) {
      values.getTable().rows().forEachRemaining(row -> row.forEach((name, term) -> refuseIn(term)));
    }
  }

  /** Looks at one expression, without its arguments. */
  static void refuseIn(Expr expression) {
    if (expression instanceof ExprTripleTerm term) {
      refuseIn(term.getNode());
    } else if (expression.isConstant()) {
      refuseIn(expression.getConstant().asNode());
    }
  }

  private static void refuseIn(Triple pattern) {
    if (Annotations.isImportance(pattern.getPredicate())) {
      throw Annotations.misplaced(pattern.getPredicate());
    }
    Patterns.terms(pattern).forEach(RankedOnly::refuseIn);
  }

  private static void refuseIn(Node term) {
    if (term.isTripleTerm()) {
      Patterns.terms(term.getTriple()).forEach(RankedOnly::refuseIn);
    } else if (WordQuery.isWords(term)) {
      throw new BadInputException(
          "\"%s\"^^sq:words can only be the subject or object of a ranked pattern: one before the BIND of sq:score(), in its group, with no annotation but sq:boost and sq:required."
              .formatted(term.getLiteralLexicalForm()));
    }
  }
}
