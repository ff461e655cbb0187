package org.specqp.fuseki;

import java.util.Set;
import org.apache.jena.fuseki.Fuseki;
import org.apache.jena.fuseki.FusekiConfigException;
import org.apache.jena.fuseki.access.AccessCtl_SPARQL_QueryDataset;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiAutoModule;
import org.apache.jena.fuseki.metrics.MetricsProvider;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.SPARQL_QueryDataset;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.specqp.SQ;
import org.specqp.SpecQP;
import org.specqp.arq.RankedDataset;
import org.specqp.fuseki.page.PageServlet;

/** Equips the endpoints of a server's ranked datasets, and leaves its other datasets alone. */
public final class SpecQPModule implements FusekiAutoModule {
  /** The {@code sq:explain} operation. */
  public static final Operation EXPLAIN =
      Operation.alloc(SQ.NS + "explain", "explain", "Spec-QP query plan");

  private static final Set<Operation> WRITES =
      Set.of(Operation.Update, Operation.GSP_RW, Operation.Patch, Operation.Upload);

  /** Whether this is one of Fuseki's operations that change data. */
  public static boolean writes(Operation operation) {
    return WRITES.contains(operation);
  }

  @Override
  public String name() {
    return "Spec-QP";
  }

  @Override
  public void prepare(FusekiServer.Builder builder, Set<String> datasetNames, Model configuration) {
    builder.addServlet(PageServlet.PATH + "/*", new PageServlet());
  }

  /** No earlier step will do: Fuseki replaces the processors of access-controlled datasets. */
  @Override
  public void serverBeforeStarting(FusekiServer server) {
    MetricsProvider metrics = MetricsProvider.getMetricsProvider(server.getServletContext());
    for (DataAccessPoint point : server.getDataAccessPointRegistry().accessPoints()) {
      DatasetGraph dataset = point.getDataService().getDataset();
      RankedDataset ranked = RankedDataset.find(dataset);
      if (ranked == null) {
        continue;
      }
      requireAccessControlOutermost(point.getName(), dataset);
      point.getDataService().forEachEndpoint(SpecQPModule::equip);
      if (metrics != null && metrics.getMeterRegistry() != null) {
        RankingMeters.register(metrics.getMeterRegistry(), point, ranked);
      }
      Fuseki.serverLog.info(
          "Spec-QP {}: {} is ranked (mode {}, {} rules, index {})",
          SpecQP.version(),
          point.getName(),
          ranked.settings().mode(),
          ranked.ruleCount(),
          RankingMeters.name(ranked.indexState()));
    }
  }

  @Override
  public void serverReload(FusekiServer server) {
    serverBeforeStarting(server);
  }

  private static void equip(Endpoint endpoint) {
    ActionProcessor processor = endpoint.getProcessor();
    if (processor == null || processor instanceof WriteGuard) {
      return;
    }
    if (endpoint.getOperation().equals(EXPLAIN)) {
      endpoint.setProcessor(new ExplainService());
    } else if (writes(endpoint.getOperation())) {
      endpoint.setProcessor(new WriteGuard(processor));
    } else if (processor.getClass() == SPARQL_QueryDataset.class
        || processor instanceof AccessCtl_SPARQL_QueryDataset) {
      // Any other query processor is somebody's own, and may hold their checks.
      endpoint.setProcessor(new QueryService());
    }
  }

  private static void requireAccessControlOutermost(String name, DatasetGraph dataset) {
    if (DataAccessCtl.isAccessControlled(dataset)) {
      return;
    }
    DatasetGraph inner = dataset;
    while (inner instanceof DatasetGraphWrapper wrapper) {
      inner = wrapper.getWrapped();
      if (DataAccessCtl.isAccessControlled(inner)) {
        throw new FusekiConfigException(
            name + ": Fuseki enforces access control only on the outermost dataset; move it there");
      }
    }
  }
}
