package org.specqp.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.jena.datatypes.DatatypeFormatException;
import org.apache.jena.graph.Triple;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sys.JenaSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;

/** Streams the statements of an RDF file in any syntax that Jena reads, each with its line. */
public final class RdfFiles {
  static {
    JenaSystem.init();
  }

  /** Receives what a file holds. */
  public interface Sink {
    /** Takes a statement; the default graph is {@link Quad#defaultGraphIRI}, and no line is -1. */
    void quad(Quad quad, long line);

    default void prefix(String prefix, String iri) {}

    /** Takes a remark, with its place, on something doubtful that was read all the same. */
    default void warning(String message) {
      LoggerFactory.getLogger(RdfFiles.class).warn(message);
    }
  }

  private RdfFiles() {}

  /**
   * Parses a file in the syntax that its extension names, and otherwise as Turtle.
   *
   * @throws BadInputException with the file and the line, if it is missing or malformed
   */
  public static void parse(Path file, Sink sink) {
    parse(file, Objects.requireNonNullElse(syntax(file), Lang.TURTLE), null, sink);
  }

  /**
   * Checks the encoding of a file that Jena is going to read.
   *
   * @throws BadInputException with the line of a byte that Jena would garble
   */
  public static void requireValidText(Path file) {
    Lang lang = syntax(file);
    if (lang == null || BinaryRdf.reads(lang)) {
      return;
    }
    try (InputStream in = FileBytes.open(file)) {
      new StrictReader(in, file.toString(), UTF_8).transferTo(Writer.nullWriter());
    } catch (IOException e) {
      throw FileBytes.unreadable(file.toString(), e);
    }
  }

  /** Returns the RDF syntax that the file's extension names, if it names one. */
  static @Nullable Lang syntax(Path file) {
    Lang lang = RDFLanguages.fileExtToLang(FileBytes.extension(file));
    return lang != null && RDFParserRegistry.getFactory(lang) != null ? lang : null;
  }

  static void parse(Path file, Lang lang, @Nullable String givenBase, Sink sink) {
    String name = file.toString();
    String base = givenBase == null ? file.toAbsolutePath().toUri().toString() : givenBase;
    boolean lineBased = lang.equals(Lang.NTRIPLES) || lang.equals(Lang.NQUADS);
    Errors errors = new Errors(name, sink);
    // Like Jena, leave the relative IRIs of a line-based file alone unless a base is given.
    IRIxResolver resolver =
        IRIxResolver.create().base(lineBased ? givenBase : base).allowRelative(lineBased).build();
    LineProfile profile = new LineProfile(errors, resolver);
    StreamRDF stream = new Forwarder(sink, profile);
    try (InputStream in = FileBytes.open(file)) {
      if (BinaryRdf.reads(lang)) {
        BinaryRdf.parse(in, lang, stream);
        return;
      }
      Reader text = new StrictReader(in, name, UTF_8);
      if (lineBased) {
        new LineBasedParser(lang, tokens(text, errors), profile, stream).parse();
      } else if (TurtleParsers.reads(lang)) {
        TurtleParsers.create(lang, tokens(text, errors), profile, stream).parse();
      } else if (JsonLdFile.reads(lang)) {
        JsonLdFile.parse(text, base, profile, stream);
      } else {
        RDFParserRegistry.getFactory(lang)
            .create(lang, profile)
            .read(text, base, lang.getContentType(), stream, RIOT.getContext());
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(name, e);
    } catch (RiotParseException e) {
      throw new Place(name, e.getLine()).error(e.getOriginalMessage(), e);
    } catch (RiotException | IRIException | DatatypeFormatException e) {
      throw new Place(name, -1).error("not valid " + lang.getLabel() + ": " + e.getMessage(), e);
    }
  }

  private static Tokenizer tokens(Reader text, ErrorHandler errors) {
    return TokenizerText.create().source(text).errorHandler(errors).build();
  }

  private static final class Forwarder extends StreamRDFBase {
    private final Sink sink;
    private final LineProfile profile;

    Forwarder(Sink sink, LineProfile profile) {
      this.sink = sink;
      this.profile = profile;
    }

    @Override
    public void triple(Triple triple) {
      sink.quad(Quad.create(Quad.defaultGraphIRI, triple), profile.line());
    }

    @Override
    public void quad(Quad quad) {
      if (quad.isTriple() || quad.isDefaultGraph()) {
        triple(quad.asTriple());
      } else {
        sink.quad(quad, profile.line());
      }
    }

    @Override
    public void prefix(String prefix, String iri) {
      sink.prefix(prefix, iri);
    }
  }

  private record Errors(String file, Sink sink) implements ErrorHandler {
    @Override
    public void warning(String message, long line, long column) {
      sink.warning(new Place(file, line).say(message));
    }

    @Override
    public void error(@Nullable String message, long line, long column) {
      String problem = Objects.requireNonNullElse(message, "syntax error");
      // The JSON-LD parser catches our own exceptions, and reports their messages here.
      throw problem.startsWith(file + ", line ") || problem.startsWith(file + ": ")
          ? new BadInputException(problem)
          : new Place(file, line).error(problem);
    }

    @Override
    public void fatal(String message, long line, long column) {
      error(message, line, column);
    }
  }
}
