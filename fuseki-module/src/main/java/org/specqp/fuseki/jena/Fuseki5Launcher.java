package org.specqp.fuseki.jena;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.assembler.Assembler;
import org.apache.jena.assembler.Mode;
import org.apache.jena.assembler.assemblers.AssemblerBase;
import org.apache.jena.fuseki.Fuseki;
import org.apache.jena.fuseki.main.sys.FusekiModule;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.specqp.SQ;
import org.specqp.host.Configuration;

/**
 * Joins a server that Fuseki 5.6.0's {@code fuseki-server} command is building.
 *
 * <p>That command, unlike Fuseki 6 and the other ways to start Fuseki 5, ignores modules on the
 * classpath unless it gets {@code --modules=true}, and has no public way in. So when its {@code
 * --config} file asks for an {@code sq:Dataset}, we add this one module to its list by reflection.
 * Where that cannot be done, ranking still works and a warning names the flag.
 */
public final class Fuseki5Launcher extends AssemblerBase {
  private static final String RUNNER = "org.apache.jena.fuseki.server.FusekiServerRunner";
  private static final String COMMANDS = "org.apache.jena.fuseki.main.cmds.";

  private final FusekiModule module;

  private Fuseki5Launcher(FusekiModule module) {
    this.module = module;
  }

  /** Does nothing unless that command is running and its user left {@code --modules} unsaid. */
  public static void watch(Supplier<FusekiModule> module) {
    boolean launching =
        StackWalker.getInstance()
            .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(RUNNER)));
    boolean userChose =
        System.getProperty("sun.java.command", "").matches("(?s).* --?(fuseki-)?modules[= ].*");
    if (launching && !userChose) {
      AssemblerUtils.registerDataset(
          ResourceFactory.createResource(SQ.DATASET), new Fuseki5Launcher(module.get()));
    }
  }

  @Override
  public Object open(Assembler assembler, Resource root, Mode mode) {
    try {
      join(launcherModules());
    } catch (ReflectiveOperationException | RuntimeException e) {
      Fuseki.configLog.warn(
          "Spec-QP: start this Fuseki with --modules=true to be sure of the request parameters,"
              + " the metrics and the page");
    }
    return Configuration.assemble(assembler, root, mode);
  }

  /** The command's first customiser writes its modules into any arguments that it is shown. */
  private static FusekiModules launcherModules() throws ReflectiveOperationException {
    Field customisers = Class.forName(COMMANDS + "ArgCustomizers").getDeclaredField("customisers");
    customisers.setAccessible(true);
    if (!(customisers.get(null) instanceof List<?> all)) {
      throw new IllegalStateException("The command line has been processed already");
    }
    Class<?> argumentsType = Class.forName(COMMANDS + "ServerArgs");
    Object arguments = argumentsType.getConstructor().newInstance();
    Method modify =
        Class.forName("org.apache.jena.fuseki.main.sys.FusekiServerArgsCustomiser")
            .getMethod(
                "serverArgsModify", Class.forName("org.apache.jena.cmd.CmdGeneral"), argumentsType);
    modify.invoke(all.get(0), null, arguments);
    return (FusekiModules) argumentsType.getField("fusekiModules").get(arguments);
  }

  private void join(FusekiModules modules) throws ReflectiveOperationException {
    List<FusekiModule> joined = new ArrayList<>(modules.asList());
    if (joined.stream().noneMatch(module.getClass()::isInstance)) {
      joined.add(module);
      Field list = FusekiModules.class.getDeclaredField("modules");
      list.setAccessible(true);
      list.set(modules, List.copyOf(joined));
    }
  }
}
