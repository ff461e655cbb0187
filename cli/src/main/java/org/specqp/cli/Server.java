package org.specqp.cli;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.BindException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.assembler.exceptions.AssemblerException;
import org.apache.jena.fuseki.Fuseki;
import org.apache.jena.fuseki.FusekiException;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.fuseki.server.FusekiVocab;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.ServletOps;
import org.apache.jena.query.ARQ;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.ServerConnector;
import org.specqp.BadInputException;
import org.specqp.fuseki.DiskRoutes;
import org.specqp.fuseki.Limits;
import org.specqp.fuseki.SpecQPModule;
import org.specqp.fuseki.page.PageServlet;
import org.specqp.host.Configuration;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.Executions;
import org.specqp.host.RankingStatus;

/** The Fuseki behind {@code specqp serve}. It runs until the process or its thread is stopped. */
final class Server {
  private final Terminal terminal;
  private final ServerFlags flags;
  private final BrowserGuard guard;

  Server(Terminal terminal, ServerFlags flags) {
    this.terminal = terminal;
    this.flags = flags;
    this.guard = new BrowserGuard(flags.host, flags.origins);
  }

  /** Serves one dataset at {@code /ds}. */
  void serve(DatasetGraph dataset) {
    DataService.Builder service =
        DataService.newBuilder(dataset)
            .addEndpoint(Operation.Query)
            .addEndpoint(Operation.Query, "sparql")
            .addEndpoint(SpecQPModule.EXPLAIN, "explain")
            // Also when read-only, so that its refusal can name the flag.
            .addEndpoint(Operation.Update, "update");
    if (flags.update) {
      service
          .addEndpoint(Operation.Update)
          .addEndpoint(Operation.GSP_RW, "data")
          .addEndpoint(Operation.Patch, "patch");
    }
    run(FusekiServer.create().add("/ds", service).addServlet("", new ToThePage()));
  }

  /** Serves the services of a Fuseki file, or else the one {@code sq:Dataset} of the file. */
  void serve(Path config) {
    Configuration file = new Configuration(config);
    Model model = file.model();
    List<Resource> ranked = file.rankedDatasets();
    try {
      if (model.contains(null, FusekiVocab.pServiceName)) {
        run(FusekiServer.create().parseConfig(model));
      } else if (ranked.size() == 1 && !model.contains(null, null, ranked.get(0))) {
        serve(file.open().asDatasetGraph());
      } else {
        throw new BadInputException(
            config + ": it needs a fuseki:Service, or one sq:Dataset that nothing else wraps");
      }
    } catch (AssemblerException | FusekiException e) {
      throw file.mistake(e);
    }
  }

  private void run(FusekiServer.Builder builder) {
    if (!flags.update) {
      builder.addServletAttribute(SpecQPModule.READ_ONLY, true);
    }
    if (flags.autoCompact) {
      builder.addServletAttribute(SpecQPModule.AUTO_COMPACT, true);
    }
    if (flags.allowCompact) {
      DiskRoutes.addCompact(builder);
    }
    if (flags.backups != null) {
      DiskRoutes.addBackup(builder, flags.backups);
    }
    int formBytes =
        (int)
            Math.min(
                Objects.requireNonNullElse(flags.maxQueryBytes, Limits.DEFAULT_QUERY_BYTES),
                Integer.MAX_VALUE);
    FusekiServer server =
        builder
            .addServletAttribute(SpecQPModule.EVERY_DATASET, true)
            .addFilter("/*", guard)
            .addFilter("/*", new FormLimit(formBytes))
            .port(flags.port)
            .fusekiModules(FusekiModules.create(new SpecQPModule()))
            .enablePing(true)
            .enableMetrics(true)
            .build();
    ServletContextHandler.getServletContextHandler(server.getServletContext())
        .setMaxFormContentSize(formBytes);
    for (Connector connector : server.getJettyServer().getConnectors()) {
      ((ServerConnector) connector).setHost(flags.host);
    }
    List<DataAccessPoint> points = server.getDataAccessPointRegistry().accessPoints();
    if (flags.needDisk() && points.stream().noneMatch(Server::isRankedOnDisk)) {
      throw new UsageException(
          "--auto-compact, --allow-compact and --backup-dir need a ranked database on a disk, as"
              + " with --loc DIR");
    }
    points.forEach(point -> restrict(point.getDataService()));
    try (NoFetching unused =
        NoFetching.begin(new ServerUpdates(ServerFlags.millis(flags.updateTimeout)))) {
      start(server);
      announce(server, points);
      server.getJettyServer().join();
    } catch (InterruptedException e) {
      // The flag stays clear: on an interrupted thread, TDB2 cannot close its files.
      server.stop();
    }
  }

