package org.specqp.oracle;

import static org.specqp.oracle.Syntax.integer;
import static org.specqp.oracle.Syntax.iri;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;

/** Random data, rules and patterns, over so few terms that joins, ties and self-loops abound. */
public final class Generator {
  public static final List<Node> GRAPHS = List.of(Quad.defaultGraphIRI, iri("g1"), iri("g2"));

  private static final Var A = Var.alloc("a");
  private static final Var B = Var.alloc("b");
  private static final Var C = Var.alloc("c");
  private static final Var D = Var.alloc("d");
  private static final Var P = Var.alloc("p");

  private static final List<String> NAMES =
      List.of("imageViewer", "viewer", "red_images", "e3", "terminal", "mail-reader");
  private static final List<String> WORDS =
      List.of(
          "image",
          "Images",
          "viewer",
          "veiwer",
          "view",
          "red",
          "read",
          "terminal",
          "trminals",
          "mail",
          "e3",
          "imageviewer");

  private final Random random;
  private boolean hasWords;
  private final boolean roundNumbers;
  private final int entities;
  private final List<Double> scores;

  private Generator(Random random, boolean roundNumbers) {
    this.random = random;
    this.roundNumbers = roundNumbers;
    this.entities = 3 + random.nextInt(4);
    List<Double> powers = List.of(0.0, 1.0, 2.0, 4.0, 8.0);
    List<Double> spread = Stream.generate(() -> random.nextInt(400) / 10.0).limit(30).toList();
    this.scores =
        roundNumbers ? powers : pick(List.of(powers, spread, spread, List.of(0.0, 0.0, 3.0)));
  }

  public static Generator of(Random random) {
    return new Generator(random, false);
  }

  /** Keeps to numbers whose sums and quotients are exact, so that scores compare with equals. */
  public static Generator withRoundNumbers(Random random) {
    return new Generator(random, true);
  }

  /** Has names, strings and labels whose words are equal, begun, or a slip or two apart. */
  public static Generator withWords(Random random) {
    Generator generator = of(random);
    generator.hasWords = true;
    return generator;
  }

  private String text() {
    return String.join(
        " ", Stream.generate(() -> pick(WORDS)).limit(1 + random.nextInt(3)).toList());
  }

  private Node string() {
    return NodeFactory.createLiteralLang(text(), oneIn(4) ? "en" : "");
  }

  /** Patterns with words for some of their ends, and now and then annotations. */
  public List<Wish> wishes() {
    List<Wish> wishes = new ArrayList<>();
    for (Triple pattern : patterns()) {
      List<Node> terms = new ArrayList<>(Syntax.terms(pattern));
      for (int end : List.of(0, 2)) {
        if (oneIn(terms.get(end).isConcrete() ? 2 : 8)) {
          terms.set(end, NodeFactory.createLiteralDT(text(), NodeFactory.getType(SQ.WORDS)));
        }
      }
      Double boost = oneIn(3) ? pick(List.of(0.0, 0.5, 2.0, 7.5)) : null;
      wishes.add(new Wish(Syntax.triple(terms), boost, oneIn(3) ? !oneIn(4) : null));
    }
    return wishes;
  }

  public <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  public boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  public World world(List<Node> graphs) {
    List<Quad> quads = new ArrayList<>();
    for (Node graph : graphs) {
      for (int left = 10 + random.nextInt(40); left > 0; left--) {
        quads.addAll(statement(graph, 500));
      }
    }
    Collections.shuffle(quads, random);
    return new World(quads, rules(random.nextInt(12)), scoring());
  }

  public Scoring scoring() {
    List<Node> properties =
        pick(
            List.of(
                List.of(Scoring.SCORE),
                List.of(Scoring.SCORE),
                List.of(Scoring.CONFIDENCE),
                List.of(Scoring.SCORE, Scoring.CONFIDENCE)));
    Node subjectScore = pick(List.of(Scoring.POPULARITY, Scoring.INLINKS));
    boolean none = oneIn(3) || (roundNumbers && subjectScore.equals(Scoring.INLINKS));
    return new Scoring(properties, none ? null : subjectScore, pick(List.of(1.0, 1.0, 0.0, 4.0)));
  }

