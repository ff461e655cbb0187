package org.specqp.cli;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.update.UpdateFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.input.Place;
import org.specqp.input.TextFiles;

/** A query as the user wrote it, with the name that messages call it by. */
record QueryText(String name, String text, String base) {
  private static final Pattern POSITION = Pattern.compile("[Ll]ine (\\d{1,9}), column \\d+");

  /** Reads a file, or standard input for "-". */
  static QueryText read(Path file, @Nullable String base, Terminal terminal) {
    boolean piped = file.toString().equals("-");
    String name = piped ? "standard input" : file.toString();
    return new QueryText(
        name,
        piped ? TextFiles.read(terminal.in(), name) : TextFiles.read(file),
        base == null ? file.toAbsolutePath().toUri().toString() : base);
  }

  Query parse() {
    try {
      return QueryFactory.create(text, base);
    } catch (QueryException e) {
      if (text.isBlank() || isUpdate()) {
        throw new Place(name, -1)
            .error("expected a SELECT, ASK, CONSTRUCT or DESCRIBE query; an update is not one", e);
      }
      String problem = String.valueOf(e.getMessage()).lines().findFirst().orElse("syntax error");
      // The exception's own line is that of the last good token; its message has the bad one's.
      Matcher position = POSITION.matcher(problem);
      long line = e instanceof QueryParseException parse ? parse.getLine() : -1;
      throw new Place(name, position.find() ? Long.parseLong(position.group(1)) : line)
          .error(problem, e);
    }
  }

  private boolean isUpdate() {
    try {
      UpdateFactory.create(text, base);
      return true;
    } catch (QueryException e) {
      return false;
    }
  }
}
