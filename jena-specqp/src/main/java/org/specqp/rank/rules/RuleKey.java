package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;

/**
 * What a rule asks of a pattern: its constants, and {@link Node#ANY} elsewhere. The key of a term
 * rule or a near rule has that one term.
 */
public record RuleKey(List<Node> terms) {
  /** Stands for any variable of the query, which a constant of a rule may bind. */
  private static final Node VARIABLE = Var.alloc("any");

  /** The shape and the variables are sets of positions, as bits. */
  static RuleKey of(List<Node> terms, int shape, int variables) {
    Node[] key = new Node[3];
    for (int i = 0; i < key.length; i++) {
      key[i] =
          (shape & 1 << i) == 0 ? Node.ANY : (variables & 1 << i) == 0 ? terms.get(i) : VARIABLE;
    }
    return new RuleKey(List.of(key[0], key[1], key[2]));
  }

  /**
   * Returns the position that its rules bind, if they ask for no more than that and a predicate.
   */
  int suggested() {
    for (int end = 0; end <= 2 && terms.get(1).isURI(); end += 2) {
      if (terms.get(end).equals(VARIABLE) && terms.get(2 - end).equals(Node.ANY)) {
        return end;
      }
    }
    return -1;
  }

  /** Returns the keys under which a rule is found. */
  public static List<RuleKey> all(Rule rule) {
    if (rule.from().size() == 1) {
      return List.of(new RuleKey(rule.from()));
    }
    int shape = shape(rule);
    int bindable = rule.form() == Rule.Form.BINDS ? shape & 0b101 : 0;
    List<RuleKey> keys = new ArrayList<>(2);
    for (int bound = 0; bound <= bindable; bound++) {
      if ((bound & bindable) == bound) {
        keys.add(of(rule.from(), shape, bound));
      }
    }
    return keys;
  }

  /** Returns the shapes of the pattern rules among some, as bits. */
  public static int shapes(List<Rule> rules) {
    int shapes = 0;
    for (Rule rule : rules) {
      shapes |= rule.from().size() == 1 ? 0 : 1 << shape(rule);
    }
    return shapes;
  }

  /** Returns the positions in which a pattern rule has its constants. */
  private static int shape(Rule rule) {
    return ~variables(rule.from()) & 0b111;
  }

  static int variables(List<Node> terms) {
    int positions = 0;
    for (int i = 0; i < terms.size(); i++) {
      positions |= terms.get(i).isVariable() ? 1 << i : 0;
    }
    return positions;
  }

  /** Compiled rules are stored by this number, so it must be the same in every Java process. */
  @Override
  public int hashCode() {
    int hash = 0;
    for (Node term : terms) {
      String text =
          term.isURI()
              ? term.getURI()
              : term.isLiteral() ? term.getLiteralLexicalForm() : term.isVariable() ? "?" : "";
      hash = (hash + text.hashCode() + 1) * 0x9E3779B1;
    }
    return hash;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RuleKey key && terms.equals(key.terms);
  }
}
