package org.specqp.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;

/** The fit of terms to some words as the manual states it, for texts in plain English letters. */
final class NaiveFit {
  static final List<Node> LABELS = List.of(RDFS.Nodes.label, SKOS.altLabel.asNode());

  private final Set<String> words;
  private final Collection<Triple> data;

  /** The strings and IRIs that give the terms of the pattern's place their texts. */
  private final Set<Node> texts = new HashSet<>();

  private final Map<List<Object>, Double> known = new HashMap<>();

  NaiveFit(String query, Collection<Node> place, Collection<Triple> data) {
    this.words = split(query);
    this.data = data;
    place.forEach(term -> texts.addAll(texts(term)));
  }

  double of(Node term) {
    return texts(term).stream().mapToDouble(this::ofText).max().orElse(0);
  }

  private List<Node> texts(Node term) {
    List<Node> own = new ArrayList<>();
    if (term.isURI() || isString(term)) {
      own.add(term);
    }
    for (Triple triple : data) {
      if (triple.getSubject().equals(term)
          && LABELS.contains(triple.getPredicate())
          && isString(triple.getObject())) {
        own.add(triple.getObject());
      }
    }
    return own;
  }

  private static boolean isString(Node term) {
    return term.isLiteral() && term.getLiteralDatatypeURI().matches(".*#(string|langString)");
  }

  private double ofText(Node text) {
    double sum = 0;
    double total = 0;
    int found = 0;
    for (String word : words) {
      double closest = texts.stream().mapToDouble(each -> closeness(word, each)).max().orElse(0);
      double weight = weight(closest == 0 ? 1 : asClose(word, closest));
      double own = closeness(word, text);
      total += weight;
      if (own > 0) {
        found++;
        sum += own * Math.min(weight, weight(asClose(word, own)));
      }
    }
    int length = split(humps(name(text), text)).size();
    return found == 0 ? 0 : sum / total * (0.9 + 0.1 * Math.min(1, (double) found / length));
  }

  private static double weight(long texts) {
    return Math.log(1 + 100_000.0 / (1 + texts));
  }

  private long asClose(String word, double closeness) {
    return texts.stream().filter(text -> closeness(word, text) >= closeness).count();
  }

  private static String name(Node text) {
    return text.isURI()
        ? text.getURI().replaceAll(".*[/#]|^urn:", "")
        : text.getLiteralLexicalForm();
  }

  private static String humps(String name, Node text) {
    return text.isURI() ? name.replaceAll("([a-z])([A-Z])", "$1 $2") : name;
  }

  private double closeness(String word, Node text) {
    return known.computeIfAbsent(List.of(word, text), key -> closest(word, text));
  }

  private static double closest(String word, Node text) {
    return split(name(text) + " " + humps(name(text), text)).stream()
        .mapToDouble(other -> closeness(word, other))
        .max()
        .orElse(0);
  }

  private static double closeness(String word, String other) {
    if (other.equals(word)) {
      return 1;
    }
    if (word.length() >= 3 && other.startsWith(word)) {
      return 0.8;
    }
    if (word.matches(".*\\d.*")) {
      return 0;
    }
    if (word.length() >= 4 && isWithin(1, word, other)) {
      return 0.7;
    }
    return word.length() >= 8 && isWithin(2, word, other) ? 0.5 : 0;
  }

  private static boolean isWithin(int edits, String a, String b) {
    if (edits < 0 || a.isEmpty() || b.isEmpty()) {
      return a.length() + b.length() <= edits;
    }
    if (a.charAt(0) == b.charAt(0)) {
      return isWithin(edits, a.substring(1), b.substring(1));
    }
    boolean swapped = a.length() > 1 && b.startsWith("" + a.charAt(1) + a.charAt(0));
    return isWithin(edits - 1, a.substring(1), b)
        || isWithin(edits - 1, a, b.substring(1))
        || isWithin(edits - 1, a.substring(1), b.substring(1))
        || (swapped && isWithin(edits - 1, a.substring(2), b.substring(2)));
  }

  private static Set<String> split(String text) {
    return Stream.of(text.toLowerCase(Locale.ROOT).split("[^a-z0-9]+"))
        .filter(word -> !word.isEmpty())
        .collect(Collectors.toSet());
  }
}
