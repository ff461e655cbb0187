package org.specqp.host;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewords those complaints of Jena's SPARQL parser that do not name their cause. */
public final class SyntaxErrors {
  /** What to say of a stack overflow while a text is parsed or compiled. */
  public static final String TOO_DEEP =
      "it is nested too deeply, or chains too many UNIONs, operators or triples; split it, or give"
          + " Java a larger stack, as in JAVA_OPTS=-Xss64m";

  private static final Pattern BAD_CHARACTER =
      Pattern.compile(
          "Lexical error at (line \\d+, column \\d+)\\.\\s+Encountered: .*?\\((\\d{1,7})\\),"
              + "(?: after prefix \"(.*)\")?");

  private SyntaxErrors() {}

  /** Returns a clearer message, or the same one. */
  public static String explain(String message) {
    if (message.endsWith(StackOverflowError.class.getSimpleName())) {
      return TOO_DEEP;
    }
    Matcher bad = BAD_CHARACTER.matcher(message);
    if (!bad.find()) {
      return message;
    }
    int character = Integer.parseInt(bad.group(2));
    String word = Objects.requireNonNullElse(bad.group(3), "");
    boolean plain = (character >= ' ' && character <= '~') || "\t\r\n".indexOf(character) >= 0;
    if (plain && !word.isEmpty()) {
      return "syntax error at %s: %s is unfinished, or is no SPARQL word"
          .formatted(bad.group(1), word.replace("\\\"", "\"").replace("\\'", "'"));
    }
    return "syntax error at %s: the character U+%04X (%s) cannot stand here; %s"
        .formatted(
            bad.group(1),
            character,
            Objects.requireNonNullElse(Character.getName(character), "unassigned"),
            Character.isSpaceChar(character) ? "use a plain space" : "remove or retype it");
  }
}
