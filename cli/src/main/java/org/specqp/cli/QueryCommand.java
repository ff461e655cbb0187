package org.specqp.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.Explanation;
import org.specqp.SpecQP;
import org.specqp.SpecQPException;
import org.specqp.host.Deadline;
import org.specqp.host.Executions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Answers or explains one query. */
@Command(
    description = "Run a SPARQL query, ranked where it calls sq:score().",
    customSynopsis = "specqp query (--loc DIR | --data FILE...) [OPTION]... QUERY_FILE|-",
    sortOptions = false)
final class QueryCommand implements Runnable {
  @Mixin SourceFlags source;
  @Mixin SettingFlags.Rules rules;

  @Option(
      names = "--results",
      paramLabel = "FORMAT",
      description = "text (default), tsv, csv, json or xml.")
  ResultFormat format = ResultFormat.TEXT;

  @Option(
      names = "--explain",
      description = "Run the query, and show its plan instead of its results; as text or json.")
  boolean explain;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop the query after this time. Default: never.")
  @Nullable Double timeout;

  @Mixin SettingFlags.Queries ranking;
  @Mixin SettingFlags.Scores scores;

  // Optional to the parser, because a list of data files takes in the query file after it.
  @Parameters(
      arity = "0..1",
      paramLabel = "QUERY_FILE",
      description = "The query; - reads it from standard input.")
  @Nullable Path queryFile;

  private final Terminal terminal;

  QueryCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    checkUsage();
    QueryText text = QueryText.read(takeQueryFile(), source.base.iri(), terminal);
    Query query = text.parse();
    try (SourceFlags.Source opened =
        source.open(terminal, DatasetGraphFactory::create, rules, ranking, scores)) {
      DatasetGraph data = SpecQP.wrap(opened.data(), opened.settings());
      Executions.makeCancellable(data.getContext());
      data.executeRead(() -> answer(text, query, data));
    }
  }

  private void checkUsage() {
    if (!source.isGiven()) {
      throw new UsageException("give either --loc DIR or --data FILE...");
    }
    if (timeout != null && !(timeout > 0 && Double.isFinite(timeout))) {
      throw new UsageException("--timeout needs a number of seconds above 0, not " + timeout);
    }
    if (explain && format != ResultFormat.TEXT && format != ResultFormat.JSON) {
      throw new UsageException("--explain writes text or json, not " + format);
    }
    if (source.location != null && scores.isGiven()) {
      throw new UsageException(
          "a database keeps the score settings of its index; change them with 'specqp index'");
    }
  }

  private Path takeQueryFile() {
    if (queryFile != null) {
      return queryFile;
    }
    if (source.files.size() < 2) {
      throw new UsageException("name a QUERY_FILE, or - for standard input");
    }
    return source.files.remove(source.files.size() - 1);
  }

  private void answer(QueryText written, Query query, DatasetGraph data) {
    try (QueryExec execution = QueryExec.dataset(data).query(query).build();
        Deadline unused =
            new Deadline(
                execution.getContext(), timeout == null ? 0 : ServerFlags.millis(timeout))) {
      if (explain) {
        Explanation plan = SpecQP.explain(execution);
        String text = format == ResultFormat.JSON ? plan.toJson() : plan.toString();
        terminal.out().println(text.stripTrailing());
        return;
      }
      Supplier<List<String>> unknownTerms = Executions.unknownTerms(execution);
      if (format.write(query, execution, terminal.out()) || !missesTheGraphs(query, data)) {
        unknownTerms.get().forEach(terminal::warn);
      } else {
        terminal.warn(
            "the default graph is empty, and the data is in named graphs; ask for them with"
                + " GRAPH ?g { ... } or FROM "
                + NodeFmtLib.strNT(data.listGraphNodes().next()));
      }
    } catch (BadInputException e) {
      throw written.locate(e);
    } catch (StackOverflowError e) {
      throw written.tooDeep(e);
    } catch (QueryCancelledException e) {
      throw new SpecQPException("the query ran past its --timeout of " + timeout + " seconds", e);
    }
  }

  private static boolean missesTheGraphs(Query query, DatasetGraph data) {
    return data.getDefaultGraph().isEmpty()
        && data.listGraphNodes().hasNext()
        && !query.hasDatasetDescription()
        && !query.isDescribeType()
        && !query.getQueryPattern().toString().contains("GRAPH ");
  }
}
