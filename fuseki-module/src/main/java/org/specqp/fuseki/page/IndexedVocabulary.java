package org.specqp.fuseki.page;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.specqp.fuseki.page.Vocabulary.Term;
import org.specqp.fuseki.page.Vocabulary.Use;
import org.specqp.host.NameSearch;
import org.specqp.host.TypedText;
import org.specqp.host.TypedText.Closeness;

/** Makes, from the word index, just that part of a vocabulary which one keystroke can match. */
final class IndexedVocabulary {
  private final NameSearch search;
  private final TypedText text;
  private final List<Term> terms = new ArrayList<>();
  private final List<Use> predicates = new ArrayList<>();
  private final List<Use> entities = new ArrayList<>();
  private final List<Use> features = new ArrayList<>();

  /** Each term that was proposed, with its number, or a negative if it does not match. */
  private final Map<Node, Integer> numbers = new HashMap<>();

  private IndexedVocabulary(NameSearch search, TypedText text) {
    this.search = search;
    this.text = text;
  }

  /** The place and the predicate are those of {@link Completions#at}. */
  static Vocabulary of(NameSearch search, TypedText text, String place, Node predicate) {
    IndexedVocabulary part = new IndexedVocabulary(search, text);
    if (place.equals("predicate")) {
      part.addPredicates();
      part.addFeatures(Node.ANY);
    } else if (place.equals("object")) {
      part.addFeatures(predicate);
    }
    if (!place.equals("predicate") && part.features.isEmpty()) {
      part.addEntities();
    }
    return Vocabulary.sorted(part.terms, part.predicates, part.entities, part.features, true);
  }

  private int number(Node node) {
    return numbers.computeIfAbsent(
        node,
        first -> {
          byte[] key = search.key(node);
          if (text.closeness(key) == Closeness.NONE) {
            return -1;
          }
          terms.add(new Term(node, key));
          return terms.size() - 1;
        });
  }

  private void addPredicates() {
    search
        .uses(Node.ANY, Node.ANY)
        .forEach(
            (predicate, count) -> {
              if (!Lookups.isBookkeeping(predicate) && number(predicate) >= 0) {
                predicates.add(new Use(number(predicate), null, count));
              }
            });
  }

  private void addFeatures(Node predicate) {
    if (text.isEmpty() && !predicate.isConcrete()) {
      return;
    }
    for (Node object : search.propose(text, predicate, false, QueryText::isName)) {
      if (number(object) >= 0) {
        search
            .uses(Node.ANY, object)
            .forEach(
                (its, count) -> {
                  if ((!predicate.isConcrete() || predicate.equals(its))
                      && !Lookups.isBookkeeping(its)
                      && VocabularyReader.isFeature(its, object)) {
                    features.add(new Use(number(object), its, count));
                  }
                });
      }
    }
  }

  private void addEntities() {
    Set<Node> proposed = search.propose(text, Node.ANY, true, Node::isURI);
    proposed.addAll(search.propose(text, Node.ANY, false, Node::isURI));
    for (Node entity : proposed) {
      if (number(entity) >= 0) {
        long count = sum(search.uses(entity, Node.ANY)) + sum(search.uses(Node.ANY, entity));
        entities.add(new Use(number(entity), null, count));
      }
    }
  }

  private static long sum(Map<Node, Long> uses) {
    return uses.values().stream().mapToLong(Long::longValue).sum();
  }
}
