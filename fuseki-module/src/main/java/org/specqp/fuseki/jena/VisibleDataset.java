package org.specqp.fuseki.jena;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.fuseki.access.AuthorizationService;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.access.DatasetGraphAccessControl;
import org.apache.jena.fuseki.access.SecurityContext;
import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetDescription;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFilteredView;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.TDB2;
import org.apache.jena.web.HttpSC;
import org.jspecify.annotations.Nullable;

/**
 * The graphs that Fuseki's access control lets one user see. The filtered view of Fuseki 5.6.0
 * would still tell whether a hidden graph exists, and let hidden quads through under the union
 * graph's name.
 */
public final class VisibleDataset extends DatasetGraphFilteredView {
  private final Set<Node> namedGraphs;
  private final Predicate<Node> graphFilter;

  private VisibleDataset(DatasetGraph all, Set<Node> namedGraphs, Predicate<Node> graphFilter) {
    super(all, quad -> graphFilter.test(quad.getGraph()), namedGraphs);
    this.namedGraphs = namedGraphs;
    this.graphFilter = graphFilter;
  }

  /** Needs the request's transaction. */
  public static VisibleDataset of(HttpAction action) {
    DatasetGraph controlled = action.getActiveDSG();
    AuthorizationService service =
        controlled instanceof DatasetGraphAccessControl wrapper
            ? wrapper.getAuthService()
            : controlled.getContext().get(DataAccessCtl.symAuthorizationService);
    SecurityContext rights = service.get(action.getUser());
    if (rights == null) {
      throw new ActionErrorException(HttpSC.FORBIDDEN_403, "Forbidden", null);
    }
    DatasetGraph all = DatasetGraphAccessControl.removeWrapper(controlled);
    Collection<Node> granted = rights.visibleGraphs();
    Set<Node> named = new LinkedHashSet<>();
    // No list means every named graph.
    Iter.iter(granted == null ? all.listGraphNodes() : granted.iterator())
        .filter(name -> !Quad.isUnionGraph(name) && !Quad.isDefaultGraph(name))
        .filter(all::containsGraph)
        .forEachRemaining(named::add);
    boolean seesDefault = rights.visableDefaultGraph();
    return new VisibleDataset(
        all, named, name -> Quad.isDefaultGraph(name) ? seesDefault : named.contains(name));
  }

  public Predicate<Node> graphFilter() {
    return graphFilter;
  }

  /** Applies a request's FROM and FROM NAMED, or else TDB2's union default graph. */
  public DatasetGraph select(@Nullable DatasetDescription description, Context context) {
    if (description != null && !description.isEmpty()) {
      Set<Node> merged = visibleOf(description.getDefaultGraphURIs());
      if (description.getDefaultGraphURIs().contains(Quad.unionGraph.getURI())) {
        merged.addAll(namedGraphs);
      }
      return DynamicDatasets.dynamicDataset(
          merged, visibleOf(description.getNamedGraphURIs()), this, false);
    }
    if (context.isTrue(TDB2.symUnionDefaultGraph1) || context.isTrue(TDB2.symUnionDefaultGraph2)) {
      return DynamicDatasets.dynamicDataset(namedGraphs, namedGraphs, this, false);
    }
    return this;
  }

  private Set<Node> visibleOf(List<String> iris) {
    Set<Node> names = new LinkedHashSet<>();
    iris.stream().map(NodeFactory::createURI).filter(graphFilter).forEach(names::add);
    return names;
  }

  @Override
  public boolean containsGraph(Node name) {
    return Quad.isDefaultGraph(name) || Quad.isUnionGraph(name) || namedGraphs.contains(name);
  }

  @Override
  public Iterator<Quad> find(Node graph, Node subject, Node predicate, Node object) {
    return Quad.isUnionGraph(graph)
        ? findNG(graph, subject, predicate, object)
        : super.find(graph, subject, predicate, object);
  }

  @Override
  public Iterator<Quad> findNG(Node graph, Node subject, Node predicate, Node object) {
    return Quad.isUnionGraph(graph)
        ? getUnionGraph()
            .find(subject, predicate, object)
            .mapWith(found -> Quad.create(graph, found))
        : super.findNG(graph, subject, predicate, object);
  }
}
