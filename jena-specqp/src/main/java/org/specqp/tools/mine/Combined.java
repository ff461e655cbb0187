package org.specqp.tools.mine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.RuleText;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.Source;
import org.specqp.tools.mine.source.Thresholds;
import org.specqp.tools.mine.statistics.Chain;
import org.specqp.tools.mine.statistics.Chains;
import org.specqp.tools.mine.statistics.GraphSample;
import org.specqp.tools.mine.statistics.Links;
import org.specqp.tools.mine.statistics.Luck;
import org.specqp.tools.mine.statistics.NearScales;
import org.specqp.tools.mine.statistics.ParallelTasks;
import org.specqp.tools.mine.statistics.SimilarLists;
import org.specqp.tools.mine.statistics.Suggestions;

/** The default method: every kind of rule, each weighed by how often its substitute is right. */
final class Combined {
  /** Only the longest lists get rules of their own, which bounds the size of the file. */
  private static final int MOST_LISTS = 100_000;

  private static final Optional<String> SUBJECT = Optional.of("_:s");
  private static final Optional<String> OBJECT = Optional.of("_:o");

  private final Facts facts;
  private final Source source;
  private final TurtleNames names;
  private final Thresholds thresholds;
  private final Progress progress;
  private final GraphSample sample;
  private final Links links;

  Combined(
      Facts facts,
      Source source,
      TurtleNames names,
      Thresholds thresholds,
      long mostTriples,
      Progress progress) {
    this.facts = facts;
    this.source = source;
    this.names = names;
    this.thresholds = thresholds;
    this.progress = progress;
    this.sample = new GraphSample(facts, mostTriples, progress);
    this.links = sample.links();
  }

  /** Returns how many rules of each kind it has written, in words. */
  String mine(RuleText rules, Scratch scratch) {
    List<String> kinds = new ArrayList<>();
    int[] predicates =
        IntStream.range(0, links.relations() / 2)
            .filter(predicate -> facts.isChosen(sample.predicateId(predicate)))
            .toArray();
    count(rules, kinds, "for whole predicates", () -> mineChains(predicates, rules));
    count(rules, kinds, "for patterns with a constant", () -> mineLists(rules));
    count(rules, kinds, "for near values", () -> mineScales(predicates, rules));
    count(
        rules,
        kinds,
        "for narrower terms",
        () -> new NarrowerTerms(facts, names, scratch, progress).mine(rules));
    return String.join(", ", kinds);
  }

  private static void count(RuleText rules, List<String> kinds, String kind, Runnable miner) {
    long before = rules.count();
    miner.run();
    if (rules.count() > before) {
      kinds.add(String.format(Locale.ROOT, "%,d %s", rules.count() - before, kind));
    }
  }

  private void mineChains(int[] predicates, RuleText rules) {
    progress.stage("Trying other predicates, inverses and chains", predicates.length, "predicates");
    List<Chains.Found> found =
        ParallelTasks.run(predicates, () -> new Chains(links, thresholds)::mine, progress);
    for (int i = 0; i < found.size(); i++) {
      Chains.Found rule = found.get(i);
      pattern(rule.chain())
          .ifPresent(
              to ->
                  rules.offer(
                      to,
                      RuleText.belowExact(rule.weight()),
                      false,
                      rule.right() + " of " + rule.tried() + " answers"));
      if (i + 1 == found.size() || found.get(i + 1).predicate() != rule.predicate()) {
        rules.finish(step(SUBJECT, Links.forward(rule.predicate()), OBJECT));
      }
    }
  }

