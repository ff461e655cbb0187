package org.specqp.tools.mine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.vocabulary.DCTerms;
import org.apache.jena.vocabulary.RDF;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.RuleText;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.Scratch.Longs;
import org.specqp.tools.mine.source.Source;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/**
 * Lets a narrower or equivalent term stand in for a broader one in full, as a predicate, or as the
 * object of a predicate that it is used with. A term gets no rules where the data spells out the
 * broader terms beside it. What is said about a class or concept itself, such as its antonym, is no
 * use of its object: that does not hold for the broader terms.
 */
final class NarrowerTerms {
  /** Half of the default {@code maxAlternatives}. */
  private static final int MOST_PER_TERM = 5_000;

  /** Too few terms to tell a dictionary from sparse data. */
  private static final int SMALL_HIERARCHY = 1_000;

  private static final long AS_OBJECT = 0;
  private static final long AS_PREDICATE = 1;

  private final Facts facts;
  private final Taxonomy terms;
  private final TurtleNames names;
  private final Progress progress;
  private final long[] classifiers;

  private final Set<Long> dictionaries = new HashSet<>();

  /** The ids of the objects of the subject and predicate at hand, in unsigned order. */
  private final Longs objects;

  private long runSubject;
  private long runPredicate;

  NarrowerTerms(Facts facts, TurtleNames names, Scratch scratch, Progress progress) {
    this.facts = facts;
    this.names = names;
    this.progress = progress;
    this.terms = new Taxonomy(facts, List.of(), scratch, progress);
    this.classifiers =
        facts.ids(Stream.of(RDF.Nodes.type, DCTerms.subject.asNode(), DCTerms.type.asNode()));
    this.objects = scratch.empty();
  }

  void mine(RuleText rules) {
    if (terms.size() == 0) {
      return;
    }
    if (terms.size() > SMALL_HIERARCHY) {
      findDictionaries();
    }
    try (RecordSorter uses = new RecordSorter(null);
        RecordSorter pairs = new RecordSorter(null)) {
      facts.scan(
          "Finding the uses of narrower terms",
          Source.Order.SPO,
          (subject, predicate, object) -> {
            if (subject != runSubject || predicate != runPredicate) {
              endRun(uses);
              runSubject = subject;
              runPredicate = predicate;
            }
            if (!terms.isLink(predicate)) {
              objects.append(object);
            }
          });
      endRun(uses);
      progress.stage("Following the hierarchy", "terms");
      pairWithBroaderTerms(uses.sorted(), pairs);
      write(pairs.sorted(), rules);
    }
  }

  /**
   * Finds the predicates that name terms, as a word has a sense, and do not classify by them. They
   * lead to nearly all terms, and to each from few subjects. "Poodle" is no word for "dog".
   */
  private void findDictionaries() {
    final class Counts {
      long triples;
      long objects;
      long lastObject;
    }
    Map<Long, Counts> byPredicate = new HashMap<>();
    facts.scan(
        "Finding what the hierarchy classifies",
        Source.Order.POS,
        (subject, predicate, object) -> {
          if (terms.indexOf(object) >= 0) {
            Counts counts = byPredicate.computeIfAbsent(predicate, key -> new Counts());
            counts.objects += counts.triples++ == 0 || counts.lastObject != object ? 1 : 0;
            counts.lastObject = object;
          }
        });
    byPredicate.forEach(
        (predicate, counts) -> {
          if (counts.objects > 0.9 * terms.size() && counts.triples < 3 * counts.objects) {
            dictionaries.add(predicate);
          }
        });
  }

  private boolean isUse() {
    return Facts.contains(classifiers, runPredicate)
        || (!dictionaries.contains(runPredicate) && !terms.isBroaderOrNarrower(runSubject));
  }

  /** Records each use as its place, its predicate and its term. */
  private void endRun(RecordSorter uses) {
    long asPredicate = objects.size() == 0 ? -1 : terms.indexOf(runPredicate);
    if (asPredicate >= 0) {
      uses.add(AS_PREDICATE, 0, asPredicate, 0);
    }
    if (facts.isChosen(runPredicate) && isUse()) {
      for (long i = 0; i < objects.size(); i++) {
        long term = terms.indexOf(objects.get(i));
        if (term >= 0
            && !terms.allParentsMatch(
                term, parent -> objects.search(0, objects.size(), terms.id(parent)) >= 0)) {
          uses.add(AS_OBJECT, runPredicate, term, 0);
        }
      }
    }
    objects.truncate(0);
  }

  /**
   * Records a broader term and its place, the predicate, the negated uses and the narrower term.
   */
  private void pairWithBroaderTerms(RecordCursor uses, RecordSorter pairs) {
    boolean more = uses.next();
    while (more) {
      long[] use = uses.record().clone();
      long count = 0;
      for (; more && Arrays.equals(use, uses.record()); more = uses.next()) {
        count++;
      }
      long fewness = -count;
      terms.upFrom(
          use[2],
          above -> {
            if (above != use[2] && (use[0] == AS_OBJECT || facts.isChosen(terms.id(above)))) {
              pairs.add(2 * above + use[0], use[1], fewness, use[2]);
            }
            return true;
          });
    }
  }

  private void write(RecordCursor pairs, RuleText rules) {
    long crowded = 0;
    boolean more = pairs.next();
    while (more) {
      long[] first = pairs.record().clone();
      long count = 0;
      for (; more && Arrays.equals(first, 0, 2, pairs.record(), 0, 2); more = pairs.next()) {
        if (++count <= MOST_PER_TERM) {
          pattern(first, pairs.record()[3])
              .ifPresent(to -> rules.offer(to, 1, false, "narrower or equivalent"));
        }
      }
      crowded += count > MOST_PER_TERM ? 1 : 0;
      rules.finish(pattern(first, first[0] / 2));
    }
    if (crowded > 0) {
      progress.say(
          "Terms that got rules only to their %,d most used narrower terms: %,d",
          MOST_PER_TERM, crowded);
    }
  }

  private Optional<String> pattern(long[] pair, long term) {
    return pair[0] % 2 == AS_PREDICATE
        ? RuleText.pattern(Optional.of("_:s"), names.ofIri(terms.id(term)), Optional.of("_:o"))
        : RuleText.pattern(Optional.of("_:s"), names.of(pair[1]), names.of(terms.id(term)));
  }
}
