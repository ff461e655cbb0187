package org.specqp.benchmarks.forms;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.specqp.SQ;

/**
 * Queries whose cost lies in their plain parts, and the generated data that they ask about. Each
 * subject has a tag, a name, one acquaintance and a place, of which each has 100 subjects.
 */
public final class PlainForms {
  private static final String NS = "urn:plain:";
  private static final int PER_PLACE = 100;

  /** FEW is a ranked group with one place's subjects, ALL one with all, and TOP asks for ten. */
  private static final String SHAPES =
      """
      a filter on a later pattern; ranked first; ALL ?y :name ?n . ?y :knows ?x FILTER(?n = 'n777') TOP
      a filter on a later pattern; plain first; { ?y :name ?n . ?y :knows ?x } ALL FILTER(?n = 'n777') TOP
      a filter on a later pattern; in groups; { ?y :name ?n FILTER(?n = 'n777') } { ?y :knows ?x } ALL TOP
      a filter on a later pattern; by a function; { ?y :name ?n . ?y :knows ?x FILTER(STRENDS(?n, 'n777')) } ALL TOP
      a DISTINCT sub-select; first; { SELECT DISTINCT ?p { ?y ?p ?z } } { ?x ?p ?o . FEW }
      a DISTINCT sub-select; last; { ?x ?p ?o . FEW } { SELECT DISTINCT ?p { ?y ?p ?z } }
      a DISTINCT sub-select; as a grouping; { SELECT ?p { ?y ?p ?z } GROUP BY ?p } { ?x ?p ?o . FEW }
      a filter in a negation; MINUS; FEW MINUS { ?y :name ?n . ?y :knows ?x FILTER(CONTAINS(?n, '777')) }
      a filter in a negation; MINUS, in groups; FEW MINUS { { ?y :name ?n FILTER(CONTAINS(?n, '777')) } ?y :knows ?x }
      a filter in a negation; MINUS, with a BIND; FEW MINUS { ?y :name ?n BIND(UCASE(?n) AS ?u) ?y :knows ?x FILTER(CONTAINS(?u, '777')) }
      a filter in a negation; NOT EXISTS; FEW FILTER NOT EXISTS { ?y :knows ?x . ?y :name ?n FILTER(CONTAINS(?n, '777')) }
      an equality in OPTIONAL; of variables; FEW OPTIONAL { ?y :knows ?z FILTER(?y = ?x) }
      an equality in OPTIONAL; sameTerm; FEW OPTIONAL { ?y :knows ?z FILTER(sameTerm(?x, ?y)) }
      an equality in OPTIONAL; with an IRI; FEW OPTIONAL { ?y :knows ?z FILTER(?y = :s1) }
      an equality in OPTIONAL; IN; FEW OPTIONAL { ?y :knows ?z FILTER(?y IN (:s1, :s2, :s3)) }
      an equality in a join; with a string; FEW ?y :name ?n FILTER(?n = 'n5')
      an equality in a join; with either of two; FEW ?y :name ?n FILTER('n5' = ?n || 'n6' = ?n)
      an equality in a join; over a sub-select; FEW { SELECT ?y ?n { ?y :name ?n } } FILTER(?n = 'n5')
      an equality in a join; of variables; FEW ?y :knows ?z FILTER(?y = ?x)
      a filter inside GRAPH; named; FEW GRAPH :g { ?y :name ?n FILTER(CONTAINS(?n, 'n777')) ?y :tag :a . ?y :knows ?z }
      a filter inside GRAPH; any; FEW GRAPH ?g { ?y :name ?n FILTER(CONTAINS(?n, 'n777')) ?y :tag :a . ?y :knows ?z }
      a filter inside GRAPH; first, and linked; GRAPH :g { ?y :name ?n FILTER(CONTAINS(?n, '77')) ?y :tag :a . ?y :knows ?x } FEW
      a seldom unbound variable; from OPTIONAL; { ?y :tag :a OPTIONAL { ?y :knows ?x FILTER(?x != :s7) } } { FEW }
      a seldom unbound variable; ranked first; { FEW } { ?y :tag :a OPTIONAL { ?y :knows ?x FILTER(?x != :s7) } }
      a seldom unbound variable; from UNION; { SELECT ?x { { ?y :knows ?x } UNION { :s1 :knows ?z } } LIMIT 100000000 } { ALL }
      """;

  /** One spelling of one shape, as a query whose last column is the score. */
  public record Spelling(String shape, String name, String sparql) {
    /** Returns the same query without a score, which stock Jena runs. */
    public String unranked() {
      return sparql.replace("<" + SQ.SCORE + ">()", "1e0");
    }
  }

  private PlainForms() {}

  public static List<Spelling> all() {
    return SHAPES
        .lines()
        .map(line -> line.split("; "))
        .map(cells -> new Spelling(cells[0], cells[1], query(cells[2])))
        .toList();
  }

  private static String query(String where) {
    String score = " BIND(<" + SQ.SCORE + ">() AS ?s)";
    return "PREFIX : <%s> SELECT ?x ?s { %s }%s"
        .formatted(
            NS,
            where
                .replace("FEW", "?x :in :h7" + score)
                .replace("ALL", "?x :tag :a" + score)
                .replace("TOP", ""),
            where.endsWith("TOP") ? " ORDER BY DESC(?s) LIMIT 10" : "");
  }

  /** Writes the data into the default graph and into a named one, unless it is there already. */
  public static void fill(DatasetGraph dataset, int subjects) {
    if (!dataset.calculateRead(dataset::isEmpty)) {
      return;
    }
    dataset.executeWrite(
        () -> {
          for (int n = 0; n < subjects; n++) {
            Node subject = iri("s" + n);
            for (Node graph : List.of(Quad.defaultGraphIRI, iri("g"))) {
              dataset.add(graph, subject, iri("tag"), iri("a"));
              dataset.add(graph, subject, iri("name"), NodeFactory.createLiteralString("n" + n));
              dataset.add(graph, subject, iri("knows"), iri("s" + (n * 7919L + 3) % subjects));
              dataset.add(graph, subject, iri("in"), iri("h" + n / PER_PLACE));
            }
          }
        });
  }

  private static Node iri(String name) {
    return NodeFactory.createURI(NS + name);
  }
}
