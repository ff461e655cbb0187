package org.specqp;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;
import static org.specqp.oracle.Syntax.iri;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.TDB2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Syntax;

/** The places where a query can ask for a ranking, on one small graph. */
class QueryFormsTest {
  private static final String DATA =
      """
      :ada a :singer {| sq:score 100 |} ; :plays :piano {| sq:score 5 |} ; rdfs:label 'Ada Blue' .
      :bo a :singer {| sq:score 40 |}, :vocalist {| sq:score 8 |} ;
          :plays :piano {| sq:score 20 |} ; rdfs:label 'Bo Green' .
      :cy a :vocalist {| sq:score 10 |} ; :plays :piano {| sq:score 10 |} ; rdfs:label 'Cy Blue' .
      GRAPH :g1 { :ada :likes :tea {| sq:score 2 |} . :bo :likes :tea {| sq:score 4 |} }
      GRAPH :g2 { :ada :likes :tea {| sq:score 8 |} }
      """;
  private static final String RULES = "[] sq:from :singer ; sq:to :vocalist ; sq:weight 0.8 .";
  private static final String PATTERNS = "?x a :singer ; :plays :piano .";
  private static final String GROUP = PATTERNS + Queries.BIND;
  private static final List<String> RANKING = List.of("bo 1.64", "cy 1.3", "ada 1.25");

