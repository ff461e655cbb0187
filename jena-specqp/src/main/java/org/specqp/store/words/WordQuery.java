package org.specqp.store.words;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.specqp.BadInputException;
import org.specqp.SQ;

/** The words that are looked for. Their text is only taken apart, and never parsed. */
public final class WordQuery {
  static final int MOST_WORDS = 32;

  /** Bounds the pairs of a script without spaces, in which a whole sentence is one word. */
  private static final int MOST_PARTS = 8 * MOST_WORDS;

  private final List<QueryWord> words;

  /** The words are sorted, so that their order cannot change the last bit of a sum. */
  private WordQuery(String text, int begunFrom) {
    this.words =
        Words.of(text).stream()
            .limit(MOST_PARTS)
            .sorted()
            .map(word -> new QueryWord(word, begunFrom))
            .toList();
  }

  /** Returns the query of a text that {@link #check} accepts. */
  public static WordQuery of(String text) {
    return new WordQuery(text, QueryWord.BEGUN_FROM);
  }

  /** Returns the query of a text that is being typed, where one letter already begins a word. */
  public static WordQuery typed(String text) {
    return new WordQuery(text, 1);
  }

  /** Tells a literal of type {@code sq:words}. */
  public static boolean isWords(Node term) {
    return term.isLiteral() && term.getLiteralDatatypeURI().equals(SQ.WORDS);
  }

  /** Tells whether a text has at least one word, and not too many. */
  public static boolean accepts(String text) {
    int count = Words.count(text);
    return count > 0 && count <= MOST_WORDS && Words.of(text).size() <= MOST_PARTS;
  }

  /** Refuses a text with no word, or too many. */
  public static void check(String text) {
    if (!accepts(text)) {
      throw new BadInputException(
          "\"%s\"^^sq:words has %s. Give it from 1 to %s words."
              .formatted(
                  StringUtils.abbreviate(text, 60),
                  Words.count(text) == 0 ? "no word" : "too many words",
                  MOST_WORDS));
    }
  }

  public List<QueryWord> words() {
    return words;
  }

  public int size() {
    return words.size();
  }

  /** Writes each word's best grade among a text's words, and tells whether any came close. */
  public boolean grade(List<String> text, byte[] grades) {
    boolean close = false;
    for (String each : text) {
      close |= grade(new BytesRef(each), grades);
    }
    return close;
  }

  /** Raises the grades to what one more word of the text gives, and tells whether any rose. */
  public boolean grade(BytesRef other, byte[] grades) {
    boolean close = false;
    for (int word = 0; word < words.size(); word++) {
      byte grade = words.get(word).grade(other);
      if (grade > grades[word]) {
        grades[word] = grade;
        close = true;
      }
    }
    return close;
  }
}
