package org.specqp.oracle;

import static org.specqp.oracle.Syntax.iri;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdfpatch.changes.RDFChangesApply;
import org.apache.jena.rdfpatch.changes.RDFChangesCollector;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.UpdateExec;

/** Random changes, through each of the ways that Jena has to make one. */
public record Writes(Generator generator, Path scratch, boolean forStockTdb) {

  /** Returns a change that does the same to any dataset with these quads. */
  public Consumer<DatasetGraph> next(List<Quad> present) {
    Node graph = generator.pick(Generator.GRAPHS);
    List<Quad> added = new ArrayList<>();
    List<Quad> removed = new ArrayList<>();
    for (int left = generator.pick(List.of(1, 3, 12)); left > 0; left--) {
      // So few reifiers that they come to be shared, and parts of a statement arrive apart.
      generator.statement(graph, 60).stream().filter(q -> !generator.oneIn(8)).forEach(added::add);
      if (!present.isEmpty()) {
        removed.add(generator.pick(present));
      }
    }
    return switch (generator.pick(IntStream.range(0, 9).boxed().toList())) {
      case 0 -> each(removed, DatasetGraph::delete).andThen(each(added, DatasetGraph::add));
      case 1 ->
          each(added, (data, quad) -> graph(data, quad).add(quad.asTriple()))
              .andThen(each(removed, (data, quad) -> graph(data, quad).delete(quad.asTriple())));
      case 2 -> each(inSyntax(added), Writes::addToModel);
      case 3 ->
          sparql(
              "DELETE DATA { %s } ; INSERT DATA { %s }"
                  .formatted(Syntax.data(inSyntax(removed)), Syntax.data(inSyntax(added))));
      case 4 -> patch(added, removed);
      case 5 -> load(inSyntax(added));
      case 6 -> sparql(byPattern(graph));
      case 7 -> sparql(ofWholeGraphs(graph));
      default -> {
        Node subject = generator.entity();
        yield each(added, DatasetGraph::add)
            .andThen(data -> data.deleteAny(graph, subject, Node.ANY, Node.ANY));
      }
    };
  }

  /** Today's syntaxes and models have no quoted triple as a subject. */
  private static List<Quad> inSyntax(List<Quad> quads) {
    return quads.stream().filter(quad -> !quad.getSubject().isTripleTerm()).toList();
  }

  private static Consumer<DatasetGraph> each(
      List<Quad> quads, BiConsumer<DatasetGraph, Quad> action) {
    return data -> quads.forEach(quad -> action.accept(data, quad));
  }

  private static Graph graph(DatasetGraph data, Quad quad) {
    return quad.isDefaultGraph() ? data.getDefaultGraph() : data.getGraph(quad.getGraph());
  }

  private static void addToModel(DatasetGraph data, Quad quad) {
    Model model = ModelFactory.createModelForGraph(graph(data, quad));
    model.add(model.asStatement(quad.asTriple()));
  }

  private static Consumer<DatasetGraph> sparql(String update) {
    return data -> UpdateExec.dataset(data).update(Syntax.PREFIXES + update).execute();
  }

  private static Consumer<DatasetGraph> patch(List<Quad> added, List<Quad> removed) {
    RDFChangesCollector patch = new RDFChangesCollector();
    added.forEach(q -> patch.add(q.getGraph(), q.getSubject(), q.getPredicate(), q.getObject()));
    removed.forEach(
        q -> patch.delete(q.getGraph(), q.getSubject(), q.getPredicate(), q.getObject()));
    return data -> patch.getRDFPatch().apply(new RDFChangesApply(data));
  }

  private Consumer<DatasetGraph> load(List<Quad> quads) {
    try {
      Path file = Files.createTempFile(scratch, "load", ".trig");
      Files.writeString(file, Syntax.PREFIXES + Syntax.data(quads));
      return sparql("LOAD <" + file.toUri() + ">");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String byPattern(Node graph) {
    String with = Quad.isDefaultGraph(graph) ? "" : "WITH " + Syntax.text(graph);
    String entity = Syntax.text(generator.entity());
    String score = Syntax.text(generator.score());
    return with
        + generator.pick(
            List.of(
                " DELETE { ?s :p1 ?o } INSERT { ?s :p2 ?o } WHERE { ?s :p1 ?o }",
                " DELETE { ?s ?p %s } WHERE { ?s ?p %s }".formatted(entity, entity),
                " DELETE { ?r sq:score ?v } INSERT { ?r sq:score %s }".formatted(score)
                    + " WHERE { ?r rdf:reifies <<( %s ?p ?o )>> ; sq:score ?v }".formatted(entity),
                " DELETE { ?r sq:score ?v } INSERT { ?r sq:score %s }".formatted(score)
                    + " WHERE { ?r sq:score ?v FILTER(SUBJECT(?r) = %s) }".formatted(entity),
                " DELETE { ?r rdf:object ?o } INSERT { ?r rdf:object %s }".formatted(entity)
                    + " WHERE { ?r rdf:object ?o }"));
  }

  private String ofWholeGraphs(Node graph) {
    String from = name(graph);
    // Stock TDB2 can lose triples on their way from one named graph to another.
    Node target = forStockTdb ? Quad.defaultGraphIRI : generator.pick(Generator.GRAPHS);
    String pair = from + " TO " + name(target);
    // Jena's datasets differ on whether an empty graph exists, so the source gets a triple.
    String fill =
        Syntax.data(List.of(Quad.create(graph, generator.entity(), iri("p0"), generator.entity())));
    return "INSERT DATA { %s } ; ".formatted(fill)
        + generator.pick(
            List.of(
                "CLEAR " + from,
                "DROP " + from,
                "COPY " + pair,
                "MOVE " + pair,
                "ADD " + pair,
                generator.pick(List.of("CLEAR NAMED", "DROP ALL"))));
  }

  private static String name(Node graph) {
    return Quad.isDefaultGraph(graph) ? "DEFAULT" : "GRAPH " + Syntax.text(graph);
  }
}
