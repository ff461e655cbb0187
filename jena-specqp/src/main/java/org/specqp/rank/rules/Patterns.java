package org.specqp.rank.rules;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;

/** The terms and variables of triple patterns. */
public final class Patterns {
  /** No query can spell a variable whose name starts this way. */
  private static final String HIDDEN = "_:h";

  private static final List<Var> FIRST_HIDDEN =
      List.of(Var.alloc(HIDDEN + 0), Var.alloc(HIDDEN + 1));

  private Patterns() {}

  public static List<Node> terms(Triple pattern) {
    return List.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject());
  }

  /** Returns the variables in order of appearance, those inside triple terms too. */
  public static Set<Var> variables(Collection<Triple> patterns) {
    Set<Var> found = new LinkedHashSet<>();
    patterns.forEach(pattern -> collect(pattern, found));
    return found;
  }

  private static void collect(Triple pattern, Set<Var> found) {
    for (Node term : terms(pattern)) {
      if (term.isVariable()) {
        found.add(Var.alloc(term));
      } else if (term.isTripleTerm()) {
        collect(term.getTriple(), found);
      }
    }
  }

  private static boolean mentions(Triple pattern, Var variable) {
    return mentions(pattern.getSubject(), variable)
        || mentions(pattern.getObject(), variable)
        || variable.equals(pattern.getPredicate());
  }

  static boolean mentions(Node term, Var variable) {
    return term.isTripleTerm() ? mentions(term.getTriple(), variable) : variable.equals(term);
  }

  static Var hidden(int number) {
    return number < FIRST_HIDDEN.size() ? FIRST_HIDDEN.get(number) : Var.alloc(HIDDEN + number);
  }

  /** Returns a variable for a rule's blank node, unlike any that {@link #hidden} returns. */
  static Var placeholder(int number) {
    return Var.alloc(HIDDEN + "-" + number);
  }

  /** Tells whether a term is a variable that a rule brought in. */
  public static boolean isHidden(Node term) {
    return term.isVariable() && term.getName().startsWith(HIDDEN);
  }
}
