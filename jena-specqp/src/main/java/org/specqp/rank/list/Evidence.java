package org.specqp.rank.list;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.specqp.rank.join.Answers;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.join.Joins;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.rules.Alternative;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * One triple behind an answer. It is looked up afterwards, so joins carry nothing for it.
 *
 * @param bestScore the highest raw score among the matches of its pattern as written
 */
public record Evidence(Triple triple, double rawScore, double bestScore) {
  /** Returns the best triples by which an alternative matches an answer, which it must. */
  public static List<Evidence> of(ListCompiler compiler, Alternative alternative, long[] answer) {
    if (alternative.parts().isEmpty()) {
      return List.of();
    }
    ListCompiler wide = compiler.including(alternative.parts()).unweighted();
    List<ScoredList> lists = new ArrayList<>();
    List<Input> inputs = new ArrayList<>();
    for (Triple part : alternative.parts()) {
      ScoredList list = wide.list(part, 1);
      lists.add(list);
      inputs.add(new Input(wide.slots(part), List.of(list)));
    }
    long[] ids;
    try (Budget budget = wide.budget().part()) {
      JoinContext context = new JoinContext(budget, wide.counters());
      Answers matches = Joins.of(inputs, wide.widen(answer), JoinRequest.ALL, context);
      ids = Objects.requireNonNull(matches.next()).binding();
    }
    BindingBuilder values = Binding.builder();
    for (int slot = 0; slot < ids.length; slot++) {
      if (ids[slot] != Terms.ANY) {
        values.add(wide.variables().get(slot), wide.store().terms().node(ids[slot]));
      }
    }
    Binding binding = values.build();
    List<Evidence> evidence = new ArrayList<>();
    for (int i = 0; i < lists.size(); i++) {
      Triple triple = Substitute.substitute(alternative.parts().get(i), binding);
      evidence.add(new Evidence(triple, lists.get(i).bestRaw(ids), lists.get(i).highest()));
    }
    return evidence;
  }

  /**
   * Returns the alternative by which a list matches an answer: of a family one member, and for a
   * near rule that of one value.
   */
  public static Alternative narrowed(
      ListCompiler compiler, Alternative alternative, MatchList list, long[] answer) {
    if (list instanceof SuggestionsList family) {
      return family.bestMember(answer);
    }
    if (!(list instanceof NearList near)) {
      return alternative;
    }
    NearList.Match match = Objects.requireNonNull(near.bestMatch(answer));
    Triple asked = alternative.parts().get(0);
    Triple found =
        Triple.create(
            asked.getSubject(), asked.getPredicate(), compiler.store().terms().node(match.value()));
    return new Alternative(
        List.of(found), alternative.weight() * match.closeness(), alternative.rules());
  }
}
