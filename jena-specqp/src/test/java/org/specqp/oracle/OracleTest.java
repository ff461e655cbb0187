package org.specqp.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Syntax.iri;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.NodeValue;

/** The oracle is only of use if it is right, and if it objects to wrong rows. */
class OracleTest {
  private static final Var X = Var.alloc("x");

  private final Ranking ranking =
      new Oracle(
              new World(
                  Syntax.quads(
                      """
                      :ada :is :singer {| sq:score 64 |} ; :plays :piano {| sq:score 4 |} .
                      :bo :is :singer {| sq:score 8 |}, :vocalist {| sq:score 4 |} ;
                          :plays :piano {| sq:score 32 |} .
                      :cy :is :vocalist {| sq:score 8 |} ; :plays :piano {| sq:score 16 |} .
                      """),
                  List.of(new Rule.OfTerm(iri("singer"), iri("vocalist"), 0.5)),
                  Scoring.DEFAULT),
              Options.DEFAULT)
          .rank(
              List.of(
                  Triple.create(X, iri("is"), iri("singer")),
                  Triple.create(X, iri("plays"), iri("piano"))));

  @Example
  void agreesWithARankingWorkedByHand() {
    assertThat(ranking.answers())
        .isEqualTo(
            Map.of(
                Map.of(X, iri("bo")), 0.5 * 4 / 8 + 1,
                Map.of(X, iri("ada")), 1 + 4.0 / 32,
                Map.of(X, iri("cy")), 0.5 + 16.0 / 32));
  }

  @Example
  void objectsToMissingMisplacedAndInventedRows() {
    ranking.assertPage(List.of(row("bo", 1.25), row("ada", 1.125)), 0, 2);
    for (List<Binding> wrong :
        List.of(
            List.of(row("bo", 1.25)),
            List.of(row("bo", 1.25), row("cy", 1)),
            List.of(row("ada", 1.25), row("bo", 1.125)),
            List.of(row("bo", 1.25), row("di", 1.125)))) {
      assertThatThrownBy(() -> ranking.assertPage(wrong, 0, 2)).isInstanceOf(AssertionError.class);
    }
    assertThatThrownBy(() -> ranking.assertApproximation(List.of(row("bo", 1), row("bo", 1))))
        .isInstanceOf(AssertionError.class);
  }

  @Property(seed = "1")
  void theBestAlternativesAddUpToTheBestRelaxedQuery(@ForAll Random random) {
    Generator generator = Generator.withRoundNumbers(random);
    Oracle oracle = new Oracle(generator.world(List.of(Quad.defaultGraphIRI)), Options.DEFAULT);
    List<Triple> patterns = generator.patterns();
    assertThat(oracle.rank(patterns)).isEqualTo(oracle.rankEveryRelaxedQuery(patterns));
  }

  private static Binding row(String name, double score) {
    return BindingFactory.binding(
        X, iri(name), Var.alloc("score"), NodeValue.makeDouble(score).asNode());
  }
}
