package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** A prediction of the k-th score, and of which relaxations the top k needs. */
public interface Speculation {
  OptionalDouble kthScore();

  /** Takes the position of an input in the plan, and that of a list in the input. */
  boolean keeps(int input, int list);

  /** Says in a few words why a relaxation is kept or pruned. */
  String reason(int input, int list);

  /** Returns an input with only the lists that are kept. */
  default Input prune(int position, Input input) {
    List<MatchList> kept = new ArrayList<>();
    for (int list = 0; list < input.lists().size(); list++) {
      if (keeps(position, list)) {
        kept.add(input.lists().get(list));
      }
    }
    return input.withLists(kept);
  }

  /** Predicts nothing, and prunes nothing. */
  record KeepAll(String why) implements Speculation {
    @Override
    public OptionalDouble kthScore() {
      return OptionalDouble.empty();
    }

    @Override
    public boolean keeps(int input, int list) {
      return true;
    }

    @Override
    public String reason(int input, int list) {
      return why;
    }
  }
}
