package org.specqp.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** How data files are read, where their names and headers do not tell. */
final class FormatFlags {
  private static final Pattern ADVICE = Pattern.compile("(?m)^  (?=--columns [-a-z,]+( |$))");

  @Option(
      names = "--columns",
      paramLabel = "ROLES",
      parameterConsumer = Roles.class,
      description = "Each column of a table, such as subject,object,score,- (- skips one).")
  @Nullable String columns;

  @Option(
      names = "--table-predicate",
      paramLabel = "IRI",
      description = "The predicate of a table that has none.")
  @Nullable String predicate;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "The syntax of an oddly named file or of -, such as nq or tsv.")
  @Nullable String format;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  /** Takes the next word even if it starts with a dash, as when the first column is skipped. */
  static final class Roles implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete")
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      if (words.isEmpty()) {
        throw new ParameterException(
            command.commandLine(), "--columns needs roles, such as subject,object,score");
      }
      option.setValue(words.pop());
    }
  }

  boolean isGiven() {
    return columns != null || predicate != null || format != null;
  }

  /** Returns a loader of the files that still lacks what {@link #withPredicate} adds. */
  FileLoader loader(List<Path> files, BaseFlag base, Terminal terminal) {
    FileLoader loader = FileLoader.of(files.toArray(Path[]::new)).withInput(terminal.in());
    String iri = base.iri();
    try {
      loader = iri == null ? loader : loader.withBase(iri);
      loader = format == null ? loader : loader.withFormat(format);
      return columns == null ? loader : loader.withColumns(columns.split(",", -1));
    } catch (BadInputException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
  }

  FileLoader withPredicate(FileLoader loader, Iris iris) {
    if (predicate == null) {
      return loader;
    }
    // As in a cell, a is rdf:type and a bare name belongs under the base.
    String name = predicate.equals("a") ? "rdf:type" : predicate;
    boolean bare = !name.contains(":") && iris.declared().get().containsKey("");
    return loader.withTablePredicate(iris.expand("--table-predicate", bare ? ":" + name : name));
  }

  /** Runs a load, and makes whole command lines of the flags that its error advises. */
  void run(Runnable load) {
    try {
      load.run();
    } catch (BadInputException e) {
      throw new BadInputException(withCommandLine(String.valueOf(e.getMessage())), e);
    }
  }

  String withCommandLine(String message) {
    String line =
        "  " + Shell.line(command.root().commandLine().getParseResult().originalArgs()) + " ";
    return ADVICE.matcher(message).replaceAll(Matcher.quoteReplacement(line));
  }
}
