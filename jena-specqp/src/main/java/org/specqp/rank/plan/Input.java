package org.specqp.rank.plan;

import java.util.List;
import org.specqp.store.Terms;

/** One input of a join: a pattern as written, followed by its relaxations by falling weight. */
public final class Input {
  private final int[] variables;
  private final List<MatchList> lists;

  /** The variables are positions in a binding. */
  public Input(int[] variables, List<MatchList> lists) {
    this.variables = variables;
    this.lists = lists;
  }

  public List<MatchList> lists() {
    return lists;
  }

  public MatchList asWritten() {
    return lists.get(0);
  }

  /** Returns the variables, in an array that callers must not change. */
  public int[] variables() {
    return variables;
  }

  public Input withLists(List<MatchList> chosen) {
    return new Input(variables, chosen);
  }

  public int countUnbound(long[] binding) {
    int count = 0;
    for (int variable : variables) {
      count += binding[variable] == Terms.ANY ? 1 : 0;
    }
    return count;
  }

  public int[] unbound(long[] binding) {
    int[] unbound = new int[countUnbound(binding)];
    int count = 0;
    for (int variable : variables) {
      if (binding[variable] == Terms.ANY) {
        unbound[count++] = variable;
      }
    }
    return unbound;
  }

  /** Tells whether the two inputs have a variable in common that the binding leaves unbound. */
  public boolean joins(Input other, long[] binding) {
    for (int variable : variables) {
      for (int candidate : other.variables) {
        if (variable == candidate && binding[variable] == Terms.ANY) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the best that any of the lists gives a binding, or a negative. */
  public double best(long[] binding) {
    double best = -1;
    for (MatchList list : lists) {
      if (list.ceiling() > best) {
        best = Math.max(best, list.best(binding));
      }
    }
    return best;
  }
}
