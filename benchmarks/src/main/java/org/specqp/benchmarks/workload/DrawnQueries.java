package org.specqp.benchmarks.workload;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.system.AsyncParser;
import org.apache.jena.sparql.core.Var;
import org.specqp.SQ;

/**
 * Draws queries from the start of any graph, none twice. Their patterns come from random triples,
 * so a term is asked for about as often as it is used.
 */
public final class DrawnQueries {
  private static final int MOST_TRIPLES = 1_500_000;
  private static final int TRIES = 200;
  private static final Var X = Var.alloc("x");
  private static final Var Y = Var.alloc("y");

  private final Map<Node, List<Triple>> bySubject = new HashMap<>();
  private final Map<Node, List<Triple>> byObject = new HashMap<>();
  private final List<Triple> links = new ArrayList<>();
  private final List<Triple> numbers = new ArrayList<>();
  private final Set<Set<Triple>> taken = new HashSet<>();
  private final Random random;

  /** The shapes, which take turns. */
  public enum Kind {
    STAR("stars"),
    SPARSE("stars with no exact answer"),
    NEAR("near values"),
    PATH("paths, by MAX"),
    STAR_AND_PATH("stars joined to paths, by MAX");

    private final String title;

    Kind(String title) {
      this.title = title;
    }

    public String title() {
      return title;
    }
  }

  /** A query for the top 20, on one line. */
  public record Drawn(Kind kind, String text) {}

  public DrawnQueries(Path data, long seed) {
    this.random = new Random(seed);
    Map<Node, Node> terms = new HashMap<>();
    try (Stream<Triple> triples = AsyncParser.of(data.toString()).streamTriples()) {
      triples
          .filter(triple -> triple.getSubject().isURI())
          .limit(MOST_TRIPLES)
          .forEach(
              triple ->
                  add(
                      terms.computeIfAbsent(triple.getSubject(), term -> term),
                      terms.computeIfAbsent(triple.getPredicate(), term -> term),
                      terms.computeIfAbsent(triple.getObject(), term -> term)));
    }
  }

  private void add(Node subject, Node predicate, Node object) {
    Triple triple = Triple.create(subject, predicate, object);
    if (object.isURI()) {
      links.add(triple);
      bySubject.computeIfAbsent(subject, key -> new ArrayList<>(4)).add(triple);
      byObject.computeIfAbsent(object, key -> new ArrayList<>(2)).add(triple);
    } else if (object.isLiteral() && object.getLiteralValue() instanceof Number) {
      numbers.add(triple);
    }
  }

  /** Returns up to so many new queries. A kind that the graph has too few of loses its turn. */
  public List<Drawn> next(int count) {
    List<Drawn> drawn = new ArrayList<>();
    for (int turn = 0; drawn.size() < count && turn < 3 * count && !links.isEmpty(); turn++) {
      Kind kind = Kind.values()[turn % Kind.values().length];
      Stream.generate(() -> patterns(kind))
          .limit(TRIES)
          .filter(patterns -> patterns.size() > 1 && taken.add(Set.copyOf(patterns)))
          .findFirst()
          .ifPresent(patterns -> drawn.add(new Drawn(kind, text(patterns))));
    }
    return drawn;
  }

  private static String text(List<Triple> patterns) {
    String where =
        patterns.stream().distinct().map(Question::sparql).collect(Collectors.joining(" "));
    boolean isPath =
        patterns.stream().anyMatch(pattern -> Question.variablesOf(pattern).contains(Y));
    String select =
        isPath
            ? "SELECT ?x (MAX(?s) AS ?score) { %s BIND(<%s>() AS ?s) } GROUP BY ?x"
            : "SELECT ?x ?score { %s BIND(<%s>() AS ?score) }";
    return select.formatted(where, SQ.SCORE) + " ORDER BY DESC(?score) LIMIT 20";
  }

  private List<Triple> patterns(Kind kind) {
    Triple link = pick(links);
    return switch (kind) {
      case STAR -> rays(link.getSubject(), X, 2 + random.nextInt(2));
      case SPARSE -> sparse(link);
      case NEAR -> numbers.isEmpty() ? List.of() : near(pick(numbers));
      case PATH -> path(link, false);
      case STAR_AND_PATH -> path(link, true);
    };
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  /** Returns so many different patterns that a node matches, or none. */
  private List<Triple> rays(Node node, Var variable, int count) {
    List<Triple> own = bySubject.getOrDefault(node, List.of());
    return own.size() < count
        ? List.of()
        : random
            .ints(0, own.size())
            .distinct()
            .limit(count)
            .mapToObj(at -> ray(own.get(at), variable))
            .toList();
  }

  private static Triple ray(Triple triple, Var variable) {
    return Triple.create(variable, triple.getPredicate(), triple.getObject());
  }

  /** Two patterns of one node, and one of another that no node has together with them. */
  private List<Triple> sparse(Triple link) {
    List<Triple> patterns = new ArrayList<>(rays(link.getSubject(), X, 2));
    Triple stray = pick(links);
    patterns.add(ray(stray, X));
    boolean answered =
        patterns.stream()
            .map(pattern -> byObject.getOrDefault(pattern.getObject(), List.of()))
            .min(Comparator.comparingInt(List::size))
            .orElseThrow()
            .stream()
            .anyMatch(
                match ->
                    bySubject.getOrDefault(match.getSubject(), List.of()).stream()
                            .filter(own -> patterns.contains(ray(own, X)))
                            .count()
                        == patterns.size());
    return answered || Set.copyOf(patterns).size() < 3 ? List.of() : patterns;
  }

  /** One node's number, with what another node has. */
  private List<Triple> near(Triple number) {
    List<Triple> patterns =
        new ArrayList<>(rays(pick(numbers).getSubject(), X, 1 + random.nextInt(2)));
    patterns.add(ray(number, X));
    return patterns;
  }

  /** Where links lead no further, as tags do, it asks what the nodes of a star link to. */
  private List<Triple> path(Triple link, boolean withStar) {
    boolean onward = bySubject.containsKey(link.getObject());
    List<Triple> far =
        rays(onward ? link.getObject() : link.getSubject(), Y, withStar && !onward ? 2 : 1);
    List<Triple> near = withStar && onward ? rays(link.getSubject(), X, 1) : List.of();
    Triple step = Triple.create(onward ? X : Y, link.getPredicate(), onward ? Y : X);
    return far.isEmpty()
        ? List.of()
        : Stream.of(near, List.of(step), far).flatMap(List::stream).toList();
  }
}
