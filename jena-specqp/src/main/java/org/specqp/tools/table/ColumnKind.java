package org.specqp.tools.table;

import java.util.Locale;
import org.specqp.BadInputException;

/** What the cells of one column of a table of entities become. */
enum ColumnKind {
  NUMBER,
  BOOLEAN,
  DATE,
  /** A date whose day comes before its month. */
  DMY,
  MDY,
  RESOURCE,
  TEXT,
  /** Text that is never split. */
  PROSE,
  /** Prose that is the entity's {@code rdfs:label} too. */
  LABEL,
  SKIP;

  static ColumnKind named(String word) {
    try {
      return valueOf(word.strip().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--as takes number, boolean, date, dmy, mdy, resource, text, prose, label or skip; not \""
              + word
              + "\"",
          e);
    }
  }

  boolean isDate() {
    return this == DATE || this == DMY || this == MDY;
  }

  boolean isTyped() {
    return this == NUMBER || this == BOOLEAN || isDate();
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
