package org.specqp.tools.mine;

import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.Scratch.Longs;
import org.specqp.tools.mine.source.Source;

/**
 * Relates each term of a hierarchy to all that it reaches upwards or through equivalence.
 *
 * <p>A term's size counts the terms that reach it, itself included, and the triples that use those
 * as predicate or object. The weight, the square root of the ratio of two sizes, is the cosine
 * similarity of a set and its superset. It is 1 between terms that reach each other, and the
 * weights of two steps multiply to that of the direct rule.
 */
final class Hierarchy {
  private final Facts facts;
  private final Scratch scratch;
  private final Progress progress;
  private final Taxonomy terms;

  Hierarchy(Facts facts, Scratch scratch, Progress progress) {
    this.facts = facts;
    this.scratch = scratch;
    this.progress = progress;
    this.terms = new Taxonomy(facts, facts.chosen(), scratch, progress);
  }

  void mine(RuleCollector rules) {
    Longs ownUses = countUses();
    Longs uses = scratch.zeros(terms.size());
    Longs sizes = scratch.zeros(terms.size());

    progress.stage("Measuring terms", terms.size(), "terms");
    for (long term = 0; term < terms.size(); term++) {
      long own = ownUses.get(term);
      terms.upFrom(
          term,
          above -> {
            uses.increase(above, own);
            sizes.increase(above, own + 1);
            return true;
          });
    }
    progress.stage("Weighing broader terms", terms.size(), "terms");
    for (long term = 0; term < terms.size(); term++) {
      long source = term;
      terms.upFrom(
          source,
          above -> {
            long size = sizes.get(above);
            RuleCandidate candidate =
                new RuleCandidate(
                    RuleCandidate.Form.BROADER,
                    terms.id(above),
                    sizes.get(source),
                    size,
                    uses.get(above),
                    size);
            if (above != source) {
              rules.offer(candidate);
            }
            // Sizes only grow on the way up, so nothing beyond a too general term can be kept.
            return rules.isInReach(candidate);
          });
      rules.finishTerm(terms.id(source));
    }
  }

  private Longs countUses() {
    Longs uses = scratch.zeros(terms.size());
    facts.scan(
        "Counting the uses of each term",
        Source.Order.POS,
        (subject, predicate, object) -> {
          if (!terms.isLink(predicate)) {
            countUse(uses, predicate);
            countUse(uses, object);
          }
        });
    return uses;
  }

  private void countUse(Longs uses, long id) {
    long term = terms.indexOf(id);
    if (term >= 0) {
      uses.increase(term, 1);
    }
  }
}
