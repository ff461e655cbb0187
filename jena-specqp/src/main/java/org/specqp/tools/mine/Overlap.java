package org.specqp.tools.mine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.Source;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/**
 * Counts the pairs of subject and object that two predicates share. One sort brings together the
 * triples between the same two terms, in either direction; a second brings together what they say
 * about the same two predicates.
 */
final class Overlap {
  private static final long SAME_WAY = 0;
  private static final long OTHER_WAY = 1;

  private final Facts facts;
  private final Progress progress;
  private final Map<Long, Long> pairCounts = new HashMap<>();

  private record Link(long predicate, long direction) {}

  Overlap(Facts facts, Progress progress) {
    this.facts = facts;
    this.progress = progress;
  }

  void mine(RuleCollector rules) {
    try (RecordSorter links = new RecordSorter(null);
        RecordSorter agreements = new RecordSorter(null)) {
      facts.scan(
          "Sorting triples by the terms that they link",
          Source.Order.SPO,
          (subject, predicate, object) -> {
            pairCounts.merge(predicate, 1L, Long::sum);
            long direction = subject <= object ? SAME_WAY : OTHER_WAY;
            links.add(Math.min(subject, object), Math.max(subject, object), predicate, direction);
          });
      progress.stage("Finding pairs with several predicates", "triples");
      findAgreements(links.sorted(), agreements);
      progress.stage("Comparing predicates", "shared pairs");
      countAgreements(agreements.sorted(), rules);
    }
  }

  private void findAgreements(RecordCursor links, RecordSorter agreements) {
    List<Link> between = new ArrayList<>();
    for (boolean more = links.next(); more; between.clear()) {
      long low = links.record()[0];
      long high = links.record()[1];
      while (more && links.record()[0] == low && links.record()[1] == high) {
        between.add(new Link(links.record()[2], links.record()[3]));
        progress.step();
        more = links.next();
      }
      for (Link first : between) {
        if (facts.isChosen(first.predicate())) {
          addAgreements(first, between, low == high, agreements);
        }
      }
    }
  }

  private static void addAgreements(
      Link first, List<Link> between, boolean loop, RecordSorter agreements) {
    for (Link second : between) {
      boolean sameWay = first.direction() == second.direction();
      if (sameWay && first.predicate() != second.predicate()) {
        agreements.add(first.predicate(), second.predicate(), SAME_WAY, 0);
      }
      // A link from a term to itself runs both ways.
      if (!sameWay || loop) {
        agreements.add(first.predicate(), second.predicate(), OTHER_WAY, 0);
      }
    }
  }

  private void countAgreements(RecordCursor agreements, RuleCollector rules) {
    for (boolean more = agreements.next(); more; ) {
      long[] run = agreements.record().clone();
      long shared = 0;
      while (more && Arrays.equals(agreements.record(), run)) {
        shared++;
        progress.step();
        more = agreements.next();
      }
      long first = run[0];
      long second = run[1];
      long pairs = pairCounts.getOrDefault(second, 0L);
      // A wholly symmetric predicate's inverse would only find the same answers again.
      if (first != second || shared < pairs) {
        RuleCandidate.Form form =
            run[2] == SAME_WAY ? RuleCandidate.Form.PREDICATE : RuleCandidate.Form.INVERSE;
        rules.offer(new RuleCandidate(form, second, shared, pairs, shared, pairs));
      }
      if (!more || agreements.record()[0] != first) {
        rules.finishTerm(first);
      }
    }
  }
}
