package org.specqp.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QuerySolution;
import org.apache.jena.query.ResultSetFormatter;

/** Finds and runs the example queries. */
final class Examples {
  static final Path QUERIES = Path.of("examples/queries");

  private Examples() {}

  static List<Path> queriesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".rq")).sorted().toList();
    }
  }

  static List<QuerySolution> answers(Dataset dataset, Path file) throws IOException {
    String query = Files.readString(file);
    return dataset.calculateRead(
        () -> {
          try (QueryExecution execution = QueryExecution.dataset(dataset).query(query).build()) {
            return ResultSetFormatter.toList(execution.execSelect());
          }
        });
  }

  static double score(QuerySolution answer) {
    return answer.getLiteral("score").getDouble();
  }
}
