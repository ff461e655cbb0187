package org.specqp.fuseki;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.jena.fuseki.Fuseki;
import org.apache.jena.fuseki.FusekiConfigException;
import org.apache.jena.fuseki.access.AccessCtl_SPARQL_QueryDataset;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.metrics.MetricsProvider;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataAccessPointRegistry;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.SPARQL_QueryDataset;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.specqp.SpecQP;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.RankingStatus;

/**
 * Equips ranked datasets when the server starts, and those added later before their first request.
 *
 * <p>A filter, because no step of a module is both late enough and always taken: Fuseki replaces
 * the processors of access-controlled datasets after {@code configured}, skips {@code server} when
 * it has a Jetty file, and the command of Fuseki 5.6.0 skips {@code serverBeforeStarting}.
 */
final class RankedEndpoints implements Filter {
  private final Map<String, DataAccessPoint> seen = new ConcurrentHashMap<>();
  private final Map<String, GarbageWatch> watches = new ConcurrentHashMap<>();

  @Override
  public void init(FilterConfig config) {
    catchUp(config.getServletContext());
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    catchUp(request.getServletContext());
    chain.doFilter(request, response);
  }

  @Override
  public void destroy() {
    watches.values().forEach(GarbageWatch::stop);
  }

  private void catchUp(ServletContext server) {
    List<DataAccessPoint> points = DataAccessPointRegistry.get(server).accessPoints();
    for (DataAccessPoint point : points) {
      if (!point.equals(seen.get(point.getName()))) {
        equipOnce(server, point);
      }
    }
    if (seen.size() > points.size()) {
      seen.keySet().removeIf(name -> !DataAccessPointRegistry.get(server).isRegistered(name));
    }
  }

  private synchronized void equipOnce(ServletContext server, DataAccessPoint point) {
    RankingStatus ranked = RankingStatus.of(point.getDataService().getDataset());
    if (point.equals(seen.get(point.getName()))) {
      return;
    }
    DataService service = point.getDataService();
    if (ranked != null || server.getAttribute(SpecQPModule.EVERY_DATASET) != null) {
      // A bad value stops the start, instead of failing each request.
      Limits.queryBytes(service.getDataset().getContext());
      Limits.resultBytes(service.getDataset().getContext());
      service.forEachEndpoint(RankedEndpoints::equip);
    }
    if (ranked != null) {
      requireAccessControlOutermost(point.getName(), service.getDataset());
      watchGarbage(server, point);
      equipReplica(server, service);
      MetricsProvider metrics = MetricsProvider.getMetricsProvider(server);
      if (metrics != null && metrics.getMeterRegistry() != null) {
        RankingMeters.register(metrics.getMeterRegistry(), point, ranked);
      }
      Fuseki.serverLog.info(
          "Spec-QP {}: {} is ranked (mode {}, rules {}, index {})",
          SpecQP.version(),
          point.getName(),
          ranked.settings().mode(),
          ranked.ruleCount(),
          ranked.indexState());
      ranked.warnIfScanning();
    }
    seen.put(point.getName(), point);
  }

  private void watchGarbage(ServletContext server, DataAccessPoint point) {
    DatabaseDisk disk = DatabaseDisk.of(point.getDataService().getDataset());
    if (disk != null) {
      boolean compacts = server.getAttribute(SpecQPModule.AUTO_COMPACT) != null;
      GarbageWatch watch = new GarbageWatch(point.getName(), disk, compacts);
      Optional.ofNullable(watches.put(point.getName(), watch)).ifPresent(GarbageWatch::stop);
      point.getDataService().addShutdownHandler(stopped -> watch.stop());
      watch.start();
    }
  }

  /** Tells whether a service has an endpoint that writes, on a server that lets it. */
  static boolean takesWrites(ServletContext server, DataService service) {
    return server.getAttribute(SpecQPModule.READ_ONLY) == null
        && service.getOperations().stream().anyMatch(SpecQPModule::writes);
  }

  private static void equipReplica(ServletContext server, DataService service) {
    Replica replica = Replica.of(service.getDataset());
    if (replica == null) {
      return;
    }
    for (Endpoint endpoint : service.getEndpoints()) {
      ActionProcessor processor = endpoint.getProcessor();
      if (processor != null && !(processor instanceof ReplicaEndpoint)) {
        endpoint.setProcessor(new ReplicaEndpoint(replica, processor));
      }
    }
    service.addShutdownHandler(stopped -> replica.close());
    if (takesWrites(server, service)) {
      replica.offerToWrite();
    }
  }

  private static void equip(Endpoint endpoint) {
    ActionProcessor processor = endpoint.getProcessor();
    if (processor == null
        || processor instanceof WriteGuard
        || processor instanceof ReplicaEndpoint) {
      return;
    }
    if (endpoint.getOperation().equals(SpecQPModule.EXPLAIN)) {
      endpoint.setProcessor(new ExplainService());
    } else if (SpecQPModule.writes(endpoint.getOperation())) {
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
