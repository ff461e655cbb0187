package org.specqp.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapBase;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/**
 * A dataset whose every write is a {@link Change} of a {@link Write}, by whichever method it comes,
 * and whose prefixes do not show the {@link Position}. Queries unwrap it, and so run as they would
 * without it.
 */
abstract class LoggedDataset extends DatasetGraphWrapper {
  private static final int DELETED_AT_ONCE = 10_000;

  private final PrefixMap prefixes = new Prefixes();

  LoggedDataset(DatasetGraph ranked) {
    super(ranked);
  }

  /** Returns the thread's write. */
  abstract Write write();

  @Override
  public void add(Quad quad) {
    write().apply(() -> Change.of(true, quad.getGraph(), quad.asTriple()));
  }

  @Override
  public void add(Node graph, Node subject, Node predicate, Node object) {
    write().apply(() -> Change.of(true, graph, Triple.create(subject, predicate, object)));
  }

  @Override
  public void delete(Quad quad) {
    delete(quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject());
  }

  @Override
  public void delete(Node graph, Node subject, Node predicate, Node object) {
    // A DELETE template may give what is not a triple, and so cannot be there.
    if (!subject.isLiteral() && predicate.isURI()) {
      write().apply(() -> Change.of(false, graph, Triple.create(subject, predicate, object)));
    }
  }

  @Override
  public void deleteAny(Node graph, Node subject, Node predicate, Node object) {
    Write write = write();
    while (true) {
      List<Quad> found = Iter.take(find(graph, subject, predicate, object), DELETED_AT_ONCE);
      if (found.isEmpty()) {
        return;
      }
      boolean deleted = false;
      for (Quad quad : found) {
        deleted |= write.apply(() -> Change.of(false, quad.getGraph(), quad.asTriple()));
      }
      if (!deleted) {
        write.refuse(
            new BadInputException("The write is refused: TDB2 cannot delete " + found.get(0)));
        return;
      }
    }
  }

  @Override
  public void clear() {
    deleteAny(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
  }

  @Override
  public void removeGraph(Node name) {
    deleteAny(name, Node.ANY, Node.ANY, Node.ANY);
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    graph.find().toList().forEach(triple -> add(Quad.create(name, triple)));
  }

  @Override
  public Graph getDefaultGraph() {
    return new View(Quad.defaultGraphIRI);
  }

  @Override
  public Graph getUnionGraph() {
    return new View(Quad.unionGraph);
  }

  @Override
  public Graph getGraph(@Nullable Node name) {
    return name == null ? getDefaultGraph() : new View(name);
  }

  @Override
  public PrefixMap prefixes() {
    return prefixes;
  }

  private final class View extends GraphView {
    private final Node name;

    View(Node name) {
      super(LoggedDataset.this, name);
      this.name = name;
    }

    /** The ranked dataset's graph can be read while it is copied to another. */
    @Override
    protected ExtendedIterator<Triple> graphBaseFind(Node subject, Node predicate, Node object) {
      return getWrapped().getGraph(name).find(subject, predicate, object);
    }

    @Override
    public void remove(Node subject, Node predicate, Node object) {
      deleteAny(name, subject, predicate, object);
    }
  }

  private final class Prefixes extends PrefixMapBase {
    @Override
    public Map<String, String> getMapping() {
      Map<String, String> shown = new HashMap<>(getWrapped().prefixes().getMapping());
      shown.remove(Position.PREFIX);
      return shown;
    }

    @Override
    public @Nullable String get(String prefix) {
      return prefix.startsWith(Position.PREFIX) ? null : getWrapped().prefixes().get(prefix);
    }

    @Override
    public boolean containsPrefix(String prefix) {
      return get(prefix) != null;
    }

    @Override
    public void add(String prefix, String iri) {
      write().apply(() -> new Change.Prefix(prefix, iri));
    }

    @Override
    public void delete(String prefix) {
      write().apply(() -> new Change.Prefix(prefix, null));
    }

    @Override
    public void clear() {
      getMapping().keySet().forEach(this::delete);
    }

    @Override
    public boolean isEmpty() {
      return getMapping().isEmpty();
    }

    @Override
    public int size() {
      return getMapping().size();
    }
  }
}
