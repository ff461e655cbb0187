package org.specqp.tools.file;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.lang.LangBase;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.ParserProfile;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;

/**
 * Parses N-Triples and N-Quads, with the quoted triples {@code << s p o >>} that Jena's parsers
 * refuse. As in Turtle, such a term becomes a reifier and does not assert its triple. It named the
 * triple itself, so all its occurrences in a file get the same reifier.
 */
final class LineBasedParser extends LangBase {
  private record Reifier(Node node, Node tripleTerm) {}

  private final Lang lang;
  private final List<Reifier> reifiers = new ArrayList<>();

  LineBasedParser(Lang lang, Tokenizer tokens, ParserProfile profile, StreamRDF destination) {
    super(tokens, profile, destination);
    this.lang = lang;
  }

  @Override
  public Lang getLang() {
    return lang;
  }

  @Override
  protected void runParser() {
    while (moreTokens()) {
      long line = peekToken().getLine();
      Node subject = term();
      Node predicate = term();
      Node object = term();
      boolean named =
          lang.equals(Lang.NQUADS) && (lookingAt(TokenType.IRI) || lookingAt(TokenType.BNODE));
      Node graph = named ? term() : Quad.defaultGraphIRI;
      if (!lookingAt(TokenType.DOT)) {
        exception("expected a dot at the end of this " + lang.getLabel() + " statement", line, -1);
      }
      nextToken();
      for (Reifier reifier : reifiers) {
        dest.quad(
            profile.createQuad(
                graph, reifier.node(), RDF.Nodes.reifies, reifier.tripleTerm(), line, -1));
      }
      reifiers.clear();
      dest.quad(profile.createQuad(graph, subject, predicate, object, line, -1));
    }
  }

  private Node term() {
    Token token = nextToken();
    if (token.hasType(TokenType.L_TRIPLE)) {
      return tripleTerm(token, TokenType.R_TRIPLE, "expected )>> after three terms");
    }
    if (token.hasType(TokenType.LT2)) {
      Node tripleTerm = tripleTerm(token, TokenType.GT2, "expected >> after three terms");
      String label = DigestUtils.sha256Hex(NodeFmtLib.strNT(tripleTerm)).substring(0, 32);
      Node reifier = profile.getFactorRDF().createBlankNode(label);
      reifiers.add(new Reifier(reifier, tripleTerm));
      return reifier;
    }
    if (token.isEOF()) {
      exception(token, "the file ends in the middle of a statement");
    }
    if (!token.isNode() || token.hasType(TokenType.PREFIXED_NAME)) {
      exception(
          token,
          "expected an <IRI>, a blank node or a literal, not %s; if this is Turtle, name it .ttl",
          token);
    }
    return profile.create(null, token);
  }

  private Node tripleTerm(Token start, TokenType end, String problem) {
    Node term = profile.createTripleTerm(term(), term(), term(), start.getLine(), -1);
    expect(problem, end);
    return term;
  }
}
