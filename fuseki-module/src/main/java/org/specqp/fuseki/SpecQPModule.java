package org.specqp.fuseki;

import java.util.Set;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiAutoModule;
import org.apache.jena.fuseki.server.FusekiVocab;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.sparql.util.FmtUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.SQ;
import org.specqp.fuseki.page.PageServlet;

/** Equips the endpoints of a server's ranked datasets, and leaves its other datasets alone. */
public final class SpecQPModule implements FusekiAutoModule {
  /** The {@code sq:explain} operation. */
  public static final Operation EXPLAIN =
      Operation.alloc(SQ.NS + "explain", "explain", "Spec-QP query plan");

  /** A servlet attribute: if it is set, the limits also hold for datasets that are not ranked. */
  public static final String EVERY_DATASET = SQ.NS + "everyDataset";

  /** A servlet attribute: if it is set, the server refuses writes whatever its endpoints. */
  public static final String READ_ONLY = SQ.NS + "readOnly";

  /** A servlet attribute: if it is set, a ranked database is compacted when that is due. */
  public static final String AUTO_COMPACT = SQ.NS + "autoCompact";

  private static final Logger LOG = LoggerFactory.getLogger(SpecQPModule.class);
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
  public void prepare(
      FusekiServer.Builder builder, Set<String> datasetNames, @Nullable Model configuration) {
    if (configuration != null) {
      warnOfBypassedDatasets(configuration);
    }
    builder.addServlet(PageServlet.PATH + "/*", new PageServlet());
    builder.addServlet(Readiness.PATH, new Readiness());
    builder.addFilter("/*", new RankedEndpoints());
  }

  /** A service on the inner dataset still ranks, but with none of the settings. */
  private static void warnOfBypassedDatasets(Model configuration) {
    for (Statement wrapping :
        configuration
            .listStatements(null, configuration.createProperty(SQ.NS + "dataset"), (RDFNode) null)
            .toList()) {
      if (configuration.contains(null, FusekiVocab.pDataset, wrapping.getObject())) {
        LOG.warn(
            "Spec-QP: a service has the fuseki:dataset {}, so it ranks without the rules and"
                + " settings of {}; to use them, make that its fuseki:dataset",
            FmtUtils.stringForRDFNode(wrapping.getObject()),
            FmtUtils.stringForRDFNode(wrapping.getSubject()));
      }
    }
  }
}
