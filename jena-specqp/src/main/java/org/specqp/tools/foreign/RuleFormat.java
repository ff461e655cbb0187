package org.specqp.tools.foreign;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.table.ForeignText;

/** A format of another tool, told by the content of a file. */
public enum RuleFormat {
  SSSOM(
      "SSSOM mappings",
      "(?i)(?=.*\\b(subject_(id|label)|literal)\\b)(?=.*\\bobject_(id|label)\\b)[\\w\\h\",;-]++"),
  AMIE(
      "rules of AMIE",
      "(?i)[\\h\"]*+((?=(.*\t)?[\" ]*+Rule[\" ]*+(\t|$)).*Confidence|\\S[^\t]*\\h=>\\h[^\t]*+\t[\" ]*+-?\\d).*"),
  ANYBURL("rules of AnyBURL", "[\\h\"]*+(\\d[\\d.]*+[\\h\"]++){2}\\S++\\h++.*\\)\\h*+<=.*");

  /** AMIE's rules follow its log. */
  private static final int MOST_LINES_BEFORE = 500;

  private static final int LONGEST_LINE = 10_000;

  private final String title;
  private final Pattern tellingLine;

  RuleFormat(String title, String tellingLine) {
    this.title = title;
    this.tellingLine = Pattern.compile(tellingLine);
  }

  /** Returns null for any other file. */
  public static @Nullable RuleFormat of(Path file) {
    try (ForeignText text = ForeignText.glance(file)) {
      int seen = 0;
      for (String line; seen < MOST_LINES_BEFORE && (line = text.nextLine()) != null; ) {
        if (!isRemark(line)) {
          seen++;
          for (RuleFormat format : values()) {
            if (format.isToldBy(line)) {
              return format;
            }
          }
        }
      }
      return null;
    }
  }

  boolean isToldBy(String line) {
    return line.length() <= LONGEST_LINE && tellingLine.matcher(line).matches();
  }

  /** Tells a comment or an empty line, also as a spreadsheet saves them. */
  static boolean isRemark(String line) {
    String text = line.strip();
    return text.startsWith("#")
        || text.startsWith("\"#")
        || StringUtils.containsOnly(text, ",;\t \"");
  }

  public String title() {
    return title;
  }
}
