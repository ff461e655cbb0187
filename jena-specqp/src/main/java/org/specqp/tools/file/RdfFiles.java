package org.specqp.tools.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.jena.datatypes.DatatypeFormatException;
import org.apache.jena.graph.Node;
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
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sys.JenaSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.jena.GuardedTokenizer;

/** Streams the statements of an RDF file in any syntax that Jena reads, each with its line. */
public final class RdfFiles {
  static {
    JenaSystem.init();
  }

  /** Whatever handles a triple term later must not run out of stack, as the parser could. */
  private static final int DEEPEST_TERM = 256;

  /** Receives what a file holds. */
  public interface Sink {
    /** Takes a statement; the default graph is {@link Quad#defaultGraphIRI}, and no line is -1. */
    void quad(Quad quad, long line);

    default void prefix(String prefix, String iri) {}

    /**
     * Follows a top-level statement of Turtle or TriG. The test is true for the nodes of {@code []}
     * and of lists, and no later statement can mention those that have come so far.
     */
    default void endOfStatement(Predicate<Node> isAnonymous) {}

    /** Takes a line on how the file is being read. */
    default void note(String line) {}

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
    DataFile data = DataFile.of(file);
    parse(data, Objects.requireNonNullElse(syntax(data.format()), Lang.TURTLE), null, sink);
  }

  /**
   * Checks the encoding of a file that Jena is going to read.
   *
   * @throws BadInputException with the line of a byte that Jena would garble
   */
  public static void requireValidText(Path file) {
    Lang lang = syntax(FileBytes.extension(file.toString()));
    if (lang == null || BinaryRdf.reads(lang)) {
      return;
    }
    try (InputStream in = FileBytes.open(file)) {
      new StrictReader(in, file.toString(), UTF_8).checkEncoding();
    } catch (IOException e) {
      throw FileBytes.unreadable(file.toString(), e);
    }
  }

  /** Returns the RDF syntax that an extension names, if it names one. */
  public static @Nullable Lang syntax(String extension) {
    Lang lang = RDFLanguages.fileExtToLang(extension);
    return lang != null && RDFParserRegistry.getFactory(lang) != null ? lang : null;
  }

  public static void parse(DataFile file, Lang lang, @Nullable String givenBase, Sink sink) {
    parse(file, lang, givenBase, sink, BadLines.unreported(false));
  }

  public static boolean isLineBased(Lang lang) {
    return lang.equals(Lang.NTRIPLES) || lang.equals(Lang.NQUADS);
  }

  public static void parse(
      DataFile file, Lang lang, @Nullable String givenBase, Sink sink, BadLines badLines) {
    String name = file.name();
    Path path = Objects.requireNonNullElseGet(file.path(), () -> Path.of(""));
    String base = givenBase == null ? path.toAbsolutePath().toUri().toString() : givenBase;
    boolean lineBased = isLineBased(lang);
    Errors errors = new Errors(name, sink);
    // Like Jena, leave the relative IRIs of a line-based file alone unless a base is given.
    IRIxResolver resolver =
        IRIxResolver.create().base(lineBased ? givenBase : base).allowRelative(lineBased).build();
    LineProfile profile = new LineProfile(errors, resolver);
    Forwarder stream = new Forwarder(name, sink, profile);
    try (InputStream in = file.open()) {
      if (BinaryRdf.reads(lang)) {
        BinaryRdf.parse(in, lang, stream);
        return;
      }
      StrictReader text =
          new StrictReader(in, name, Objects.requireNonNullElse(file.encoding(), UTF_8));
      stream.text = text;
      if (lineBased && badLines.skips()) {
        LineByLine.parse(text, name, lang, resolver, sink, badLines);
      } else if (lineBased) {
        new LineBasedParser(lang, stream.tokens(text, errors), profile, stream).parse();
      } else if (TurtleParsers.reads(lang)) {
        TurtleParsers.create(
                lang,
                stream.tokens(text, errors),
                profile,
                stream,
                () -> sink.endOfStatement(profile::isAnonymous))
            .parse();
      } else if (JsonLdFile.reads(lang)) {
        JsonLdFile.parse(text.asWhole(), base, profile, stream);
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
    } catch (StackOverflowError e) {
      throw stream.tooDeep();
    }
  }

  static boolean isTooDeep(Quad quad) {
    int depth = 0;
    for (Node term = quad.getObject(); term.isTripleTerm(); term = term.getTriple().getObject()) {
      depth++;
    }
    return depth > DEEPEST_TERM;
  }

  private static final class Forwarder extends StreamRDFBase {
    private final String name;
    private final Sink sink;
    private final LineProfile profile;
    private @Nullable StrictReader text;
    private @Nullable Tokenizer tokens;

    Forwarder(String name, Sink sink, LineProfile profile) {
      this.name = name;
      this.sink = sink;
      this.profile = profile;
    }

    Tokenizer tokens(Reader source, ErrorHandler errors) {
      tokens =
          new GuardedTokenizer(TokenizerText.create().source(source).errorHandler(errors).build());
      return tokens;
    }

    BadInputException tooDeep() {
      return new Place(name, tokens == null ? profile.line() : tokens.getLine())
          .error(
              "brackets, lists or triple terms are nested too deeply; write the inner ones as"
                  + " statements of their own, with labelled blank nodes");
    }

    private void forward(Quad quad) {
      if (isTooDeep(quad)) {
        throw tooDeep();
      }
      release();
      sink.quad(quad, profile.line());
    }

    private void release() {
      if (text != null) {
        text.release(tokens == null ? profile.line() : tokens.getLine());
      }
    }

    @Override
    public void triple(Triple triple) {
      forward(Quad.create(Quad.defaultGraphIRI, triple));
    }

    @Override
    public void quad(Quad quad) {
      if (quad.isTriple() || quad.isDefaultGraph()) {
        triple(quad.asTriple());
      } else {
        forward(quad);
      }
    }

    @Override
    public void prefix(String prefix, String iri) {
      release();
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