  private void mineLists(RuleText rules) {
    progress.stage("Choosing patterns", "patterns");
    BitSet nameable = nameableConstants();
    int[] lists = longestLists(nameable);
    progress.stage("Comparing patterns", lists.length, "patterns");
    Luck.Sizes sizes = new Luck.Sizes(links);
    List<SimilarLists.Found> found =
        Suggestions.select(
            links,
            ParallelTasks.run(
                lists, () -> new SimilarLists(links, sizes, nameable, thresholds)::mine, progress));
    found.addAll(Suggestions.usualValues(links, lists, thresholds));
    found.sort(Comparator.comparingInt(SimilarLists.Found::list));
    progress.stage("Writing rules", found.size(), "rules");
    for (int i = 0; i < found.size(); i++) {
      SimilarLists.Found rule = found.get(i);
      Optional<String> open = Links.isForward(links.relation(rule.list())) ? OBJECT : SUBJECT;
      (rule.substitute() == Links.NONE ? Optional.of("()") : pattern(rule.substitute(), open))
          .ifPresent(
              to ->
                  rules.offer(
                      to,
                      RuleText.belowExact(rule.weight()),
                      rule.binds(),
                      rule.right() + " of " + rule.tried()));
      if (i + 1 == found.size() || found.get(i + 1).list() != rule.list()) {
        rules.finish(pattern(rule.list(), open));
      }
      progress.step();
    }
  }

  /** A blank node in a rule would stand for anything. */
  private BitSet nameableConstants() {
    BitSet constants = new BitSet();
    IntStream.range(0, links.lists())
        .filter(this::isLongEnough)
        .forEach(list -> constants.set(links.constant(list)));
    for (int node = constants.nextSetBit(0); node >= 0; node = constants.nextSetBit(node + 1)) {
      constants.set(node, !source.node(sample.nodeId(node)).isBlank());
      progress.step();
    }
    return constants;
  }

  private boolean isLongEnough(int list) {
    return links.size(list) >= Math.max(2, thresholds.minSupport());
  }

  private int[] longestLists(BitSet nameable) {
    int[] lists =
        IntStream.range(0, links.lists())
            .filter(list -> isLongEnough(list) && nameable.get(links.constant(list)))
            .filter(
                list -> facts.isChosen(sample.predicateId(Links.predicate(links.relation(list)))))
            .toArray();
    if (lists.length <= MOST_LISTS) {
      return lists;
    }
    // Long lists sort first, and of equal ones the earlier.
    int[] longest =
        Arrays.stream(lists)
            .mapToLong(list -> ((long) -links.size(list) << Integer.SIZE) | list)
            .sorted()
            .limit(MOST_LISTS)
            .mapToInt(key -> (int) key)
            .toArray();
    progress.say(
        "Patterns with fewer than %,d matches get no rules of their own",
        links.size(longest[MOST_LISTS - 1]));
    Arrays.sort(longest);
    return longest;
  }

  private void mineScales(int[] predicates, RuleText rules) {
    for (int predicate : predicates) {
      names
          .of(sample.predicateId(predicate))
          .ifPresent(
              name ->
                  new NearScales(
                          links, Links.forward(predicate), node -> source.node(sample.nodeId(node)))
                      .mine(name, rules));
    }
  }

  private Optional<String> pattern(int list, Optional<String> open) {
    return step(names.of(sample.nodeId(links.constant(list))), links.relation(list), open);
  }

  private Optional<String> pattern(Chain chain) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < chain.length(); i++) {
      step(
              i == 0 ? SUBJECT : hidden(i - 1),
              chain.step(i),
              i == chain.length() - 1 ? OBJECT : hidden(i))
          .ifPresent(parts::add);
    }
    if (parts.size() < chain.length()) {
      return Optional.empty();
    }
    return Optional.of(parts.size() == 1 ? parts.get(0) : "(" + String.join(" ", parts) + ")");
  }

  private static Optional<String> hidden(int number) {
    return Optional.of(number == 0 ? "_:a" : "_:b");
  }

  private Optional<String> step(Optional<String> from, int relation, Optional<String> to) {
    Optional<String> predicate = names.of(sample.predicateId(Links.predicate(relation)));
    return Links.isForward(relation)
        ? RuleText.pattern(from, predicate, to)
        : RuleText.pattern(to, predicate, from);
  }
}
