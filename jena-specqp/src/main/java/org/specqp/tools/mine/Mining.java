package org.specqp.tools.mine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.system.Txn;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Memory;
import org.specqp.tools.mine.source.Method;
import org.specqp.tools.mine.source.NodeSource;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.RuleText;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.SortedText;
import org.specqp.tools.mine.source.Source;
import org.specqp.tools.mine.source.TdbSource;
import org.specqp.tools.mine.source.Thresholds;

/** Runs one method over a dataset, from its triples to the Turtle text. */
public final class Mining {
  private final Method method;
  private final Thresholds thresholds;
  private final List<String> predicates;
  private final Progress progress;

  /** Without predicates, all are mined. */
  public Mining(
      Method method, Thresholds thresholds, List<String> predicates, Consumer<String> progress) {
    this.method = method;
    this.thresholds = thresholds;
    this.predicates = predicates;
    this.progress = new Progress(progress);
  }

  /** Returns the number of rules written. */
  public long run(DatasetGraph dataset, ScoreSettings settings, Writer out) {
    return run(dataset, settings, Memory.ofHeap(), out);
  }

  long run(DatasetGraph dataset, ScoreSettings settings, Memory memory, Writer out) {
    if (dataset.supportsTransactions() && !dataset.isInTransaction()) {
      return Txn.calculateRead(dataset, () -> run(dataset, settings, memory, out));
    }
    List<Node> chosen =
        predicates.stream().map(iri -> usedPredicate(dataset, settings, iri)).toList();
    Source source = TdbSource.of(dataset).orElseGet(() -> new NodeSource(dataset));
    Facts facts = new Facts(source, settings, chosen, progress);
    Map<String, String> prefixes = new HashMap<>(dataset.prefixes().getMapping());
    if (method == Method.COMBINED) {
      // Data says "a" without declaring a prefix, and a rule cannot.
      prefixes.putIfAbsent("rdf", RDF.uri);
    }
    TurtleNames names = new TurtleNames(source, prefixes);
    try (Scratch scratch = new Scratch(memory);
        SortedText text = new SortedText(memory.textChars())) {
      RuleCollector rules = new RuleCollector(thresholds, names, text);
      RuleText combined = new RuleText(text);
      String kinds = "";
      switch (method) {
        case COMBINED ->
            kinds =
                new Combined(facts, source, names, thresholds, memory.triples(), progress)
                    .mine(combined, scratch);
        case COOCCURRENCE -> new Cooccurrence(facts, thresholds, scratch, progress).mine(rules);
        case OVERLAP -> new Overlap(facts, progress).mine(rules);
        case HIERARCHY -> new Hierarchy(facts, scratch, progress).mine(rules);
      }
      if (names.hasRefusedAny()) {
        progress.say("Left out terms that a rules file cannot hold, such as malformed IRIs");
      }
      long count = rules.count() + combined.count();
      out.write(header(count) + names.prologue());
      text.writeTo(out);
      out.flush();
      progress.say(
          "Mined %,d %s%s",
          count, count == 1 ? "rule" : "rules", kinds.isEmpty() ? "" : ": " + kinds);
      return count;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Node usedPredicate(DatasetGraph dataset, ScoreSettings settings, String iri) {
    Node predicate = NodeFactory.createURI(iri);
    if (settings.isBookkeeping(predicate)) {
      throw new BadInputException(
          "<"
              + iri
              + "> only serves to score other triples, and is not mined. Choose another predicate.");
    }
    if (!dataset.contains(Node.ANY, Node.ANY, predicate, Node.ANY)) {
      throw new BadInputException(
          "No triple has the predicate <" + iri + ">. Give the full IRI, as the data spells it.");
    }
    return predicate;
  }

  private String header(long rules) {
    String settings =
        "top %s, min-weight %s, min-support %s"
            .formatted(thresholds.top(), thresholds.minWeight(), thresholds.minSupport());
    String formula =
        switch (method) {
          case COMBINED -> "how often the substitute is right. Best with scoreShare 0.01";
          case COOCCURRENCE -> "subjects with both objects, over subjects with the first";
          case OVERLAP -> "pairs with both predicates, over pairs with the second";
          case HIERARCHY -> "the square root of the first term's size over the second's";
        };
    return "# Mined by %s (%s%s). Rules: %s.\n# Weight: %s.\n"
        .formatted(
            method.name().toLowerCase(Locale.ROOT),
            settings,
            method == Method.COOCCURRENCE ? ", max-share " + thresholds.maxShare() : "",
            rules,
            formula);
  }
}
