package org.specqp.kafka;

import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.apache.jena.sys.JenaSubsystemLifecycle;
import org.specqp.SQ;

/** Makes {@code sq:Replica} known to Jena's assembler. */
public final class InitSpecQPKafka implements JenaSubsystemLifecycle {
  @Override
  public void start() {
    AssemblerUtils.registerDataset(
        ResourceFactory.createResource(SQ.NS + "Replica"), new ReplicaAssembler());
  }

  @Override
  public void stop() {}

  /** After the Fuseki module. */
  @Override
  public int level() {
    return 9100;
  }
}
