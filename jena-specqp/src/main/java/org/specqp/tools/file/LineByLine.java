package org.specqp.tools.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.datatypes.DatatypeFormatException;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.sparql.core.Quad;
import org.specqp.BadInputException;
import org.specqp.jena.GuardedTokenizer;

/** Parses each line of N-Triples or N-Quads alone, so that a bad one costs no other. */
final class LineByLine extends StreamRDFBase implements ErrorHandler {
  private static final String TOO_DEEP = "triple terms are nested too deeply";

  private final List<Quad> quads = new ArrayList<>();
  private final RdfFiles.Sink sink;
  private Place place;

  private LineByLine(String name, RdfFiles.Sink sink) {
    this.sink = sink;
    this.place = new Place(name, 0);
  }

  static void parse(
      StrictReader text,
      String name,
      Lang lang,
      IRIxResolver resolver,
      RdfFiles.Sink sink,
      BadLines badLines)
      throws IOException {
    LineByLine parser = new LineByLine(name, sink);
    LineProfile profile = new LineProfile(parser, resolver);
    BufferedReader lines = new BufferedReader(text.marking());
    for (String line; (line = lines.readLine()) != null; ) {
      parser.place = new Place(name, parser.place.line() + 1);
      text.release(parser.place.line() + 1);
      try {
        text.requireValid(line, parser.place);
        parser.read(line, lang, profile);
      } catch (BadInputException e) {
        badLines.reject(e, line);
      }
    }
  }

  private void read(String line, Lang lang, LineProfile profile) {
    quads.clear();
    try {
      GuardedTokenizer tokens =
          new GuardedTokenizer(TokenizerText.create().fromString(line).errorHandler(this).build());
      new LineBasedParser(lang, tokens, profile, this).parse();
    } catch (RiotParseException e) {
      throw place.error(e.getOriginalMessage(), e);
    } catch (RiotException | IRIException | DatatypeFormatException e) {
      throw place.error(String.valueOf(e.getMessage()), e);
    } catch (StackOverflowError e) {
      throw place.error(TOO_DEEP, e);
    }
    // The line's own statement comes last, and is the one that the sink may refuse.
    for (int i = quads.size() - 1; i >= 0; i--) {
      sink.quad(quads.get(i), place.line());
    }
  }

  @Override
  public void quad(Quad quad) {
    if (RdfFiles.isTooDeep(quad)) {
      throw place.error(TOO_DEEP);
    }
    quads.add(quad.isDefaultGraph() ? Quad.create(Quad.defaultGraphIRI, quad.asTriple()) : quad);
  }

  @Override
  public void warning(String message, long line, long column) {
    sink.warning(place.say(message));
  }

  @Override
  public void error(String message, long line, long column) {
    throw place.error(message);
  }

  @Override
  public void fatal(String message, long line, long column) {
    throw place.error(message);
  }
}
