package org.specqp.store.words;

import java.util.function.IntPredicate;

/**
 * The texts that come close to at least one word of a query.
 *
 * @param ids ascending: a string's own id, or that of the IRI whose local name the text is
 * @param shapes for each, its {@link TermText#shape}
 * @param grades for each, the best grade of every word of the query
 * @param belongs tells, by its position, a text of a term that stands in the place asked for
 */
@SuppressWarnings("ArrayRecordComponent")
public record Hits(long[] ids, char[] shapes, byte[] grades, IntPredicate belongs) {
  public int size() {
    return ids.length;
  }

  int length(int hit) {
    return TermText.length(shapes[hit]);
  }

  public boolean isString(int hit) {
    return TermText.isString(shapes[hit]);
  }
}
