package org.specqp.store.tdb.format;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.store.Axis;
import org.specqp.util.RecordCursor;

/** The records that lead from a triple's key to the annotated triple terms that spell it. */
public final class Aliases {
  private Aliases() {}

  /** Returns at least the annotated triple terms that have this key. */
  public static List<Long> read(IndexRecords records, Node key) {
    byte[] hash = fingerprint(key);
    List<Long> terms = new ArrayList<>();
    RecordCursor found = records.scan(Keys.ALIASES, Bytes.getLong(hash, 0), Bytes.getLong(hash, 8));
    while (found.next()) {
      terms.add(found.record()[3]);
    }
    return terms;
  }

  public static void write(Node key, long term, Keys.Sink sink) {
    byte[] hash = fingerprint(key);
    sink.accept(Keys.ALIASES, Bytes.getLong(hash, 0), Bytes.getLong(hash, 8), term);
  }

  /** Depends on no version's way to write a term, which differs even between Javas for doubles. */
  private static byte[] fingerprint(Node key) {
    return DigestUtils.md5(text(key));
  }

  private static String text(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return text(triple.getSubject())
          + " "
          + text(triple.getPredicate())
          + " "
          + text(triple.getObject());
    }
    if (!term.isLiteral()) {
      return term.isBlank() ? term.getBlankNodeLabel() : term.getURI();
    }
    double number = Axis.NUMBER.position(term);
    return Double.isNaN(number)
        ? term.getLiteralLexicalForm()
        : Long.toHexString(Double.doubleToLongBits(number));
  }
}
