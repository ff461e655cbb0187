package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.PlainReads;
import org.specqp.oracle.Queries;

/**
 * With a score, the plain parts of a query read about as few triples as stock Jena does without.
 */
class PlainCostTest {
  private static final int SUBJECTS = 2000;

  /** The ranked patterns have 100 answers, or as ALL has, one for each subject. */
  private static final String FEW = "?x :in :h7 BIND(sq:score() AS ?s)";

  private static final String ALL = "?x :tag :a BIND(sq:score() AS ?s)";

  private static DatasetGraph dataset;

  @BeforeAll
  static void load() {
    StringBuilder data = new StringBuilder();
    StringBuilder named = new StringBuilder();
    for (int n = 0; n < SUBJECTS; n++) {
      String links =
          ":s%d :name 'n%1$d' ; :knows :s%d ; :tag :a .%n".formatted(n, (n * 7 + 3) % SUBJECTS);
      data.append(links).append(":s%d :in :h%d .%n".formatted(n, n % 20));
      data.append(n % 500 == 7 ? ":s%d :rare :s%d .%n".formatted(n, n + 20) : "");
      named.append(n < SUBJECTS / 2 ? links : "");
    }
    dataset = Backend.BUILT_INDEX.open(data + ":g { " + named + " }", "", Settings.defaults());
  }

  private static String query(String where) {
    return "SELECT ?x ?y ?z ?n ?p { " + where.replace("FEW", FEW).replace("ALL", ALL) + " }";
  }

  private static PlainReads run(String query) {
    return PlainReads.of(dataset, query, new Context(), 400L * SUBJECTS);
  }

  /** Each part has the rows of stock Jena, and reads no more than so many triples. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      ALL ?y :name ?n . ?y :knows ?x FILTER(?n = 'n777') ; 50
      { ?y :name ?n . ?y :knows ?x } ALL FILTER(?n = 'n777') ; 50
      { ?y :name ?n FILTER(?n = 'n777') } ?y :knows ?x { ALL } ; 50
      { ?y :name ?n . ?y :knows ?x FILTER(STRENDS(?n, '777')) } ALL ; 3000
      { SELECT DISTINCT ?p { ?y ?p ?z } } { ?x ?p ?o . FEW } ; 4000
      FEW MINUS { ?y :name ?n . ?y :knows ?x FILTER(CONTAINS(?n, '77')) } ; 2300
      FEW MINUS { { ?y :name ?n FILTER(CONTAINS(?n, '77')) } ?y :knows ?x } ; 2300
      FEW MINUS { ?y :tag :a . ?y :knows ?x } ; 1000
      FEW MINUS { ?y :name ?n BIND(STRLEN(?n) AS ?l) ?y :knows ?x FILTER(?l < 4) } ; 2200
      FEW OPTIONAL { ?y :knows ?z FILTER(?y = ?x) } ; 100
      FEW OPTIONAL { ?y :knows ?z FILTER(sameTerm(?x, ?y)) } ; 100
      FEW OPTIONAL { { ?y :knows ?z } UNION { ?y :rare ?z } FILTER(?y = ?x) } ; 110
      FEW OPTIONAL { ?y :knows ?z FILTER(?y = :s1) } ; 100
      FEW OPTIONAL { ?y :knows ?z FILTER(?y IN (:s1, :s2, :s3)) } ; 300
      FEW OPTIONAL { GRAPH :g { ?y :knows ?z } FILTER(?y = ?x) } ; 100
      FEW FILTER EXISTS { ?y :rare ?z FILTER(?y = ?x) } ; 50
      FEW ?y :name ?n FILTER(?n = 'n5') ; 100
      FEW ?y :name ?n FILTER('n5' = ?n || ?n = CONCAT('n', '6')) ; 200
      FEW { SELECT ?y ?n { ?y :name ?n } } FILTER(?n = 'n5') ; 100
      FEW ?y :knows ?z FILTER(?y = ?x) ; 100
      FEW ?y :knows ?z FILTER(?y = :s1 || ?z = :s2) ; 200
      FEW ?x :name ?m . ?y :name ?n FILTER(?n = ?m) ; 500
      FEW ?y :name ?n FILTER(STRENDS(?n, '777')) ; 4000
      FEW ?y :rare+ ?z FILTER(?y IN (:s7, :s8, :s9)) ; 400
      FEW GRAPH :g { ?y :name ?n FILTER(CONTAINS(?n, '777')) ?y :tag :a . ?y :knows ?z } ; 2200
      FEW GRAPH ?g { ?y :name ?n FILTER(CONTAINS(?n, '77')) ?y :tag :a . ?y :knows ?x } ; 2000
      FEW OPTIONAL { ?x :rare ?z } { ?y :knows ?z . ?y :rare ?p } ; 1000
      FEW { ?x :name ?n BIND(STRUUID() AS ?u) } ; 200
      { ?x :rare ?y . ?y :name ?n } ALL ; 600
      """)
  void aPlainPartIsLookedUpOrReadOnce(String where, long most) {
    PlainReads ours = run(query(where));
    assertThat(ours.triples()).isPositive().isLessThanOrEqualTo(most);
    assertThat(ours.lines().stream().sorted().toList())
        .isEqualTo(
            run(query(where).replace("sq:score()", "1e0")).lines().stream().sorted().toList());
  }

  /**
   * Each answer has 100 neighbours to check, and the 2000 names are cheaper than 2000 such checks.
   */
  @ParameterizedTest
  @ValueSource(strings = {"%s", "FILTER EXISTS { %s }", "MINUS { %s }", "OPTIONAL { %s }"})
  void aCostlyCheckGivesWayToReadingThePartOnce(String form) {
    String part = form.formatted("?y :name ?n FILTER(STRENDS(?n, 'n777')) ?y :in ?h . ?x :in ?h");
    PlainReads ours = run(query("ALL " + part));
    assertThat(ours.triples()).isLessThan(10 * SUBJECTS);
    assertThat(ours.lines())
        .hasSize(form.startsWith("MINUS") ? 1900 : form.startsWith("OPT") ? 2000 : 100);
  }