  private static boolean isRankedOnDisk(DataAccessPoint point) {
    DatasetGraph dataset = point.getDataService().getDataset();
    return RankingStatus.of(dataset) != null && DatabaseDisk.of(dataset) != null;
  }

  private void restrict(DataService service) {
    Context context = service.getDataset().getContext();
    boolean configured =
        context.isDefined(ARQ.queryTimeout) || Fuseki.getContext().isDefined(ARQ.queryTimeout);
    if (flags.timeout > 0 && !configured) {
      context.set(ARQ.queryTimeout, Long.toString(ServerFlags.millis(flags.timeout)));
    }
    if (flags.maxQueryBytes != null) {
      context.set(Limits.MAX_QUERY_BYTES, flags.maxQueryBytes);
    }
    if (flags.maxResultBytes != null) {
      context.set(Limits.MAX_RESULT_BYTES, flags.maxResultBytes);
    }
    Executions.makeCancellable(context);
    for (Endpoint endpoint : service.getEndpoints()) {
      if (!flags.update && SpecQPModule.writes(endpoint.getOperation())) {
        endpoint.setProcessor(new ReadOnly(endpoint.getProcessor()));
      }
    }
  }

  private void start(FusekiServer server) {
    try {
      server.start();
    } catch (FusekiException e) {
      server.stop();
      Throwable cause = ExceptionUtils.getRootCause(e);
      if (cause instanceof BindException || cause instanceof UnresolvedAddressException) {
        throw new BadInputException(
            "cannot listen on %s, port %d (%s); choose another --port or --host"
                .formatted(
                    flags.host,
                    flags.port,
                    cause instanceof BindException ? cause.getMessage() : "unknown host"),
            e);
      }
      throw e;
    }
  }

  private void announce(FusekiServer server, List<DataAccessPoint> points) {
    String shownHost =
        flags.host.equals("0.0.0.0") || flags.host.equals("::") ? "localhost" : flags.host;
    String root =
        "http://%s:%d%s"
            .formatted(
                shownHost.contains(":") ? "[" + shownHost + "]" : shownHost,
                server.getHttpPort(),
                server.getServletContext().getContextPath());
    for (DataAccessPoint point : points) {
      point.getDataService().getEndpoints().stream()
          .filter(endpoint -> !endpoint.isUnnamed())
          .filter(endpoint -> flags.update || !SpecQPModule.writes(endpoint.getOperation()))
          .map(endpoint -> "Serving " + root + point.getName() + "/" + endpoint.getName())
          .sorted()
          .distinct()
          .forEach(terminal::progress);
    }
    terminal.progress(
        (flags.update ? "" : "Read-only. ") + "Ctrl+C stops the server. The page is at:");
    terminal.out().println(root + PageServlet.PATH + "/");
    terminal.out().flush();
  }

  /** Sends a visitor of the server's bare address on to the page. */
  private static final class ToThePage extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
      response.setStatus(HttpServletResponse.SC_FOUND);
      response.setHeader("Location", "." + PageServlet.PATH + "/");
    }
  }

  /** Lets through only the reading methods of an endpoint that can write. */
  private record ReadOnly(ActionProcessor processor) implements ActionProcessor {
    @Override
    public void process(HttpAction action) {
      if (!List.of("GET", "HEAD", "OPTIONS").contains(action.getRequestMethod())) {
        ServletOps.errorForbidden("This server is read-only: it was started without --update");
      }
      processor.process(action);
    }
  }
}
