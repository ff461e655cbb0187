package org.specqp.dataset.rules;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.rank.rules.Rule;
import org.specqp.rank.rules.RuleReader;
import org.specqp.tools.file.RdfFiles;
import org.specqp.tools.foreign.RuleFormat;

/**
 * Feeds a file to a {@link RuleReader}. In Turtle, nothing later can add to a statement whose rules
 * and lists are all anonymous. Such statements are settled one by one, so that millions need little
 * memory.
 */
public final class RuleFile implements RdfFiles.Sink {
  private final RuleReader reader;
  private final Consumer<String> warnings;
  private final List<Rule> rules = new ArrayList<>();

  /** The links of lists in the statement at hand, once a rule has been settled. */
  private final List<Node> links = new ArrayList<>();

  private boolean settling;
  private boolean settledTooSoon;

  private RuleFile(Path file, boolean settling, Consumer<String> warnings) {
    this.reader = new RuleReader(file.toString());
    this.settling = settling;
    this.warnings = warnings;
    try {
      RdfFiles.parse(file, this);
    } catch (BadInputException e) {
      refuseForeign(file);
      throw withHint(e);
    }
  }

  public static List<Rule> read(Path file) {
    return read(file, LoggerFactory.getLogger(RuleFile.class)::warn);
  }

  static List<Rule> read(Path file, Consumer<String> warnings) {
    RuleFile read = new RuleFile(file, Files.isRegularFile(file), warnings);
    if (read.settledTooSoon || !read.links.isEmpty()) {
      read = new RuleFile(file, false, repeated -> {});
    }
    read.rules.addAll(read.reader.rules());
    if (read.rules.isEmpty()) {
      refuseForeign(file);
      warnings.accept(
          file
              + " has no rules. A rule has sq:from, sq:to and sq:weight, with PREFIX sq: <"
              + SQ.NS
              + ">");
    }
    return read.rules;
  }

  @Override
  public void quad(Quad quad, long line) {
    reader.accept(quad.asTriple(), line);
    if (!rules.isEmpty() && quad.getPredicate().equals(RDF.Nodes.first)) {
      links.add(quad.getSubject());
    }
  }

  @Override
  public void endOfStatement(Predicate<Node> isAnonymous) {
    // A settled rule may have taken the name of this list for a term.
    settledTooSoon |= !links.stream().allMatch(isAnonymous);
    links.clear();
    settling = settling && reader.settle(isAnonymous, rules);
  }

  @Override
  public void warning(String message) {
    warnings.accept(message);
  }

  private static void refuseForeign(Path file) {
    RuleFormat format =
        Files.isRegularFile(file) && Files.isReadable(file) ? RuleFormat.of(file) : null;
    if (format != null) {
      throw new BadInputException(
          "%s holds %s, and rules must be Turtle. Convert it: specqp import-rules %s > rules.ttl"
              .formatted(file, format.title(), file));
    }
  }

  /** Patterns look like SPARQL, but are Turtle lists, which have neither variables nor "a". */
  private static BadInputException withHint(BadInputException e) {
    String problem = String.valueOf(e.getMessage());
    if (problem.contains("Keyword 'a' not legal")) {
      return new BadInputException(
          problem + ". In a pattern, write rdf:type for \"a\", with PREFIX rdf: <" + RDF.uri + ">",
          e);
    }
    if (problem.contains("[VAR:")) {
      return new BadInputException(
          problem + ". In a pattern, write a blank node for a variable: _:s, not ?s", e);
    }
    return e;
  }
}