  /** One triple with any number of reifiers, drawn from so many; now and then it is unasserted. */
  public List<Quad> statement(Node graph, int reifiers) {
    Triple triple =
        oneIn(8)
            ? Triple.create(entity(), Scoring.POPULARITY, scoreInTripleTerm())
            : Triple.create(entity(), predicate(), object());
    List<Triple> triples = new ArrayList<>();
    if (hasWords && oneIn(6)) {
      triples.add(Triple.create(entity(), pick(NaiveFit.LABELS), oneIn(6) ? entity() : string()));
    }
    if (!oneIn(10)) {
      triples.add(triple);
    }
    for (int left = pick(List.of(0, 1, 1, 1, 2)); left > 0; left--) {
      Node reifier = oneIn(40) ? entity() : iri("r" + random.nextInt(reifiers));
      if (oneIn(8)) {
        reifier = NodeFactory.createTripleTerm(triple);
      } else if (oneIn(3)) {
        List<Node> parts = pick(List.of(Scoring.CLASSIC, Scoring.AXIOM));
        for (int part = 0; part < parts.size(); part++) {
          triples.add(Triple.create(reifier, parts.get(part), Syntax.terms(triple).get(part)));
        }
      } else {
        triples.add(
            Triple.create(reifier, RDF.Nodes.reifies, NodeFactory.createTripleTerm(triple)));
      }
      for (int values = pick(List.of(0, 1, 1, 1, 1, 2)); values > 0; values--) {
        triples.add(Triple.create(reifier, oneIn(4) ? Scoring.CONFIDENCE : Scoring.SCORE, score()));
      }
    }
    return triples.stream().map(each -> Quad.create(graph, each)).toList();
  }

  /** A valid score, spelled as TDB2 gives it back. */
  public Node score() {
    double value = pick(scores);
    return switch (random.nextInt(5)) {
      case 0 -> NodeFactory.createLiteralString(Double.toString(value));
      case 1 -> NodeFactory.createLiteralDT(value + "e0", XSDDatatype.XSDdouble);
      case 2 -> NodeFactory.createLiteralDT(Double.toString(value), XSDDatatype.XSDdecimal);
      default -> integer((long) value);
    };
  }

  /** TDB2 gives a double in a triple term back in another spelling once it has left the cache. */
  private Node scoreInTripleTerm() {
    Node score = score();
    return XSDDatatype.XSDdouble.equals(score.getLiteralDatatype()) ? scoreInTripleTerm() : score;
  }

  public Node entity() {
    int number = random.nextInt(entities);
    return iri(hasWords ? NAMES.get(number) : "e" + number);
  }

  public Node predicate() {
    return iri("p" + random.nextInt(3));
  }

  private Node object() {
    return switch (random.nextInt(16)) {
      case 0, 3, 4 -> literal();
      case 1 -> NodeFactory.createTripleTerm(entity(), predicate(), entity());
      case 2 -> oneIn(3) ? predicate() : entity();
      default -> entity();
    };
  }

  private Node literal() {
    if (hasWords && oneIn(2)) {
      return string();
    }
    if (oneIn(3)) {
      return pick(List.of(integer(7), NodeFactory.createLiteralLang("seven", "en")));
    }
    int near = 1 + random.nextInt(4);
    return switch (random.nextInt(roundNumbers ? 2 : 6)) {
      case 0 -> integer(4 + near);
      case 1 -> NodeFactory.createLiteralDT("2020-03-0" + near, XSDDatatype.XSDdate);
      case 2 -> NodeFactory.createLiteralDT("000" + (4 + near), XSDDatatype.XSDgYear);
      case 3 ->
          NodeFactory.createLiteralDT(
              "2020-03-0" + near + "T06:00:00+02:00", XSDDatatype.XSDdateTime);
      default -> NodeFactory.createLiteralDT(near + 4 + ".5", XSDDatatype.XSDdecimal);
    };
  }

  public List<Rule> rules(int count) {
    return Stream.generate(this::rule).limit(count).toList();
  }

  private Rule rule() {
    double weight =
        roundNumbers || oneIn(2)
            ? pick(List.of(0.0, 0.25, 0.5, 0.5, 0.75, 1.0))
            : (1 + random.nextInt(99)) / 100.0;
    Triple open = Triple.create(A, predicate(), B);
    Triple closed = Triple.create(A, predicate(), entity());
    return switch (random.nextInt(19)) {
      case 13, 14, 15 ->
          new Rule.Near(predicate(), roundNumbers ? 1 : 1 + random.nextInt(3), oneIn(3), weight);
      case 16, 17, 18 -> binding(weight);
      case 0, 1 -> new Rule.OfTerm(entity(), oneIn(8) ? literal() : entity(), weight);
      case 2, 3 -> new Rule.OfTerm(predicate(), predicate(), weight);
      case 4 -> rule(closed, weight, Triple.create(A, predicate(), entity()));
      case 5 -> rule(open, weight, Triple.create(B, predicate(), A));
      case 6 -> rule(closed, weight, Triple.create(A, closed.getPredicate(), C));
      case 7 -> rule(open, weight, edge(A, C), edge(C, B));
      case 8 -> rule(closed, weight, edge(A, C), edge(C, entity()));
      case 9 ->
          roundNumbers
              ? rule(open, weight, edge(A, B), edge(B, C))
              : rule(open, weight, edge(A, C), edge(C, D), edge(B, D));
      case 10 -> rule(open, weight, Triple.create(A, P, B));
      case 11 -> rule(anyPattern(List.of(A, B)), weight, anyPattern(List.of(A, B, C)));
      default -> rule(open, weight, anyPattern(List.of(A, B, C)), anyPattern(List.of(A, B, C)));
    };
  }

