package org.specqp.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
  private static final Pattern ADVICE =
      Pattern.compile("(?m)^  (?=(--columns [-a-z,]+|--key \\w+)( |$))");

  @Option(
      names = "--auto",
      description =
          "Also choose scores, index words, mine rules, and save the recommended query settings.")
  boolean auto;

  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      description = "Each row of a table is a thing, which this column identifies.")
  @Nullable String key;

  @Option(
      names = "--split",
      paramLabel = "CHAR",
      description = "With --key, divide cells into several values at this character.")
  @Nullable String split;

  @Option(
      names = "--as",
      paramLabel = "COLUMN=KIND",
      description =
          "With --key, take a column as number, boolean, date, dmy, mdy, resource, text, prose,"
              + " label or skip. Repeatable.")
  List<String> kinds = new ArrayList<>();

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

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "The encoding of text that is not UTF-8, such as windows-1251, GBK or Shift_JIS.")
  @Nullable String encoding;

  @Option(
      names = "--skip-bad-lines",
      description = "Load the rest of a table, N-Triples or N-Quads, and count the bad lines.")
  boolean skipBadLines;

  @Option(
      names = "--bad-lines",
      paramLabel = "FILE",
      description = "Skip bad lines, and write them to this file.")
  @Nullable Path badLines;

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
    return auto
        || skipBadLines
        || !kinds.isEmpty()
        || Stream.of(columns, predicate, format, key, split, encoding, badLines)
            .anyMatch(Objects::nonNull);
  }

  /** Returns a loader of the files that still lacks what {@link #withPredicate} adds. */
  FileLoader loader(List<Path> files, BaseFlag base, Terminal terminal) {
    FileLoader loader =
        FileLoader.of(files.toArray(Path[]::new))
            .withInput(terminal.in())
            .withAuto(auto)
            .withSkipBadLines(skipBadLines);
    String iri = base.iri();
    try {
      loader = iri == null ? loader : loader.withBase(iri);
      loader = format == null ? loader : loader.withFormat(format);
      loader = encoding == null ? loader : loader.withEncoding(encoding);
      loader = badLines == null ? loader : loader.withBadLinesFile(badLines);
      loader = key == null ? loader : loader.withKey(key);
      loader = split == null ? loader : loader.withSplit(split);
      for (String kind : kinds) {
        int sign = kind.lastIndexOf('=');
        if (sign < 1) {
          throw new UsageException(
              "--as needs a column and a kind, as in year=number, not " + kind);
        }
        loader = loader.withColumnKind(kind.substring(0, sign), kind.substring(sign + 1));
      }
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
