package org.specqp.store.words;

import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;

/**
 * The words of a term's own text. A local name that was split at changes of case also has its words
 * unsplit, which do not make it longer: "birthplace" finds {@code birthPlace}.
 *
 * @param shape the text's number of words, above a bit that tells a string, which may be a label
 */
public record TermText(long id, char shape, List<String> words) {
  public static TermText of(long id, Node term) {
    String text = Words.text(term);
    List<String> words = Words.of(text);
    int length = Math.min(words.size(), Character.MAX_VALUE >> 1);
    if (term.isURI() && text.indexOf(' ') >= 0) {
      List<String> unsplit = Words.of(Words.localName(term.getURI()));
      words = Stream.concat(words.stream(), unsplit.stream()).distinct().toList();
    }
    return new TermText(id, (char) (length << 1 | (term.isLiteral() ? 1 : 0)), words);
  }

  public static int length(char shape) {
    return shape >> 1;
  }

  public static boolean isString(char shape) {
    return (shape & 1) == 1;
  }

  /** Returns the id above the shape, as an index stores them. */
  public long packed() {
    return id << Character.SIZE | shape;
  }
}
