package org.specqp.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.QueryWord;
import org.specqp.store.words.TermText;
import org.specqp.store.words.WordQuery;
import org.specqp.store.words.Words;

/**
 * What a user has typed so far, matched against names as {@code sq:words} would be. But one letter
 * already begins a word, and no word may be missing. Not thread-safe.
 */
public final class TypedText {
  /** The properties whose strings are a resource's names. */
  public static final List<String> LABELS = GraphTexts.LABELS;

  private static final byte END_OF_WORD = ' ';

  /** How well a term's best name matches, the worst first. */
  public enum Closeness {
    NONE,
    SLIP,
    BEGUN,
    SAME_WORDS
  }

  private final WordQuery query;
  private final byte[] grades;

  public TypedText(String text) {
    this.query = WordQuery.typed(text);
    this.grades = new byte[query.size()];
  }

  WordQuery query() {
    return query;
  }

  public boolean isEmpty() {
    return query.size() == 0;
  }

  /**
   * Packs a term's names into few bytes: each as its words, with a space after each, and then its
   * length as a control character. A number is its own name.
   */
  public static byte[] key(Node term, Collection<String> labels) {
    StringBuilder key = new StringBuilder();
    if (term.isURI()) {
      TermText name = TermText.of(0, term);
      append(name.words(), TermText.length(name.shape()), key);
    }
    for (String text : term.isLiteral() ? List.of(term.getLiteralLexicalForm()) : labels) {
      List<String> words = Words.of(text);
      append(words, words.size(), key);
    }
    return key.toString().getBytes(UTF_8);
  }

  private static void append(List<String> words, int length, StringBuilder key) {
    words.forEach(word -> key.append(word).append((char) END_OF_WORD));
    key.append((char) Math.min(length, END_OF_WORD - 1));
  }

  public Closeness closeness(byte[] key) {
    Closeness best = Closeness.NONE;
    BytesRef word = new BytesRef(key, 0, 0);
    for (int at = 0; at < key.length; at++) {
      if (key[at] == END_OF_WORD) {
        word.length = at - word.offset;
        query.grade(word, grades);
        word.offset = at + 1;
      } else if (key[at] >= 0 && key[at] < END_OF_WORD) {
        Closeness ofName = endName(key[at]);
        best = ofName.compareTo(best) > 0 ? ofName : best;
        word.offset = at + 1;
      }
    }
    return best;
  }

  private Closeness endName(int length) {
    int worst = isEmpty() ? QueryWord.BEGUN : QueryWord.EQUAL;
    for (int word = 0; word < grades.length; word++) {
      worst = Math.min(worst, grades[word]);
      grades[word] = QueryWord.FAR;
    }
    if (worst < QueryWord.BEGUN) {
      return worst == QueryWord.FAR ? Closeness.NONE : Closeness.SLIP;
    }
    return worst == QueryWord.EQUAL && length <= grades.length
        ? Closeness.SAME_WORDS
        : Closeness.BEGUN;
  }
}
