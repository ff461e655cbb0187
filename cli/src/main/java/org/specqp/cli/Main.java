package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.jena.sys.JenaSystem;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code specqp} command. It exits with 0, with 1 for bad input, or with 2 for bad usage. */
@Command(
    name = "specqp",
    description = "Ranked, relaxed SPARQL for Apache Jena.",
    versionProvider = Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nRun 'specqp COMMAND --help' for a command's options.")
public final class Main {
  private static final int KILLED_BY_SIGPIPE = 141;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  static {
    // The reader of workbooks brings an XML parser, which would replace the JDK's for all of Jena.
    // Jena cannot read TriX with it.
    String parser = "javax.xml.stream.XMLInputFactory";
    System.getProperties().putIfAbsent(parser, "com.sun.xml.internal.stream.XMLInputFactoryImpl");
  }

  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    PrintStream out = new PrintStream(new BufferedOutputStream(standardOutput()), false, UTF_8);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(run(new Terminal(System.in, out, err), args));
  }

  private static OutputStream standardOutput() {
    return new ProxyOutputStream(new FileOutputStream(FileDescriptor.out)) {
      @Override
      protected void handleIOException(IOException e) throws IOException {
        // The reader has seen enough, as head does: stop quietly, like any other Unix tool.
        if ("Broken pipe".equals(e.getMessage())) {
          System.exit(KILLED_BY_SIGPIPE);
        }
        throw e;
      }
    };
  }

  // Lambdas, since a constructor reference would load the classes of every command.
  private static Map<String, Supplier<Object>> commands(Terminal terminal) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("load", () -> new LoadCommand(terminal));
    commands.put("index", () -> new IndexCommand(terminal));
    commands.put("query", () -> new QueryCommand(terminal));
    commands.put("check", () -> new CheckCommand(terminal));
    commands.put("compact", () -> new CompactCommand(terminal));
    commands.put("backup", () -> new BackupCommand(terminal));
    commands.put("mine", () -> new MineCommand(terminal));
    commands.put("import-rules", () -> new ImportRulesCommand(terminal));
    commands.put("serve", () -> new ServeCommand(terminal));
    commands.put("new-log", () -> new LogCommand.NewLog(terminal));
    commands.put("trim-log", () -> new LogCommand.TrimLog(terminal));
    return commands;
  }

  static int run(Terminal terminal, String... args) {
    if (args.length > 0 && args[0].equals("help")) {
      return args.length == 1 || args[1].equals("help")
          ? run(terminal, "--help")
          : run(terminal, args[1], "--help");
    }
    CommandLine line = new CommandLine(new Main());
    Map<String, Supplier<Object>> commands = commands(terminal);
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().retainAll(Set.of(args[0]));
      JenaSystem.init();
    }
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    Failures failures = new Failures(terminal);
    line.setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, UTF_8))
        .setExpandAtFiles(false)
        .setUnmatchedOptionsAllowedAsOptionParameters(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(failures::badUsage)
        .setExecutionExceptionHandler((e, command, ignored) -> failures.failed(e, command));
    try {
      return failures.afterOutput(line.execute(args));
    } catch (OutOfMemoryError | StackOverflowError | InternalError e) {
      return failures.exhausted(e);
    }
  }
}
