package org.specqp.fuseki;

import org.apache.jena.fuseki.build.FusekiExt;
import org.apache.jena.sys.JenaSubsystemLifecycle;
import org.specqp.fuseki.jena.Fuseki5Launcher;

/** Registers what a configuration file may name, since Fuseki reads it before it runs modules. */
public final class InitSpecQPFuseki implements JenaSubsystemLifecycle {
  @Override
  public void start() {
    FusekiExt.registerOperation(SpecQPModule.EXPLAIN, new ExplainService());
    Fuseki5Launcher.watch(SpecQPModule::new);
  }

  @Override
  public void stop() {}

  /** After Fuseki and the library. */
  @Override
  public int level() {
    return 9000;
  }
}
