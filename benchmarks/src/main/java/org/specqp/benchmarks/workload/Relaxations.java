package org.specqp.benchmarks.workload;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.riot.RDFParser;
import org.specqp.BadInputException;
import org.specqp.SQ;

/**
 * One step of term, pattern and inverse rules, for the peers. It shares no code with the library,
 * so that a mistake in either shows as a disagreement.
 */
public final class Relaxations {
  /** Both sides have one term, or both have three. */
  private record Rule(List<Node> from, List<Node> to, double weight) {}

  private final List<Rule> rules = new ArrayList<>();

  public Relaxations(Path file) {
    Model model = RDFParser.source(file).toModel();
    for (Statement to :
        model.listStatements(null, model.createProperty(SQ.TO), (RDFNode) null).toList()) {
      Resource resource = to.getSubject();
      Statement from = resource.getProperty(model.createProperty(SQ.FROM));
      Statement weight = resource.getProperty(model.createProperty(SQ.WEIGHT));
      if (from == null || weight == null) {
        throw new BadInputException(file + ": every rule needs sq:from, sq:to and sq:weight");
      }
      Rule rule = new Rule(side(from.getObject()), side(to.getObject()), weight.getDouble());
      if (rule.from.size() != rule.to.size()
          || rule.to.stream().anyMatch(term -> term.isBlank() && !rule.from.contains(term))) {
        throw new BadInputException(
            file
                + ": the peers know term, pattern and inverse rules only; remove the rule from "
                + rule.from);
      }
      rules.add(rule);
    }
  }

  private static List<Node> side(RDFNode node) {
    return node.isAnon() && node.canAs(RDFList.class)
        ? node.as(RDFList.class).asJavaList().stream().map(RDFNode::asNode).toList()
        : List.of(node.asNode());
  }

  /** Returns the pattern itself and what one rule makes of it, each with its best weight. */
  public Map<Triple, Double> alternatives(Triple pattern) {
    Map<Triple, Double> weights = new LinkedHashMap<>();
    weights.put(pattern, 1.0);
    List<Node> terms = Question.termsOf(pattern);
    for (Rule rule : rules) {
      for (List<Node> result : rule.from.size() == 1 ? replace(rule, terms) : match(rule, terms)) {
        if (result.containsAll(Question.variablesOf(pattern))) {
          Triple alternative = Triple.create(result.get(0), result.get(1), result.get(2));
          weights.merge(alternative, rule.weight, Math::max);
        }
      }
    }
    return weights;
  }

  private static List<List<Node>> replace(Rule rule, List<Node> terms) {
    List<List<Node>> results = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).equals(rule.from.get(0))) {
        List<Node> result = new ArrayList<>(terms);
        result.set(i, rule.to.get(0));
        results.add(result);
      }
    }
    return results;
  }

  private static List<List<Node>> match(Rule rule, List<Node> terms) {
    Map<Node, Node> bound = new HashMap<>();
    for (int i = 0; i < terms.size(); i++) {
      Node term = terms.get(i);
      Node from = rule.from.get(i);
      if (!term.equals(from.isBlank() ? bound.computeIfAbsent(from, blank -> term) : from)) {
        return List.of();
      }
    }
    return List.of(rule.to.stream().map(term -> bound.getOrDefault(term, term)).toList());
  }
}