  private Rule binding(double weight) {
    Triple from =
        pick(
            List.of(
                edge(A, entity()),
                edge(A, object()),
                edge(entity(), A),
                edge(entity(), entity()),
                anyPattern(List.of(A, B))));
    List<Triple> to =
        pick(
            List.of(
                List.of(),
                List.of(edge(A, entity())),
                List.of(edge(C, A)),
                List.of(edge(A, C), edge(C, entity())),
                List.of(anyPattern(List.of(A, B, C)))));
    return new Rule.Binding(new Rule.OfPattern(from, to, weight));
  }

  private static Rule rule(Triple from, double weight, Triple... to) {
    return new Rule.OfPattern(from, List.of(to), weight);
  }

  private Triple edge(Node subject, Node object) {
    return Triple.create(subject, predicate(), object);
  }

  private Triple anyPattern(List<Node> variables) {
    return Triple.create(
        oneIn(5) ? entity() : pick(variables),
        oneIn(5) ? (oneIn(4) ? pick(variables) : P) : predicate(),
        oneIn(4) ? entity() : pick(variables));
  }

  /** Patterns over ?a, ?b, ?c, ?d and ?p, without blank nodes. */
  public List<Triple> namedPatterns() {
    List<Triple> patterns = new ArrayList<>(shape());
    if (oneIn(10)) {
      patterns.add(pick(patterns));
    }
    if (oneIn(10)) {
      patterns.add(edge(entity(), entity()));
    }
    Collections.shuffle(patterns, random);
    return patterns;
  }

  public List<Triple> patterns() {
    Node blank = Var.alloc(Syntax.BLANK);
    return switch (random.nextInt(16)) {
      case 0 -> List.of(edge(A, blank), edge(blank, B));
      case 1 -> List.of(edge(A, blank), edge(A, entity()));
      default -> namedPatterns();
    };
  }

  private List<Triple> shape() {
    Node quoted = NodeFactory.createTripleTerm(B, oneIn(2) ? P : predicate(), oneIn(4) ? B : C);
    return switch (random.nextInt(20)) {
      case 16 -> List.of(edge(A, literal()), edge(A, oneIn(2) ? literal() : entity()));
      case 17 -> List.of(edge(oneIn(3) ? entity() : A, literal()));
      case 18 -> List.of(edge(A, B), edge(B, C), edge(C, A), edge(B, literal()));
      case 19 -> List.of(edge(entity(), A), edge(A, B), edge(A, B), edge(B, entity()));
      case 0, 1, 2 ->
          Stream.generate(() -> edge(A, entity())).limit(2 + random.nextInt(3)).toList();
      case 3 -> List.of(edge(A, B), edge(A, C), edge(entity(), A));
      case 4 -> List.of(edge(A, B), edge(B, C));
      case 5 -> List.of(edge(A, B), edge(B, C), edge(C, oneIn(2) ? D : entity()));
      case 6 -> List.of(edge(A, B), edge(B, C), edge(C, A));
      case 7 -> List.of(edge(A, B), edge(B, A));
      case 8 -> List.of(edge(A, entity()), edge(B, C), edge(entity(), D));
      case 9 -> List.of(anyPattern(List.of(A, B)));
      case 10 -> List.of(edge(A, quoted), edge(pick(List.of(A, B)), D));
      case 11 ->
          List.of(
              Triple.create(A, RDF.Nodes.reifies, quoted),
              Triple.create(A, pick(List.of(Scoring.SCORE, Scoring.CONFIDENCE)), D));
      case 12 -> List.of(edge(A, oneIn(2) ? literal() : object()), Triple.create(A, P, B));
      default -> Stream.generate(() -> anyPattern(List.of(A, B, C))).limit(3).toList();
    };
  }
}
