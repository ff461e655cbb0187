package org.specqp.kafka.jena;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.RiotLib;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.jspecify.annotations.Nullable;

/**
 * Splits an RDF Patch into rows of terms. The reader of Jena 5.6.0 and 6.2.0 drops the first
 * character of a label written {@code _:a1}, which makes it one node with {@code _:b1}.
 */
public final class PatchRows {
  private static final int DEEPEST_TERM = 50;

  private final Tokenizer tokens;

  /** A row's code, such as "A", and what follows it. A word among its terms reads as a string. */
  public record Row(String code, List<Node> terms, long line) {}

  /** Reads UTF-8, and reports what is not a token to the handler. */
  public PatchRows(InputStream in, ErrorHandler errors) {
    this.tokens = TokenizerText.create().source(in).errorHandler(errors).build();
  }

  /** Returns the next row, or null after the last. */
  public @Nullable Row next() {
    if (!tokens.hasNext()) {
      return null;
    }
    Token code = tokens.next();
    if (!code.isWord()) {
      throw error("a row starts with a code such as A or D");
    }
    List<Node> terms = new ArrayList<>(4);
    for (Token token = take(); !token.hasType(TokenType.DOT); token = take()) {
      boolean isName = terms.isEmpty() && code.getImage().equals("H") && token.isWord();
      terms.add(isName ? NodeFactory.createLiteralString(token.getImage()) : term(token, 0));
    }
    return new Row(code.getImage(), terms, code.getLine());
  }

  private Node term(Token token, int depth) {
    if (token.hasType(TokenType.L_TRIPLE)) {
      if (depth == DEEPEST_TERM) {
        throw error("triple terms are nested more than " + DEEPEST_TERM + " deep");
      }
      Node term =
          NodeFactory.createTripleTerm(
              term(take(), depth + 1), term(take(), depth + 1), term(take(), depth + 1));
      if (!take().hasType(TokenType.R_TRIPLE)) {
        throw error("a triple term ends with )>>");
      }
      return term;
    }
    if (token.isBNode()) {
      return NodeFactory.createBlankNode(token.getImage());
    }
    if (token.hasType(TokenType.PREFIXED_NAME)
        || (token.hasType(TokenType.LITERAL_DT) && !token.getSubToken2().isIRI())) {
      throw error("a patch has full IRIs, not prefixed names");
    }
    Node term = token.isIRI() ? RiotLib.createIRIorBNode(token.getImage()) : token.asNode();
    if (term == null) {
      throw error("expected an RDF term, not " + token.text());
    }
    return term;
  }

  private Token take() {
    if (!tokens.hasNext()) {
      throw error("the last row has no full stop");
    }
    return tokens.next();
  }

  private RiotException error(String problem) {
    return new RiotException("line " + tokens.getLine() + ": " + problem);
  }
}
