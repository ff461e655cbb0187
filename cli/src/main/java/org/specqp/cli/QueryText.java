package org.specqp.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.update.UpdateFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.host.SyntaxErrors;
import org.specqp.host.UserText;

/** A query as the user wrote it, with the name that messages call it by. */
record QueryText(String name, String text, String base) {
  private static final int HEAP_PER_BYTE = 16;
  private static final String TOO_LARGE =
      "it is too large to be read as a query; if it is one, give Java more, as in JAVA_OPTS=-Xmx8g";
  private static final Pattern POSITION = Pattern.compile("[Ll]ine (\\d{1,9}), column \\d+");
  private static final Pattern UNEXPECTED =
      Pattern.compile(
          "Encountered \"(?: (?:\".*?\"|<\\w+>) \"(.*?) \".*|<EOF>\") at line \\d+, column (\\d+)\\.");
  private static final Pattern ABOUT_A_CALL = Pattern.compile("sq:([^\\s(]*)\\(\\)");

  /** Reads a file, or standard input for "-". */
  static QueryText read(Path file, @Nullable String base, Terminal terminal) {
    boolean piped = file.toString().equals("-");
    String name = piped ? "standard input" : file.toString();
    if (!piped && file.toFile().length() > Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE) {
      throw new BadInputException(name + ": " + TOO_LARGE);
    }
    try {
      return new QueryText(
          name,
          piped ? UserText.read(terminal.in(), name) : UserText.read(file),
          base == null ? file.toAbsolutePath().toUri().toString() : base);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(name + ": " + TOO_LARGE, e);
    }
  }

  Query parse() {
    try {
      return QueryFactory.create(text, base);
    } catch (QueryException e) {
      if (e.getCause() instanceof StackOverflowError) {
        throw tooDeep(e);
      }
      if (e.getCause() instanceof OutOfMemoryError) {
        throw error(-1, TOO_LARGE, e);
      }
      if (isUpdate()) {
        String found =
            UpdateFactory.create(text, base).iterator().hasNext()
                ? "an update is not one"
                : "there is none";
        throw error(-1, "expected a SELECT, ASK, CONSTRUCT or DESCRIBE query; " + found, e);
      }
      String problem = String.valueOf(e.getMessage()).lines().findFirst().orElse("syntax error");
      // The exception's own line is that of the last good token; its message has the bad one's.
      Matcher position = POSITION.matcher(problem);
      long line = e instanceof QueryParseException parse ? parse.getLine() : -1;
      throw error(position.find() ? Long.parseLong(position.group(1)) : line, readable(problem), e);
    } catch (StackOverflowError e) {
      throw tooDeep(e);
    }
  }

  BadInputException tooDeep(Throwable cause) {
    return error(-1, SyntaxErrors.TOO_DEEP, cause);
  }

  /** Rewords the parser's commonest message, which is mostly quotes. */
  private static String readable(String problem) {
    Matcher unexpected = UNEXPECTED.matcher(problem);
    if (!unexpected.matches()) {
      return SyntaxErrors.explain(problem);
    }
    return unexpected.group(1) == null
        ? "syntax error: the query ends too soon"
        : "syntax error at \"" + unexpected.group(1) + "\" in column " + unexpected.group(2);
  }

  /**
   * Adds this file to an error about an {@code sq:} call, and the line if only one has that call. A
   * parsed query keeps no positions, so the engine cannot.
   */
  BadInputException locate(BadInputException e) {
    String problem = String.valueOf(e.getMessage());
    Matcher function = ABOUT_A_CALL.matcher(problem);
    if (!function.find()) {
      return e;
    }
    Pattern call =
        Pattern.compile("^(?!\\s*#).*:" + Pattern.quote(function.group(1)) + ">?\\s*\\(");
    List<String> lines = text.lines().toList();
    int[] found =
        IntStream.range(0, lines.size()).filter(i -> call.matcher(lines.get(i)).find()).toArray();
    return error(found.length == 1 ? found[0] + 1 : -1, problem, e);
  }

  private boolean isUpdate() {
    try {
      UpdateFactory.create(text, base);
      return true;
    } catch (QueryException e) {
      return false;
    }
  }

  private BadInputException error(long line, String problem, Throwable cause) {
    return new BadInputException(UserText.at(name, line, problem), cause);
  }
}
