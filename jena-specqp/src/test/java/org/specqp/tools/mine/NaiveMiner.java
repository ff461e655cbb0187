package org.specqp.tools.mine;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.specqp.tools.mine.source.Method;
import org.specqp.tools.mine.source.Thresholds;

/** The documented formulas, computed on sets. It applies every threshold but {@code top}. */
final class NaiveMiner {
  static final List<Node> UP =
      List.of(RDFS.Nodes.subClassOf, RDFS.Nodes.subPropertyOf, SKOS.broader.asNode());
  static final Node DOWN = SKOS.narrower.asNode();
  static final Node BOTH = OWL2.equivalentClass.asNode();

  private final Set<Triple> triples;
  private final Thresholds thresholds;
  private final List<MinedRule> rules = new ArrayList<>();

  private NaiveMiner(Set<Triple> triples, Thresholds thresholds) {
    this.triples = triples;
    this.thresholds = thresholds;
  }

  static List<MinedRule> mine(Method method, Set<Triple> triples, Thresholds thresholds) {
    NaiveMiner miner = new NaiveMiner(triples, thresholds);
    switch (method) {
      case COMBINED -> throw new IllegalArgumentException("It samples, so no count is its oracle");
      case COOCCURRENCE -> miner.predicates().forEach(miner::cooccurrence);
      case OVERLAP -> miner.predicates().forEach(miner::overlap);
      case HIERARCHY -> miner.hierarchy();
    }
    return miner.rules;
  }

  private Set<Node> predicates() {
    return triples.stream().map(Triple::getPredicate).collect(toSet());
  }

  private <T> Set<T> select(Node predicate, Node object, Function<Triple, T> part) {
    return triples.stream()
        .filter(triple -> triple.getPredicate().equals(predicate))
        .filter(triple -> object == Node.ANY || triple.getObject().equals(object))
        .map(part)
        .collect(toSet());
  }

  private static <T> long common(Set<T> left, Set<T> right) {
    return left.stream().filter(right::contains).count();
  }

  private void add(String from, String to, double weight, long support) {
    if (weight > 0 && weight >= thresholds.minWeight() && support >= thresholds.minSupport()) {
      rules.add(new MinedRule(from, to, weight));
    }
  }

  private void cooccurrence(Node predicate) {
    double subjects = select(predicate, Node.ANY, Triple::getSubject).size();
    Set<Node> objects = select(predicate, Node.ANY, Triple::getObject);
    objects.removeIf(Node::isBlank);
    for (Node first : objects) {
      Set<Node> withFirst = select(predicate, first, Triple::getSubject);
      for (Node second : objects) {
        Set<Node> withSecond = select(predicate, second, Triple::getSubject);
        long both = common(withFirst, withSecond);
        if (!first.equals(second) && withSecond.size() / subjects <= thresholds.maxShare()) {
          add(
              predicate + " " + first,
              predicate + " " + second,
              1.0 * both / withFirst.size(),
              both);
        }
      }
    }
  }

  private Set<List<Node>> pairs(Node predicate, boolean inverse) {
    return select(
        predicate,
        Node.ANY,
        triple ->
            inverse
                ? List.of(triple.getObject(), triple.getSubject())
                : List.of(triple.getSubject(), triple.getObject()));
  }

  private void overlap(Node first) {
    Set<List<Node>> own = pairs(first, false);
    for (Node second : predicates()) {
      for (boolean inverse : new boolean[] {false, true}) {
        Set<List<Node>> others = pairs(second, inverse);
        long both = common(own, others);
        if (!(first.equals(second) && own.equals(others))) {
          add(first.toString(), (inverse ? "^" : "") + second, 1.0 * both / others.size(), both);
        }
      }
    }
  }

  private static boolean isLink(Triple triple) {
    Node predicate = triple.getPredicate();
    return UP.contains(predicate) || predicate.equals(DOWN) || predicate.equals(BOTH);
  }

  private void hierarchy() {
    Set<Node> terms = new HashSet<>();
    triples.stream()
        .filter(NaiveMiner::isLink)
        .forEach(link -> terms.addAll(List.of(link.getSubject(), link.getObject())));
    for (Node general : terms) {
      Set<Node> below = below(general);
      for (Node special : below) {
        if (special.isURI() && general.isURI() && !special.equals(general)) {
          double ratio = size(below(special)) / size(below);
          add(special.toString(), general.toString(), Math.sqrt(ratio), uses(below));
        }
      }
    }
  }

  private Set<Node> below(Node term) {
    Set<Node> below = new HashSet<>(Set.of(term));
    for (int before = 0; before < below.size(); ) {
      before = below.size();
      for (Triple link : triples) {
        Node predicate = link.getPredicate();
        boolean both = predicate.equals(BOTH);
        if ((both || UP.contains(predicate)) && below.contains(link.getObject())) {
          below.add(link.getSubject());
        }
        if ((both || predicate.equals(DOWN)) && below.contains(link.getSubject())) {
          below.add(link.getObject());
        }
      }
    }
    return below;
  }

  private double size(Set<Node> terms) {
    return terms.size() + uses(terms);
  }

  private long uses(Set<Node> terms) {
    return triples.stream()
        .filter(triple -> !isLink(triple))
        .flatMap(triple -> List.of(triple.getPredicate(), triple.getObject()).stream())
        .filter(terms::contains)
        .count();
  }
}
