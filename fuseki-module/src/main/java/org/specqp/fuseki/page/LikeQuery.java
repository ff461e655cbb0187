package org.specqp.fuseki.page;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.host.TypedText;

/**
 * Writes the query for more entities like one: a star of its most telling facts. A fact tells the
 * more, the higher its score is and the fewer entities share it, as long as some do.
 */
final class LikeQuery {
  private static final int PATTERNS = 4;
  private static final int MOST_FACTS = 150;

  /** A fact that so many share tells next to nothing, so they are not counted further. */
  private static final int COMMON = 5000;

  /** What others say of an entity tells less than its own facts do. */
  private static final double INWARD = 0.25;

  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final Lookups lookups;
  private final Node entity;
  private boolean inNamedGraphs;

  /** A predicate, from the entity or towards it. */
  private record Role(Node predicate, boolean inward) {}

  private record Fact(Role role, Node value) {
    String pattern(Function<Node, String> predicates, Function<Node, String> terms) {
      String verb = " " + predicates.apply(role.predicate()) + " ";
      return role.inward() ? terms.apply(value) + verb + "?x" : "?x" + verb + terms.apply(value);
    }
  }

  LikeQuery(Lookups lookups, Node entity) {
    this.lookups = lookups;
    this.entity = entity;
  }

  /** The text of the query, and how many patterns it has. */
  record Written(String query, int patterns) {}

  Written write() {
    if (!QueryText.isWritable(entity)) {
      throw new BadInputException("SPARQL cannot spell this answer's IRI, so no query can name it");
    }
    Map<Fact, Double> strengths = strengths();
    if (strengths.isEmpty()) {
      inNamedGraphs = true;
      strengths = strengths();
    }
    if (strengths.isEmpty()) {
      throw new BadInputException("The data says nothing of this answer that others could share");
    }
    List<Fact> star = choose(worths(strengths));
    Map<Node, String> labels =
        Labels.of(
            Stream.concat(Stream.of(entity), star.stream().map(Fact::value))
                .filter(Node::isURI)
                .toList(),
            lookups);
    QueryText query = new QueryText(lookups.dataset(), Map.of());
    for (Fact fact : star) {
      query.add(fact.pattern(query::predicate, query::term) + " .", labels.get(fact.value()));
    }
    query.add("FILTER(?x != " + query.term(entity) + ")", labels.get(entity));
    return new Written(query.ranked(inNamedGraphs), star.size());
  }

  /** Returns the entity's best facts, each with its score as a share of the best in its role. */
  private Map<Fact, Double> strengths() {
    Map<Fact, Double> strengths = new LinkedHashMap<>();
    Map<Role, Double> best = new HashMap<>();
    String name = NodeFmtLib.strNT(entity);
    for (boolean inward : List.of(false, true)) {
      String pattern = inward ? "?value ?p " + name : name + " ?p ?value";
      String group = inGraph(pattern + " BIND(<" + SQ.SCORE + ">() AS ?score)");
      for (Binding row :
          lookups.select("SELECT * " + group + " ORDER BY DESC(?score) LIMIT " + MOST_FACTS)) {
        Fact fact = new Fact(new Role(row.get("p"), inward), row.get("value"));
        if (isUsable(fact)) {
          double score = ((Number) row.get("score").getLiteralValue()).doubleValue();
          double top = best.merge(fact.role(), score, Math::max);
          strengths.putIfAbsent(fact, (top > 0 ? score / top : 1) * (inward ? INWARD : 1));
        }
      }
    }
    return strengths;
  }

  private boolean isUsable(Fact fact) {
    Node predicate = fact.role().predicate();
    return !Lookups.isBookkeeping(predicate)
        && !TypedText.LABELS.contains(predicate.getURI())
        && !Labels.DESCRIBING.contains(predicate.getURI())
        && !(fact.role().inward() && predicate.equals(RDF.Nodes.type))
        && !fact.value().equals(entity)
        && QueryText.isName(fact.value())
        && QueryText.isWritable(fact.value())
        && QueryText.isWritable(predicate);
  }

  /** Leaves out the facts that nothing else has, unless all are such: a rule may relax them. */
  private Map<Fact, Double> worths(Map<Fact, Double> strengths) {
    Map<Fact, Double> worths = new LinkedHashMap<>();
    long start = System.nanoTime();
    for (Map.Entry<Fact, Double> fact : strengths.entrySet()) {
      if (worths.size() >= PATTERNS && System.nanoTime() - start > PATIENCE.toNanos()) {
        break;
      }
      int holders = holders(fact.getKey());
      if (holders > 1) {
        double rarity = Math.log((COMMON + 1.0) / holders);
        double company = 1 - 1 / Math.sqrt(holders);
        worths.put(fact.getKey(), Math.sqrt(fact.getValue()) * rarity * company);
      }
    }
    return worths.isEmpty() ? strengths : worths;
  }

  private int holders(Fact fact) {
    String group = inGraph(fact.pattern(NodeFmtLib::strNT, NodeFmtLib::strNT));
    String count = "SELECT (COUNT(*) AS ?n) { SELECT * " + group + " LIMIT " + COMMON + " }";
    return ((Number) lookups.select(count).get(0).get("n").getLiteralValue()).intValue();
  }

  /** Each choice halves the worth of the other facts with its predicate or its value. */
  private static List<Fact> choose(Map<Fact, Double> worths) {
    List<Fact> chosen = new ArrayList<>();
    while (chosen.size() < PATTERNS && !worths.isEmpty()) {
      Fact best = Collections.max(worths.keySet(), Comparator.comparing(worths::get));
      chosen.add(best);
      worths.remove(best);
      worths.replaceAll(
          (fact, worth) ->
              fact.role().predicate().equals(best.role().predicate())
                      || fact.value().equals(best.value())
                  ? worth / 2
                  : worth);
    }
    return chosen;
  }

  private String inGraph(String patterns) {
    return inNamedGraphs ? "{ GRAPH ?g { " + patterns + " } }" : "{ " + patterns + " }";
  }
}
