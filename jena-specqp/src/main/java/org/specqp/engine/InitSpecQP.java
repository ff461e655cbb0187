package org.specqp.engine;

import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sys.JenaSubsystemLifecycle;
import org.specqp.assembler.RankedDatasetAssembler;

/** Registers the extension when Jena starts. */
public final class InitSpecQP implements JenaSubsystemLifecycle {
  /** After TDB2 and jena-text, since the factory that is registered last is asked first. */
  private static final int LEVEL = 900;

  private final RankedQueryEngineFactory factory = new RankedQueryEngineFactory();

  @Override
  public void start() {
    QueryEngineRegistry.addFactory(factory);
    RankedDatasetAssembler.register();
  }

  @Override
  public void stop() {
    QueryEngineRegistry.removeFactory(factory);
  }

  @Override
  public int level() {
    return LEVEL;
  }
}