  /** LATERAL is always run row by row, so only selecting can spare it. */
  @Test
  void selectingGetsAsMuchAsTheRestOfTheQueryHasSpent() {
    String query =
        query(
            "ALL LATERAL { ?x :in ?h . ?y :in ?h FILTER(?x = ?y || ?x = ?h) } ?x :name ?n FILTER(STRENDS(?n, 'n777'))");
    PlainReads ours = run(query);
    assertThat(ours.lines()).containsExactly("s777 s777 - n777 -");
    assertThat(ours.triples()).isLessThan(7 * SUBJECTS);
  }

  @Test
  void aPartThatDoesNotFitInMemoryIsStillFed() {
    DatasetGraph small = SpecQP.wrap(dataset, Settings.defaults().withMaxMemory(300_000));
    String query = query("ALL MINUS { ?y :knows ?x . ?y :in :h3 }");
    PlainReads held = run(query);
    PlainReads fed = PlainReads.of(small, query, new Context(), Long.MAX_VALUE);
    assertThat(fed.lines()).hasSize(1900).isEqualTo(held.lines());
    assertThat(fed.triples()).isGreaterThan(SUBJECTS).isGreaterThan(2 * held.triples());
  }

  @Test
  void pagesStayTheSameWhenAPartComesToBeHeld() {
    String query = query("FEW ?y :name ?n FILTER(STRENDS(?n, '777'))") + " ORDER BY DESC(?s)";
    List<String> pages = new ArrayList<>();
    for (int offset = 0; offset < 12; offset += 3) {
      pages.addAll(Queries.lines(dataset, query + " LIMIT 3 OFFSET " + offset));
    }
    assertThat(pages)
        .doesNotHaveDuplicates()
        .isEqualTo(Queries.lines(dataset, query).subList(0, 12));
  }
}
