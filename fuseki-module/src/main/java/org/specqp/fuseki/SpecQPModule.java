package org.specqp.fuseki;

import java.util.Set;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiAutoModule;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.rdf.model.Model;
import org.specqp.SQ;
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
    builder.addFilter("/*", new RankedEndpoints());
  }
}
