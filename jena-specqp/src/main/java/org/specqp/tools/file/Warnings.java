package org.specqp.tools.file;

import java.util.function.Consumer;
import java.util.function.LongFunction;

/** Passes on the first few warnings, and counts the rest. */
public final class Warnings implements Consumer<String> {
  private static final int SHOWN = 10;

  private final Consumer<String> reader;
  private String last = "";
  private long count;

  public Warnings(Consumer<String> reader) {
    this.reader = reader;
  }

  @Override
  public void accept(String message) {
    // Jena checks an IRI of JSON-LD twice.
    if (!message.equals(last) && ++count <= SHOWN) {
      reader.accept(message);
    }
    last = message;
  }

  /** Says how many were left out, if any were. */
  public void finish(LongFunction<String> message) {
    if (count > SHOWN) {
      reader.accept(message.apply(count - SHOWN));
    }
  }
}
