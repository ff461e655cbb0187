package org.specqp.benchmarks.releases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.util.Symbol;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.SpecQPException;

/**
 * Answers one query for each line of its input, with the nanoseconds that it took and its scores.
 * It runs on any release's jars, so it uses only what the first release had.
 */
public final class Responder {
  private Responder() {}

  /**
   * Takes a database and a rules file. A line is scoreShare, maxDropped, rarity and a query, by
   * tabs.
   */
  public static void main(String[] arguments) throws IOException {
    DatasetGraph dataset =
        SpecQP.open(Path.of(arguments[0]), Settings.defaults().withRules(Path.of(arguments[1])))
            .asDatasetGraph();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      List<String> fields = List.of(line.split("\t", 4));
      List<Node> scores = new ArrayList<>();
      long start = System.nanoTime();
      try {
        dataset.executeRead(() -> run(dataset, fields, scores));
      } catch (SpecQPException e) {
        System.out.println(System.nanoTime() - start + " " + Double.NaN);
        continue;
      }
      StringBuilder reply = new StringBuilder().append(System.nanoTime() - start);
      scores.forEach(score -> reply.append(' ').append(score.getLiteralLexicalForm()));
      System.out.println(reply);
    }
  }

  private static void run(DatasetGraph dataset, List<String> fields, List<Node> scores) {
    QueryExecBuilder builder = QueryExec.dataset(dataset).query(fields.get(3));
    double share = Double.parseDouble(fields.get(0));
    int dropped = Integer.parseInt(fields.get(1));
    if (share != 1 || dropped != 0) {
      builder.set(SQ.SCORE_SHARE, share).set(SQ.MAX_DROPPED, dropped);
    }
    if (Double.parseDouble(fields.get(2)) > 0) {
      builder.set(Symbol.create(SQ.NS + "rarity"), fields.get(2));
    }
    try (QueryExec execution = builder.build()) {
      RowSet rows = execution.select();
      while (rows.hasNext()) {
        Binding row = rows.next();
        // Rows make their terms lazily, and that belongs in the time.
        rows.getResultVars().forEach(row::get);
        scores.add(row.get("score"));
      }
    }
  }
}
