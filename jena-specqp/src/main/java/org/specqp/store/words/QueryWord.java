package org.specqp.store.words;

import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.jspecify.annotations.Nullable;

/** One word that is looked for, and how close other words come to it, in grades. */
public final class QueryWord {
  public static final byte FAR = 0;
  static final byte TWO_EDITS = 1;
  static final byte ONE_EDIT = 2;
  public static final byte BEGUN = 3;
  public static final byte EQUAL = 4;

  /** The lengths from which a word may be unfinished or have slips. Shorter ones fit too much. */
  static final int BEGUN_FROM = 3;

  private static final int ONE_EDIT_FROM = 4;
  private static final int TWO_EDITS_FROM = 8;

  private final BytesRef bytes;
  private final boolean mayBeBegun;
  private final int length;
  private final @Nullable CompiledAutomaton oneEdit;
  private final @Nullable CompiledAutomaton twoEdits;

  QueryWord(String word, int begunFrom) {
    this.bytes = new BytesRef(word);
    this.length = word.codePointCount(0, word.length());
    this.mayBeBegun = length >= begunFrom;
    this.oneEdit = length >= ONE_EDIT_FROM ? within(1, word) : null;
    this.twoEdits = length >= TWO_EDITS_FROM ? within(2, word) : null;
  }

  /** A changed digit makes another number. The automaton of a very long word is too costly. */
  private static @Nullable CompiledAutomaton within(int edits, String word) {
    return word.length() > 64 || word.chars().anyMatch(Character::isDigit)
        ? null
        : FuzzyQuery.getFuzzyAutomaton(word, edits, 0, true);
  }

  public BytesRef bytes() {
    return bytes;
  }

  /** Returns what accepts the words that it may be a slip for, if there are any. */
  public @Nullable CompiledAutomaton slips() {
    return twoEdits != null ? twoEdits : oneEdit;
  }

  /** Tells whether another word is this one, or one that this may be the beginning of. */
  public boolean begins(BytesRef other) {
    return mayBeBegun ? StringHelper.startsWith(other, bytes) : other.bytesEquals(bytes);
  }

  public byte grade(BytesRef other) {
    if (begins(other)) {
      return other.length == bytes.length ? EQUAL : BEGUN;
    }
    if (accepts(oneEdit, other)) {
      return ONE_EDIT;
    }
    return accepts(twoEdits, other) ? TWO_EDITS : FAR;
  }

  private static boolean accepts(@Nullable CompiledAutomaton words, BytesRef word) {
    return words != null && words.runAutomaton.run(word.bytes, word.offset, word.length);
  }

  /** Returns what a word of some grade is worth beside the word itself. */
  static double closeness(int grade) {
    return switch (grade) {
      case EQUAL -> 1;
      case BEGUN -> 0.8;
      case ONE_EDIT -> 0.7;
      case TWO_EDITS -> 0.5;
      default -> 0;
    };
  }
}