  private static DatasetGraph open(Backend backend) {
    return backend.open(DATA, RULES, Settings.defaults());
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void theScoreCanBeAskedForInAnyClause(Backend backend) {
    DatasetGraph dataset = open(backend);
    Map.of(
            "SELECT ?x (sq:score() AS ?s) { @ } ORDER BY DESC(?s)",
            RANKING,
            "SELECT ?x { @ } ORDER BY DESC(sq:score()) LIMIT 2",
            List.of("bo", "cy"),
            "SELECT * { @ } ORDER BY sq:score() LIMIT 1",
            List.of("ada"),
            "SELECT ?x { @ FILTER(sq:score() > 1.26) } ORDER BY ?x",
            List.of("bo", "cy"),
            "SELECT (MAX(sq:score()) AS ?best) (COUNT(*) AS ?n) { @ }",
            List.of("1.64 3"),
            "SELECT ?x ?s { @ BIND(2 * sq:score() AS ?s) } ORDER BY DESC(?s) LIMIT 1",
            List.of("bo 3.28"),
            "SELECT ?x { ?x rdfs:label ?l FILTER EXISTS { @ FILTER(sq:score() > 1.5) } }",
            List.of("bo"),
            "SELECT ?x ?s { @ BIND(sq:score() AS ?s) } VALUES ?x { :ada }",
            List.of("ada 1.25"),
            "SELECT ?x ?s { @ BIND(sq:score() AS ?s) } ORDER BY DESC(?s) LIMIT 0",
            List.<String>of(),
            "SELECT ?x { @ } ORDER BY ?x",
            List.of("ada", "bo"))
        .forEach(
            (query, expected) ->
                assertThat(lines(dataset, query.replace("@", PATTERNS)))
                    .as(query)
                    .isEqualTo(expected));
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void constructAskAndUpdatesRank(Backend backend) {
    DatasetGraph dataset = open(backend);
    Function<String, QueryExecBuilder> prepare =
        query -> Queries.prepare(dataset, query, new Context());
    String best = "CONSTRUCT { ?x a :best } { " + GROUP + " } ORDER BY DESC(?score) LIMIT 1";
    dataset.executeRead(
        () -> {
          assertThat(prepare.apply(best).construct().find().toList())
              .containsExactly(Triple.create(iri("bo"), RDF.Nodes.type, iri("best")));
          assertThat(prepare.apply("ASK { " + GROUP + " FILTER(?score > 1.6) }").ask()).isTrue();
          assertThat(prepare.apply("ASK { " + GROUP + " FILTER(?score > 1.7) }").ask()).isFalse();
        });
    update(dataset, "INSERT { ?x :got ?score } WHERE { " + GROUP + " }");
    assertThat(lines(dataset, "SELECT * { ?x :got ?s } ORDER BY DESC(?s)")).isEqualTo(RANKING);
    update(
        dataset, "WITH :g1 INSERT { ?x :got ?s } WHERE { ?x :likes :tea BIND(sq:score() AS ?s) }");
    assertThat(lines(dataset, "SELECT * { GRAPH :g1 { ?x :got ?s } } ORDER BY ?x"))
        .containsExactly("ada 0.5", "bo 1");
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void rankAllRanksPlainSelectsButNoUpdate(Backend backend) {
    DatasetGraph dataset = backend.open(DATA, RULES, Settings.defaults().withRankAll(true));
    String query = "SELECT * { " + PATTERNS + " }";
    assertThat(lines(dataset, query)).containsExactly("bo", "cy", "ada");
    assertThat(lines(dataset, query + " OFFSET 1 LIMIT 1")).containsExactly("cy");
    assertThat(lines(dataset, query + " ORDER BY ?x")).containsExactly("ada", "bo");
    assertThat(lines(dataset, "SELECT (COUNT(*) AS ?n) { " + PATTERNS + " }")).containsExactly("2");
    assertThat(lines(dataset, query, new Context().set(SQ.RANK_ALL, false))).hasSize(2);
    update(dataset, "DELETE { ?x :plays :piano } WHERE { ?x a :singer }");
    assertThat(lines(dataset, "SELECT * { ?x :plays :piano }")).containsExactly("cy");
  }

  @Test
  void theUnionDefaultGraphCountsATripleOnceAtItsHighest() {
    Context union = new Context().set(TDB2.symUnionDefaultGraph, true);
    assertThat(lines(open(Backend.UPDATED_INDEX), top("?x :likes :tea", 5), union))
        .containsExactly("ada 1", "bo 0.5");
  }

  @Test
  void jenasShortcutsAreLeftOutWhereTheyWouldChangeTheRows() {
    DatasetGraph dataset = open(Backend.BUILT_INDEX);
    String select = "SELECT ?x ?score { %s } ORDER BY DESC(?score)";
    String undefined = GROUP + "VALUES ?x { UNDEF } FILTER(?x != :bo)";
    assertThat(lines(dataset, select.formatted(undefined))).containsExactly("cy 1.3", "ada 1.25");
    String optional = "?x rdfs:label ?l { OPTIONAL { ?x a :vocalist } " + GROUP + " }";
    assertThat(lines(dataset, select.formatted(optional))).containsExactly("bo 1.64", "cy 1.3");
    String union =
        "?y :plays :piano { " + GROUP + " ?z a :vocalist } UNION { ?y a :singer } FILTER(?x = ?z)";
    assertThat(lines(dataset, select.formatted(union))).containsOnly("bo 1.64", "cy 1.3");
    String open = GROUP + "{ SELECT ?x ?y { ?y a :singer } LIMIT 1 } FILTER(?x = :ada)";
    assertThat(lines(dataset, select.formatted(open))).containsExactly("ada 1.25");
  }

  @Test
  void aSubstitutedParameterCountsAsWritten() {
    DatasetGraph dataset = open(Backend.BUILT_INDEX);
    String query = "SELECT ?x ?score { ?x a ?type ; :plays :piano " + Queries.BIND + " }";
    QueryExecBuilder builder =
        Queries.prepare(dataset, query + " ORDER BY DESC(?score)", new Context())
            .substitution("type", iri("singer"));
    assertThat(lines(dataset, builder)).isEqualTo(RANKING);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { BIND(sq:score() AS ?s) ?x a :singer }",
        "SELECT * { { ?x a :singer } BIND(sq:score() AS ?s) }",
        "SELECT * { ?x :plays+ ?y BIND(sq:score() AS ?s) }",
        "SELECT (sq:score() AS ?s) { OPTIONAL { ?x a :singer } }"
      })
  void aScoreWithNothingToRankIsAnError(String query) {
    assertThatThrownBy(() -> lines(open(Backend.SCAN), query))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nothing to rank");
  }

  @Test
  void rankingAndTextSearchShareADatasetWhicheverWrapsTheOther() {
    UnaryOperator<DatasetGraph> searched =
        base ->
            TextDatasetFactory.createLucene(
                base,
                new ByteBuffersDirectory(),
                new TextIndexConfig(new EntityDefinition("uri", "label", RDFS.Nodes.label)));
    UnaryOperator<DatasetGraph> ranked = base -> Datasets.wrap(base, RULES, Settings.defaults());
    String query = top("?x <http://jena.apache.org/text#query> 'blue' . " + PATTERNS, 5);
    for (var wrap : List.of(searched.andThen(ranked), ranked.andThen(searched))) {
      DatasetGraph dataset = wrap.apply(DatabaseMgr.createDatasetGraph());
      Datasets.add(dataset, Syntax.quads(DATA));
      assertThat(lines(dataset, query)).containsExactly("cy 1.3", "ada 1.25");
      assertThat(explain(dataset, query).usedIndex()).isTrue();
      String invalid = "INSERT DATA { :bo rdfs:label 'Blue' {| sq:score -1 |} }";
      assertThatThrownBy(() -> update(dataset, invalid)).hasMessageContaining("0 or more");
      assertThat(lines(dataset, query)).containsExactly("cy 1.3", "ada 1.25");
      update(dataset, "INSERT DATA { :bo rdfs:label 'Blue' }");
      assertThat(lines(dataset, query)).isEqualTo(RANKING);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void aModelOnItsOwnKeepsItsDatasetsRules(Backend backend) {
    DatasetGraph dataset = open(backend);
    Model model = DatasetFactory.wrap(dataset).getDefaultModel();
    Dataset withMore = DatasetFactory.create(model);
    withMore.addNamedModel(Syntax.NS + "more", ModelFactory.createDefaultModel());

    for (Dataset around :
        List.of(DatasetFactory.wrap(model), DatasetFactory.create(model), withMore)) {
      QueryExecBuilder builder =
          Queries.prepare(around.asDatasetGraph(), top(PATTERNS, 5), new Context());
      assertThat(lines(dataset, builder)).isEqualTo(RANKING);
    }
    assertThat(explain(DatasetFactory.create(model).asDatasetGraph(), top(PATTERNS, 5)).usedIndex())
        .isEqualTo(backend != Backend.SCAN);
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void aSubSelectRunsInEachGraphOnItsOwn(Backend backend) {
    DatasetGraph dataset = open(backend);
    String best = "GRAPH ?g { %s }".formatted(top("?x :likes :tea", 1));
    String counted = "GRAPH ?g { SELECT (SUM(sq:score()) AS ?sum) { ?x :likes :tea } }";

    assertThat(lines(dataset, "SELECT ?g ?x { " + best + " } ORDER BY ?g"))
        .containsExactly("g1 bo", "g2 ada");
    assertThat(lines(dataset, "SELECT ?g ?x { VALUES ?g { :g2 :none } " + best + " }"))
        .containsExactly("g2 ada");
    assertThat(
            lines(dataset, "SELECT ?x ?g { ?x a :singer OPTIONAL { " + best + " } } ORDER BY ?x"))
        .containsExactly("ada g2", "bo g1");
    assertThat(lines(dataset, "SELECT ?g ?sum { " + counted + " } ORDER BY ?g"))
        .containsExactly("g1 1.5", "g2 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EXISTS { SELECT ?x { ?x a :vocalist } ORDER BY ?x }",
        "EXISTS { ?x a :vocalist { SELECT (COUNT(*) AS ?n) { ?y a :singer } } }",
        "NOT EXISTS { SELECT DISTINCT ?x { ?x a :nothing } } FILTER(?x != :ada)",
        "EXISTS { ?x a :vocalist BIND(1 AS ?one) } FILTER EXISTS { @ }"
      })
  void anExistsUnderOptionalMayHoldAnything(String exists) {
    String query =
        "SELECT ?x ?l { @ OPTIONAL { ?x rdfs:label ?l FILTER %s } FILTER BOUND(?l) } ORDER BY ?x";

    assertThat(lines(open(Backend.BUILT_INDEX), query.formatted(exists).replace("@", GROUP)))
        .containsExactly("bo Bo Green", "cy Cy Blue");
  }

  @Test
  void aJoinWithValuesMayBeLeftUnread() {
    String query =
        "SELECT * { ?x rdfs:label ?l { @ VALUES ?x { :ada :bo } } { SELECT ?x { ?x :none ?z } LIMIT 2 } }"
            + " ORDER BY DESC(?score) LIMIT 5";

    assertThat(lines(open(Backend.BUILT_INDEX), query.replace("@", GROUP))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everyModeAnswersTheLargestGroupAllowed(Mode mode) {
    String patterns =
        IntStream.range(0, 64).mapToObj("?x :p%d :o . "::formatted).collect(joining());
    String data = patterns.replace("?x", ":ada");
    DatasetGraph dataset = Backend.BUILT_INDEX.open(data, "", Settings.defaults());

    assertThat(lines(dataset, top(patterns, 5), new Context().set(SQ.MODE, mode)))
        .containsExactly("ada 64");
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILT_INDEX", "SCAN"})
  void lateralReachesAGroupThatGetsNoInputRows(Backend backend) {
    DatasetGraph dataset = open(backend);
    String best = top("?x a ?type", 1);
    String query =
        "SELECT ?x ?type { ?x rdfs:label ?l LATERAL { ?x :plays ?i { %s } } } ORDER BY ?x";
    String graphs =
        "SELECT ?g ?x { VALUES ?g { :g1 :g2 } LATERAL { GRAPH ?g { %s } } } ORDER BY ?g";

    assertThat(lines(dataset, query.formatted(best)))
        .containsExactly("ada singer", "bo singer", "cy vocalist");
    assertThat(lines(dataset, graphs.formatted(top("?x :likes :tea", 1))))
        .containsExactly("g1 bo", "g2 ada");
  }
}
