package org.specqp.rank.rules;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/** Immutable rules, indexed by the constants that they ask of a pattern. */
public final class RuleSet {
  public static final RuleSet EMPTY = new RuleSet(new RuleIndex[0]);

  /** These take about a 64th of the heap. */
  private static final long MOST_REMEMBERED = Runtime.getRuntime().maxMemory() / 64 / 256;

  private final RuleIndex[] parts;
  private final int shapes;
  private final int size;
  private @Nullable RuleTerms terms;

  /** Queries that differ still share most of their patterns, and some have a thousand rules. */
  private final Map<Search, List<Alternative>> found = new ConcurrentHashMap<>();

  private final AtomicLong foundAlternatives = new AtomicLong();

  record Search(Triple pattern, int maxSteps, int maxAlternatives) {}

  public RuleSet(List<Rule> rules) {
    this(new RuleIndex[] {RuleIndex.of(rules)});
  }

  private RuleSet(RuleIndex[] parts) {
    this.parts = parts;
    int allShapes = 0;
    int count = 0;
    for (RuleIndex part : parts) {
      allShapes |= part.shapes();
      count += part.size();
    }
    this.shapes = allShapes;
    this.size = count;
  }

  List<Alternative> remembered(Search search, Supplier<List<Alternative>> finder) {
    List<Alternative> alternatives = found.get(search);
    if (alternatives == null) {
      alternatives = finder.get();
      // A literal may be of any size.
      if (alternatives.size() > 1 && !search.pattern.getObject().isLiteral()) {
        if (foundAlternatives.addAndGet(alternatives.size()) > MOST_REMEMBERED) {
          foundAlternatives.set(alternatives.size());
          found.clear();
        }
        found.put(search, alternatives);
      }
    }
    return alternatives;
  }

  public int size() {
    return size;
  }

  /** Returns the constants of the rules, which are all read the first time. */
  public synchronized RuleTerms terms() {
    if (terms == null) {
      terms = new RuleTerms(parts);
    }
    return terms;
  }

  public RuleSet plus(List<Rule> more) {
    return more.isEmpty() ? this : with(RuleIndex.of(more));
  }

  public RuleSet with(RuleIndex part) {
    RuleIndex[] all = Arrays.copyOf(parts, parts.length + 1);
    all[parts.length] = part;
    return new RuleSet(all);
  }

  /**
   * Reports at least the rules that apply to a pattern, each once, and always in the same order.
   */
  void forEachCandidate(Triple pattern, Consumer<Rule> action) {
    if (size == 0) {
      return;
    }
    List<Node> terms = Patterns.terms(pattern);
    for (int position = 0; position < terms.size(); position++) {
      if (terms.indexOf(terms.get(position)) == position) {
        forEach(new RuleKey(List.of(terms.get(position))), action);
      }
    }
    int variables = RuleKey.variables(terms);
    for (int rest = shapes; rest != 0; rest &= rest - 1) {
      forEach(RuleKey.of(terms, Integer.numberOfTrailingZeros(rest), variables), action);
    }
  }

  private void forEach(RuleKey key, Consumer<Rule> action) {
    for (RuleIndex part : parts) {
      part.get(key).forEach(action);
    }
  }
}
