package org.specqp.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.benchmarks.workload.DrawnQueries.Drawn;
import org.specqp.benchmarks.workload.DrawnQueries.Kind;

class DrawnQueriesTest {
  @Test
  void noQueryRepeatsAndEachIsOfItsKind(@TempDir Path folder) throws IOException {
    Tweets.write(folder, 3000, 1);
    Path data = folder.resolve("data.ttl.gz");
    List<Drawn> drawn = new DrawnQueries(data, 1).next(50);
    assertThat(drawn)
        .hasSize(50)
        .doesNotHaveDuplicates()
        .isEqualTo(new DrawnQueries(data, 1).next(50));
    assertThat(drawn.stream().map(Drawn::kind)).contains(Kind.values());
    Graph graph = RDFParser.source(data.toString()).toGraph();
    for (Drawn query : drawn) {
      String where = query.text().replaceAll(".*\\{|BIND.*", "");
      if (query.kind() != Kind.NEAR) {
        assertThat(QueryExec.graph(graph).query("ASK {" + where + "}").ask())
            .as(where)
            .isEqualTo(query.kind() != Kind.SPARSE);
      }
    }
  }
}
