package org.specqp.fuseki.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.host.TypedText;
import org.specqp.host.TypedText.Closeness;

/**
 * The names in the data that one user may read, as they were at one moment.
 *
 * @param terms every IRI and short literal, each at the position that is its number
 * @param predicates the most used first, as are the entities and the features
 * @param entities the IRIs that are a subject or an object
 * @param features the pairs of a predicate and one of its objects
 * @param whole false if there was more data than could be read
 */
record Vocabulary(
    List<Term> terms, List<Use> predicates, List<Use> entities, List<Use> features, boolean whole) {
  static final Vocabulary EMPTY = new Vocabulary(List.of(), List.of(), List.of(), List.of(), false);

  private static final int MOST_NAMESAKES = 100;

  /** A node, and its {@link TypedText#key}. */
  record Term(Node node, @SuppressWarnings("ArrayRecordComponent") byte[] key) {}

  /**
   * In how many triples the term with a number occurs; in a feature, as that predicate's object.
   */
  record Use(int term, @Nullable Node predicate, long count) {}

  /** Ties go by name, since the order of reading may depend on data that the user cannot see. */
  static Vocabulary sorted(
      List<Term> terms,
      List<Use> predicates,
      List<Use> entities,
      List<Use> features,
      boolean whole) {
    Comparator<Use> order =
        Comparator.comparingLong((Use use) -> -use.count())
            .thenComparingInt(use -> terms.get(use.term()).key().length)
            .thenComparing(use -> terms.get(use.term()).key(), Arrays::compare)
            .thenComparing(use -> use.predicate() == null ? "" : use.predicate().getURI());
    List.of(predicates, entities, features).forEach(uses -> uses.sort(order));
    return new Vocabulary(terms, predicates, entities, features, whole);
  }

  Node node(Use use) {
    return terms.get(use.term()).node();
  }

  /** Returns what the memory that this takes is proportional to. */
  int size() {
    return terms.size() + features.size() / VocabularyReader.FEATURES_PER_TERM;
  }

  /** Looks at each term once, in the order of memory, which is faster than a look from each use. */
  Matches matching(TypedText text) {
    return new Matches(terms.stream().map(term -> text.closeness(term.key())).toList());
  }

  /** How well each term matches a text, by its number. */
  record Matches(List<Closeness> closeness) {
    /**
     * Returns the first wanted uses, in their order: those whose name has the same words as the
     * text, and then those that it begins. Only if there is none, those that it is a slip for.
     */
    List<Use> first(int most, List<Use> uses, Predicate<Use> wanted) {
      List<Use> found = new ArrayList<>();
      for (Closeness level : List.of(Closeness.SAME_WORDS, Closeness.BEGUN, Closeness.SLIP)) {
        if ((level != Closeness.SLIP || found.isEmpty()) && closeness.contains(level)) {
          // All with the same words are looked at, for the one that is spelled just as was typed.
          uses.stream()
              .filter(use -> closeness.get(use.term()) == level && wanted.test(use))
              .limit(
                  level == Closeness.SAME_WORDS ? MOST_NAMESAKES : Math.max(0, most - found.size()))
              .forEach(found::add);
        }
      }
      return found;
    }
  }
}
