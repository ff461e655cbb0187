package org.specqp.query.engine;

import java.util.List;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.function.FunctionFactory;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sys.JenaSubsystemLifecycle;
import org.specqp.SQ;
import org.specqp.dataset.assembler.RankedDatasetAssembler;

/** Registers the extension when Jena starts. */
public final class InitSpecQP implements JenaSubsystemLifecycle {
  /** After TDB2 and jena-text, since the factory that is registered last is asked first. */
  private static final int LEVEL = 900;

  private static final RankedQueryEngineFactory FACTORY = new RankedQueryEngineFactory();

  @Override
  public void start() {
    register();
  }

  /**
   * Does what is still to be done. A shaded jar may have lost the service file by which Jena finds
   * this class.
   */
  public static synchronized void register() {
    if (!QueryEngineRegistry.containsFactory(FACTORY)) {
      QueryEngineRegistry.addFactory(FACTORY);
      RankedDatasetAssembler.register();
      for (String function : List.of(SQ.SCORE, SQ.WHY)) {
        put(function, iri -> new UnrankedCall());
      }
    }
  }

  @Override
  public void stop() {
    QueryEngineRegistry.removeFactory(FACTORY);
  }

  @Override
  public int level() {
    return LEVEL;
  }

  /** By name, since Jena 5 and Jena 6 give the method different return types. */
  private static void put(String iri, FunctionFactory function) {
    try {
      FunctionRegistry.class
          .getMethod("put", String.class, FunctionFactory.class)
          .invoke(FunctionRegistry.get(), iri, function);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Jena has no FunctionRegistry.put", e);
    }
  }
}
