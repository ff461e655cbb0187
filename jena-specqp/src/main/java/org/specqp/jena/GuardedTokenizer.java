package org.specqp.jena;

import java.util.IllegalFormatException;
import java.util.NoSuchElementException;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.Tokenizer;
import org.jspecify.annotations.Nullable;

/**
 * Jena's tokeniser, in 5.6.0, fails with exceptions of the JDK on some broken text: where it
 * formats a message about the end of the input, and where it takes back more than ten dots. This
 * reports them as the syntax errors that they are.
 */
public final class GuardedTokenizer implements Tokenizer {
  private final Tokenizer tokens;

  public GuardedTokenizer(Tokenizer tokens) {
    this.tokens = tokens;
  }

  @Override
  public boolean hasNext() {
    try {
      return tokens.hasNext();
    } catch (IllegalFormatException e) {
      throw new RiotParseException("a term is cut short or malformed", getLine(), getColumn());
    } catch (ArrayIndexOutOfBoundsException e) {
      throw new RiotParseException("a term is followed by too many dots", getLine(), getColumn());
    }
  }

  @Override
  public Token next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return tokens.next();
  }

  @Override
  public @Nullable Token peek() {
    return hasNext() ? tokens.peek() : null;
  }

  @Override
  public boolean eof() {
    return !hasNext();
  }

  @Override
  public long getLine() {
    return tokens.getLine();
  }

  @Override
  public long getColumn() {
    return tokens.getColumn();
  }

  @Override
  public void close() {
    tokens.close();
  }
}
