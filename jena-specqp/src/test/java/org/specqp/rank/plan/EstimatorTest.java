package org.specqp.rank.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.SQ;
import org.specqp.rank.join.Counters;
import org.specqp.rank.list.ListCompiler;
import org.specqp.rank.list.Weighting;
import org.specqp.rank.rules.Alternative;
import org.specqp.store.Dictionary;
import org.specqp.store.GraphTriples;
import org.specqp.store.ScanningStore;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/** Runs both planners on stars whose scores are drawn from known distributions. */
class EstimatorTest {
  private static final Var X = Var.alloc("x");

  private final Graph graph = GraphFactory.createDefaultGraph();
  private final Budget budget = Budget.unlimited();
  private final Dictionary ids = new Dictionary(budget);
  private final JoinSampler sampler = new JoinSampler(Terms.unbound(1), budget);

  private static Node iri(Object name) {
    return NodeFactory.createURI("http://example.org/" + name);
  }

  /** Gives some subjects a type, and returns their normalised scores. */
  private double[] type(String type, IntStream subjects, DoubleSupplier scores) {
    List<Double> raw = new ArrayList<>();
    subjects.forEach(
        subject -> {
          Triple triple = Triple.create(iri(subject), RDF.Nodes.type, iri(type));
          Node reifier = NodeFactory.createBlankNode();
          double score = scores.getAsDouble();
          raw.add(score);
          graph.add(triple);
          graph.add(reifier, RDF.Nodes.reifies, NodeFactory.createTripleTerm(triple));
          graph.add(reifier, NodeFactory.createURI(SQ.SCORE), NodeValue.makeDouble(score).asNode());
        });
    double best = raw.stream().max(Comparator.naturalOrder()).orElseThrow();
    return raw.stream().mapToDouble(score -> score / best).toArray();
  }

  private Input pattern(String type, Alternative... relaxations) {
    List<Alternative> all = new ArrayList<>(List.of(as(type, 1)));
    all.addAll(List.of(relaxations));
    GraphTriples triples = new GraphTriples(graph, ids, null, budget);
    ScanningStore store = new ScanningStore(triples, ScoreSettings.DEFAULTS, budget);
    return new ListCompiler(store, List.of(X), new Weighting(true, 1), new Counters(), budget)
        .input(all);
  }

  private static Alternative as(String type, double weight) {
    return new Alternative(List.of(Triple.create(X, RDF.Nodes.type, iri(type))), weight, List.of());
  }

  @Test
  void sampledJoinSizesAreCloseToTheTrueOnes() {
    Random random = new Random(1);
    type("a", IntStream.range(0, 3000), random::nextDouble);
    type("b", IntStream.range(2000, 6000), random::nextDouble);
    assertThat(sampler.sample(List.of(pattern("a"), pattern("b")), 512).size())
        .isCloseTo(1000, withinPercentage(20));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void theKthScoreIsPredictedForUniformAndSkewedScores(int skew) {
    Random random = new Random(skew);
    DoubleSupplier scores = () -> Math.pow(random.nextDouble(), skew);
    double[] a = type("a", IntStream.range(0, 2000), scores);
    double[] b = type("b", IntStream.range(0, 2000), scores);
    double[] sums = IntStream.range(0, 2000).mapToDouble(i -> a[i] + b[i]).sorted().toArray();
    Speculation estimate = new JointEstimate(List.of(pattern("a"), pattern("b")), 50, sampler);
    assertThat(estimate.kthScore().orElseThrow()).isCloseTo(sums[2000 - 50], withinPercentage(7));
  }

  @Test
  void countingMatchesBeatsThePapersScoreMassOnAPowerLaw() {
    Random random = new Random(1);
    DoubleSupplier pareto = () -> 1 / (1 - random.nextDouble());
    double[] a = type("a", IntStream.range(0, 2000), pareto);
    double[] b = type("b", IntStream.range(0, 2000), pareto);
    double truth = IntStream.range(0, 2000).mapToDouble(i -> a[i] + b[i]).sorted().toArray()[1990];
    List<Input> query = List.of(pattern("a"), pattern("b"));
    assertThat(new JointEstimate(query, 10, sampler).kthScore().orElseThrow())
        .isCloseTo(truth, withinPercentage(35));
    assertThat(new PlanGen(query, 10, sampler).kthScore().orElseThrow()).isGreaterThan(3 * truth);
  }

  @Test
  void thePaperDecidesForAPatternAndOursForEachRelaxation() {
    Random random = new Random(1);
    for (String type : List.of("a", "b", "near", "far")) {
      type(type, IntStream.range(0, 500), random::nextDouble);
    }
    List<Input> query =
        List.of(pattern("a", as("near", 0.99), as("far", 0.1)), pattern("b", as("far", 0.1)));
    assertThat(kept(new PlanGen(query, 50, sampler))).containsExactly(true, true, false);
    assertThat(kept(new JointEstimate(query, 50, sampler))).containsExactly(true, false, false);
  }

  private static List<Boolean> kept(Speculation plan) {
    return List.of(plan.keeps(0, 1), plan.keeps(0, 2), plan.keeps(1, 1));
  }

  @Test
  void onlyOursSeesAnswersThatNeedTwoRelaxations() {
    Random random = new Random(1);
    type("a", IntStream.range(0, 100), random::nextDouble);
    type("b", IntStream.range(100, 200), random::nextDouble);
    type("likeA", IntStream.range(200, 300), random::nextDouble);
    type("likeB", IntStream.range(200, 300), random::nextDouble);
    List<Input> query = List.of(pattern("a", as("likeA", 0.5)), pattern("b", as("likeB", 0.5)));
    Speculation paper = new PlanGen(query, 10, sampler);
    Speculation ours = new JointEstimate(query, 10, sampler);
    assertThat(List.of(paper.keeps(0, 1), paper.keeps(1, 1))).containsOnly(false);
    assertThat(List.of(ours.keeps(0, 1), ours.keeps(1, 1))).containsOnly(true);
    assertThat(ours.kthScore()).isPresent();
  }
}
