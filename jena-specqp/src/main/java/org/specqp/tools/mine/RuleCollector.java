package org.specqp.tools.mine;

import static org.specqp.tools.file.TurtleRules.pattern;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.specqp.tools.file.TurtleRules;
import org.specqp.tools.mine.source.RuleText;
import org.specqp.tools.mine.source.SortedText;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Keeps the best candidates for one source term at a time, and makes a paragraph of Turtle of them.
 * Ties are broken by name, never by id, so the same triples give the same file in any store.
 */
final class RuleCollector {

  private static final Comparator<RuleCandidate> BY_EVIDENCE =
      Comparator.comparingDouble(RuleCandidate::weight)
          .reversed()
          .thenComparingLong(RuleCandidate::breadth);
  private static final Comparator<Named> BEST_FIRST =
      Comparator.comparing(Named::candidate, BY_EVIDENCE)
          .thenComparing(Named::target)
          .thenComparing(named -> named.candidate().form());

  private final Thresholds thresholds;
  private final TurtleNames names;
  private final SortedText text;
  private final PriorityQueue<Named> worstFirst = new PriorityQueue<>(BEST_FIRST.reversed());
  private long count;

  private record Named(RuleCandidate candidate, String target) {}

  RuleCollector(Thresholds thresholds, TurtleNames names, SortedText text) {
    this.thresholds = thresholds;
    this.names = names;
    this.text = text;
  }

  long count() {
    return count;
  }

  /** Tells whether the weight suffices, given the candidates offered for this source so far. */
  boolean isInReach(RuleCandidate candidate) {
    return candidate.weight() >= thresholds.minWeight()
        && (worstFirst.size() < thresholds.top()
            || BY_EVIDENCE.compare(candidate, worstFirst.element().candidate()) <= 0);
  }

  void offer(RuleCandidate candidate) {
    if (candidate.support() < thresholds.minSupport() || !isInReach(candidate)) {
      return;
    }
    Optional<String> name =
        candidate.form() == RuleCandidate.Form.OBJECT
            ? names.of(candidate.target())
            : names.ofIri(candidate.target());
    name.ifPresent(target -> worstFirst.add(new Named(candidate, target)));
    if (worstFirst.size() > thresholds.top()) {
      worstFirst.remove();
    }
  }

  /** Ends the offers for an object under a predicate. */
  void finishObject(long predicate, long object) {
    if (!worstFirst.isEmpty()) {
      names
          .of(predicate)
          .ifPresent(verb -> names.of(object).ifPresent(source -> write(source, verb)));
      worstFirst.clear();
    }
  }

  /** Ends the offers for a predicate, or for a term of a hierarchy. */
  void finishTerm(long term) {
    if (!worstFirst.isEmpty()) {
      names.ofIri(term).ifPresent(source -> write(source, ""));
      worstFirst.clear();
    }
  }

  private void write(String source, String verb) {
    StringBuilder paragraph = new StringBuilder();
    for (Named rule : worstFirst.stream().sorted(BEST_FIRST).toList()) {
      RuleCandidate candidate = rule.candidate();
      String target = rule.target();
      List<String> sides =
          switch (candidate.form()) {
            case OBJECT -> List.of(pattern("_:s", verb, source), pattern("_:s", verb, target));
            case INVERSE -> List.of(pattern("_:s", source, "_:o"), pattern("_:o", target, "_:s"));
            case PREDICATE, BROADER -> List.of(source, target);
          };
      String weight = RuleText.weight(candidate.weight());
      paragraph.append(
          TurtleRules.rule(sides.get(0), sides.get(1), weight, false, candidate.evidence()));
      count++;
    }
    text.add(paragraph.toString());
  }
}
