package org.specqp.rank.list;

import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Counters;
import org.specqp.rank.rules.Suggestions;
import org.specqp.rank.rules.Suggestions.Link;
import org.specqp.store.Block;
import org.specqp.store.Relation;
import org.specqp.store.Store;
import org.specqp.store.Terms;

/**
 * Rules out the {@link Suggestions} that do not hold for a node. It reads each of the node's own
 * lists once, and makes no object for a rule.
 */
final class Conditions {
  private final Suggestions suggestions;
  private final Store store;
  private final Counters counters;
  private final long[] targets;

  /** By link: its predicate's triples, and those of the node that was last asked for. */
  private final @Nullable Relation[] relations;

  private final @Nullable Block[] lists;

  Conditions(Suggestions suggestions, Store store, Counters counters) {
    this.suggestions = suggestions;
    this.store = store;
    this.counters = counters;
    this.targets = Terms.unbound(suggestions.size());
    this.relations = new Relation[suggestions.links().size()];
    this.lists = new Block[relations.length];
  }

  /** The node may be {@link Terms#ANY}, for which any may hold. */
  boolean mayHold(int rule, long node) {
    int number = suggestions.link(rule);
    if (number < 0 || node == Terms.ANY) {
      return true;
    }
    Link link = suggestions.links().get(number);
    Block list = lists[number];
    if (list == null || (link.outward() ? list.fixedSubject() : list.fixedObject()) != node) {
      counters.probe();
      Relation all = relation(number);
      list = link.outward() ? all.first(node, Terms.ANY) : all.first(Terms.ANY, node);
      lists[number] = list;
    }
    if (list.isWhole()) {
      return list.size() > 0 && list.scoreOf(target(rule)) >= 0;
    }
    Relation all = relation(number);
    return (link.outward() ? all.score(node, target(rule)) : all.score(target(rule), node)) >= 0;
  }

  private Relation relation(int link) {
    if (relations[link] == null) {
      relations[link] = store.relation(store.terms().id(suggestions.links().get(link).predicate()));
    }
    return relations[link];
  }

  private long target(int rule) {
    if (targets[rule] == Terms.ANY) {
      targets[rule] = store.terms().id(suggestions.target(rule));
    }
    return targets[rule];
  }
}
