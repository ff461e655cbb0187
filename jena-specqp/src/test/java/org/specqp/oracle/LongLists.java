package org.specqp.oracle;

import static org.specqp.oracle.Syntax.integer;
import static org.specqp.oracle.Syntax.iri;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;

/** Random graphs whose lists have thousands of matches, so that they span many blocks. */
public final class LongLists {
  private static final int SUBJECTS = 3000;
  private static final Node TAG = iri("tag");
  private static final Node LINK = iri("link");
  private static final Node CITES = iri("cites");
  private static final Var A = Var.alloc("a");
  private static final Var B = Var.alloc("b");
  private static final Var C = Var.alloc("c");

  private LongLists() {}

  public static World world(Random random, Scoring scoring) {
    List<Quad> quads = new ArrayList<>();
    int distinctScores = List.of(3, 50, 100_000).get(random.nextInt(3));
    for (int number = 0; number < SUBJECTS; number++) {
      Node subject = iri("s" + number);
      List<Triple> triples = new ArrayList<>();
      for (int tag = 0; tag < 5; tag++) {
        if (random.nextDouble() < 0.9 / (1 + tag * tag)) {
          triples.add(Triple.create(subject, TAG, iri("t" + tag)));
        }
      }
      // Near neighbours make cycles; a few hubs make long lists with one end bound.
      triples.add(Triple.create(subject, LINK, iri("s" + (number + random.nextInt(5) - 2))));
      triples.add(Triple.create(subject, CITES, iri("s" + skewed(random, SUBJECTS))));
      triples.add(
          Triple.create(subject, Scoring.POPULARITY, integer(skewed(random, distinctScores))));
      for (Triple triple : triples) {
        quads.add(Quad.create(Quad.defaultGraphIRI, triple));
        if (random.nextInt(scoring.subjectScore() == null ? 2 : 20) == 0) {
          Node reifier = NodeFactory.createBlankNode("r" + quads.size());
          Node term = NodeFactory.createTripleTerm(triple);
          Node score = integer(skewed(random, distinctScores));
          quads.add(Quad.create(Quad.defaultGraphIRI, reifier, RDF.Nodes.reifies, term));
          quads.add(Quad.create(Quad.defaultGraphIRI, reifier, Scoring.SCORE, score));
        }
      }
    }
    return new World(quads, rules(random), scoring);
  }

  public static List<List<Triple>> queries(Random random) {
    return List.of(
        List.of(tagged(A, random)),
        List.of(tagged(A, random), tagged(A, random)),
        List.of(tagged(A, random), tagged(A, random), tagged(A, random)),
        List.of(Triple.create(A, TAG, B), Triple.create(A, CITES, iri("s0"))),
        List.of(tagged(A, random), Triple.create(A, CITES, B), tagged(B, random)),
        List.of(Triple.create(A, LINK, B), Triple.create(B, LINK, C), tagged(C, random)),
        List.of(Triple.create(A, LINK, B), Triple.create(B, LINK, C), Triple.create(C, LINK, A)),
        List.of(Triple.create(A, B, iri("s1")), Triple.create(A, LINK, A)));
  }

  private static List<Rule> rules(Random random) {
    List<Rule> rules = new ArrayList<>();
    for (int count = 0; count < 6; count++) {
      rules.add(new Rule.OfTerm(tag(random), tag(random), weight(random)));
    }
    Triple link = Triple.create(A, LINK, B);
    rules.add(new Rule.OfPattern(link, List.of(Triple.create(B, LINK, A)), weight(random)));
    List<Triple> chain = List.of(Triple.create(A, LINK, C), Triple.create(C, CITES, B));
    rules.add(new Rule.OfPattern(Triple.create(A, CITES, B), chain, weight(random)));
    Triple anyTag = Triple.create(A, TAG, C);
    rules.add(new Rule.OfPattern(tagged(A, random), List.of(anyTag), weight(random)));
    return rules;
  }

  private static Triple tagged(Var subject, Random random) {
    return Triple.create(subject, TAG, tag(random));
  }

  private static Node tag(Random random) {
    return iri("t" + random.nextInt(5));
  }

  private static double weight(Random random) {
    return (1 + random.nextInt(10)) / 10.0;
  }

  private static int skewed(Random random, int bound) {
    return (int) (bound * Math.pow(random.nextDouble(), 6));
  }
}
