package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.mean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.words.KnownItem;
import org.specqp.benchmarks.words.KnownItem.Form;
import org.specqp.benchmarks.words.TextRivals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "words",
    description = "Finds known items by three words of their text, against Lucene and jena-text.")
final class WordsCommand implements Callable<Integer> {
  private static final int K = 10;
  private static final int DEPTH = 100;
  private static final String PREFIXES =
      "PREFIX sq: <urn:specqp:> PREFIX text: <http://jena.apache.org/text#> ";

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "RDF files, each a graph.")
  List<Path> files;

  @Option(
      names = "--predicate",
      paramLabel = "IRI",
      defaultValue = "http://www.w3.org/2000/01/rdf-schema#comment",
      description = "The property of the texts.")
  String predicate;

  @Option(names = "--questions", defaultValue = "1000", description = "Items to find.")
  int questions;

  @Option(names = "--seed", defaultValue = "1", description = "Draws the items.")
  long seed;

  @Option(
      names = "--runs",
      defaultValue = "3",
      description = "Timed runs of each top 10; 0 leaves out their table.")
  int runs;

  @Mixin Output output;

  private final Table ranks =
      new Table("Graph", "Words", "Questions", "MRR", "Lucene's BM25", "Lucene's fuzzy query");
  private final Table times =
      new Table("Graph", "Query", "Rival", "Ours, ms", "Rival, ms", "Ratio");

  @Override
  public Integer call() throws IOException {
    if (questions < 1 || runs < 0) {
      throw new BadInputException("--questions must be 1 or more, and --runs 0 or more");
    }
    for (Path file : files) {
      Path work = output.work.resolve("words");
      FileUtils.deleteDirectory(work.toFile());
      Path database = Files.createDirectories(work).resolve("db");
      FileLoader.of(file).load(database, Settings.defaults().withWords(true));
      try {
        measure(file, SpecQP.open(database, Settings.defaults()).asDatasetGraph(), work);
      } finally {
        Tdb.release(database);
      }
    }
    output.print(ranks.markdown());
    if (runs > 0) {
      output.print(times.markdown());
    }
    return 0;
  }

  private void measure(Path file, DatasetGraph data, Path work) throws IOException {
    Path full = file.toAbsolutePath().normalize();
    String name =
        full.subpath(Math.max(0, full.getNameCount() - 2), full.getNameCount()).toString();
    Node property = NodeFactory.createURI(predicate);
    List<Triple> texts = find(data, Node.ANY, property);
    texts.removeIf(text -> !text.getSubject().isURI() || !text.getObject().isLiteral());
    List<KnownItem> items = KnownItem.draw(texts, questions, seed);
    if (items.isEmpty()) {
      throw new BadInputException(
          file + " has no texts of three words for --predicate " + predicate);
    }
    try (TextRivals rivals = new TextRivals(work.resolve("lucene"), property, texts)) {
      for (Form form : Form.values()) {
        ranks.add(
            name,
            form.toString().toLowerCase(Locale.ROOT),
            items.size(),
            mrr(items, form, words -> select(data, ours(words, "", DEPTH))),
            mrr(items, form, words -> rivals.search(words, false, DEPTH)),
            mrr(items, form, words -> rivals.search(words, true, DEPTH)));
      }
      if (runs > 0) {
        DatasetGraph jenaText = rivals.jenaText(Tdb.connect(work.resolve("db")));
        List<List<Runnable>> alone = new ArrayList<>();
        List<List<Runnable>> joined = new ArrayList<>();
        for (KnownItem item : items) {
          String words = item.words(Form.PLAIN);
          String facts = twoFacts(data, item.subject());
          alone.add(
              List.of(() -> select(data, ours(words, "", K)), () -> rivals.search(words, true, K)));
          // Without its cap on hits, which would lose answers.
          String theirs =
              "SELECT ?x ?score { (?x ?score) text:query ('%s' %s) . %s } ORDER BY DESC(?score) LIMIT %s"
                  .formatted(words, texts.size(), facts, K);
          if (!facts.isEmpty() && joined.size() <= questions / 10) {
            joined.add(
                List.of(() -> select(data, ours(words, facts, K)), () -> select(jenaText, theirs)));
          }
        }
        time(name, "words alone", "Lucene's fuzzy query", alone);
        time(name, "words and two patterns", "jena-text", joined);
      }
    }
  }

  private static String mrr(
      List<KnownItem> items, Form form, Function<String, List<Map.Entry<Node, Double>>> search) {
    return fixed(mean(items, item -> item.reciprocalRank(search.apply(item.words(form)))), 3);
  }

  /** Each pair is our task and the rival's. An untimed pass lets Java compile both. */
  private void time(String name, String query, String rival, List<List<Runnable>> pairs) {
    pairs.forEach(pair -> pair.forEach(Runnable::run));
    List<List<Stopwatch>> watches =
        pairs.stream().map(pair -> pair.stream().map(Stopwatch::new).toList()).toList();
    watches.forEach(pair -> Stopwatch.interleave(pair, runs));
    double ours = geometricMean(watches, pair -> pair.get(0).median());
    double theirs = geometricMean(watches, pair -> pair.get(1).median());
    times.add(name, query, rival, rounded(ours), rounded(theirs), fixed(ours / theirs, 2));
  }

  /** Returns two patterns that a subject matches, or nothing. */
  private String twoFacts(DatasetGraph data, Node subject) {
    List<Triple> facts = find(data, subject, Node.ANY);
    facts.removeIf(fact -> !fact.getObject().isURI());
    Collections.shuffle(facts, new Random(seed + subject.getURI().hashCode()));
    return facts.stream()
        .limit(facts.size() < 2 ? 0 : 2)
        .map(fact -> "?x " + NodeFmtLib.strNodesNT(fact.getPredicate(), fact.getObject()) + " . ")
        .collect(Collectors.joining());
  }

  private static List<Triple> find(DatasetGraph data, Node subject, Node property) {
    List<Triple> found =
        data.calculateRead(() -> data.getDefaultGraph().find(subject, property, Node.ANY).toList());
    found.sort(Comparator.comparing(Triple::toString));
    return found;
  }

  private String ours(String words, String facts, int most) {
    return "SELECT ?x ?score { ?x <%s> '%s'^^sq:words . %s BIND(sq:score() AS ?score) } ORDER BY DESC(?score) LIMIT %s"
        .formatted(predicate, words, facts, most);
  }

  private static List<Map.Entry<Node, Double>> select(DatasetGraph data, String query) {
    return data.calculateRead(
        () -> {
          try (QueryExec execution = QueryExec.dataset(data).query(PREFIXES + query).build()) {
            return execution.select().stream()
                .map(
                    row ->
                        Map.entry(
                            row.get("x"),
                            ((Number) row.get("score").getLiteralValue()).doubleValue()))
                .toList();
          }
        });
  }
}
