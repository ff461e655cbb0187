package org.specqp.fuseki.page;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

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

  private static final int MOST_WHOLE_NAMES = 4;

  /** A node, and its {@link SearchText#key}. */
  record Term(Node node, String key) {}

  /**
   * In how many triples the term with a number occurs; in a feature, as that predicate's object.
   */
  record Use(int term, @Nullable Node predicate, int count) {}

  Node node(Use use) {
    return terms.get(use.term()).node();
  }

  /** Returns what the memory that this takes is proportional to. */
  int size() {
    return terms.size() + features.size() / VocabularyReader.FEATURES_PER_TERM;
  }

  /** Looks at each term once, in the order of memory, which is faster than a look from each use. */
  Matches matching(SearchText text) {
    Matches matches = new Matches(new BitSet(), new BitSet());
    for (int term = 0; term < terms.size(); term++) {
      String key = terms.get(term).key();
      if (text.matches(key)) {
        matches.all().set(term);
        matches.wholeNames().set(term, text.isWholeName(key));
      }
    }
    return matches;
  }

  /** The numbers of the terms that match a text, and of those whose whole name it is. */
  record Matches(BitSet all, BitSet wholeNames) {
    /**
     * Returns the first wanted uses that match, in their order. A rare term whose whole name was
     * typed takes one of the last places, since no further typing would bring it up.
     */
    List<Use> first(int most, List<Use> uses, Predicate<Use> wanted) {
      List<Use> found = new ArrayList<>();
      List<Use> late = new ArrayList<>();
      for (Use use : uses) {
        boolean full = found.size() == most;
        if (full && (wholeNames.isEmpty() || late.size() == MOST_WHOLE_NAMES)) {
          break;
        }
        if ((full ? wholeNames : all).get(use.term()) && wanted.test(use)) {
          (full ? late : found).add(use);
        }
      }
      for (int at = found.size() - 1; at > 0 && found.size() + late.size() > most; at--) {
        if (!wholeNames.get(found.get(at).term())) {
          found.remove(at);
        }
      }
      found.addAll(late.subList(0, Math.min(late.size(), most - found.size())));
      return found;
    }
  }
}
