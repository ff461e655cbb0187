package org.specqp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.Test;
import org.specqp.Settings;
import org.specqp.SpecQP;

class SoakHistoryTest {
  @Test
  void itAcceptsTheEnginesAnswerAndNotAnOlderOne() {
    SoakHistory history = new SoakHistory();
    DatasetGraph data = DatasetGraphFactory.createTxnMem();
    RDFParser.fromString(history.turtle(), Lang.TURTLE).parse(data);
    DatasetGraph ranked = SpecQP.wrap(data, Settings.defaults());
    List<String> first = answer(ranked);
    assertThat(history.isAnswer(first)).isTrue();
    assertThat(history.isAnswer(first.subList(1, first.size()))).isFalse();

    for (int i = 0; i < 20; i++) {
      UpdateExec.dataset(data).update(history.next()).execute();
    }
    assertThat(history.isAnswer(first)).isFalse();
    assertThat(history.isAnswer(answer(ranked))).isTrue();
  }

  private static List<String> answer(DatasetGraph ranked) {
    return ranked.calculateRead(
        () ->
            QueryExec.dataset(ranked).query(SoakHistory.QUERY).select().stream()
                .map(row -> row.get("x") + "\t" + row.get("score").getLiteralLexicalForm())
                .toList());
  }
}
