package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Queries.lines;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Syntax;

/** Queries that once gave wrong rows, with the right ones. */
class FaultsFoundInUseTest {
  private static final String DATA =
      """
      :ada a :singer {| sq:score 10 |} ; :plays :piano, :harp .
      :bo a :singer {| sq:score 40 |} ; :plays :piano .
      :cy a :singer {| sq:score 100 |} ; :plays :drums .
      GRAPH :g { :ada :knows :bo }
      """;
  private static final String RANKED = "?x a :singer BIND(sq:score() AS ?s)";

  private static DatasetGraph open(Backend backend) {
    return backend.open(DATA, "", Settings.defaults());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT ?x (sq:score() AS ?s) { ?x a :singer { SELECT DISTINCT ?x { ?x :plays ?i } } } ORDER BY ?x | ada 0.1, bo 0.4, cy 1
          SELECT ?x (sq:score() AS ?s) { ?x a :singer { SELECT REDUCED ?x { ?x a ?t } } } ORDER BY ?x | ada 0.1, bo 0.4, cy 1
          SELECT ?x (STRLEN(STR(sq:why())) > 9 AS ?w) { ?x a :singer { SELECT DISTINCT * { ?x :plays :harp } } } | ada true
          SELECT DISTINCT * { ?x a :singer } ORDER BY DESC(sq:score()) ?x LIMIT 2 | cy, bo
          SELECT REDUCED * { ?x a :singer } ORDER BY sq:score() LIMIT 2 | ada, bo
          SELECT ?c { { SELECT ?c { ?b :plays ?c BIND(sq:score() AS ?s) } } { SELECT DISTINCT ?c { ?z :plays ?c } } } ORDER BY ?c | drums, harp, piano, piano
          SELECT ?x ?y { @ { ?z :plays :drums BIND(?x AS ?y) FILTER(true) } } ORDER BY ?x | ada -, bo -, cy -
          SELECT ?x ?i { @ OPTIONAL { ?x a :singer OPTIONAL { ?x :plays ?i FILTER(?i != :piano) } } VALUES ?i { :harp } } ORDER BY ?x | ada harp, bo harp
          SELECT ?g ?x { GRAPH ?g { VALUES ?x { :cy } } @ } | g cy
          SELECT ?x { GRAPH :missing { VALUES ?x { :cy } } @ } | ''
          SELECT ?x { ?x a :singer FILTER EXISTS { ?x :plays ?i FILTER NOT EXISTS { ?y a :singer { ?y :plays ?i } FILTER(?y != ?x) BIND(sq:score() AS ?s) } } } ORDER BY ?x | ada, cy
          """)
  void theRowsAreRight(String query, String expected) {
    for (Backend backend : Backend.values()) {
      assertThat(String.join(", ", lines(open(backend), query.replace("@", RANKED))))
          .isEqualTo(expected);
    }
  }

  static List<Context> settings() throws IllegalAccessException {
    List<Context> settings =
        new ArrayList<>(List.of(new Context().set(ARQ.spillToDiskThreshold, 3L)));
    for (Field field : ARQ.class.getFields()) {
      if (field.getType() == Symbol.class
          && field.getName().matches("opt.*|hideNon.*|generateToList|strict.*")) {
        settings.add(new Context().set((Symbol) field.get(null), true));
        settings.add(new Context().set((Symbol) field.get(null), false));
      }
    }
    return settings;
  }

  @ParameterizedTest
  @MethodSource("settings")
  void noSettingOfArqChangesTheOrder(Context setting) {
    String query =
        "SELECT DISTINCT ?x ?y (sq:score() AS ?s) { ?x a :singer . ?y a :singer { ?x :plays ?i } OPTIONAL { ?y :plays ?j } } ORDER BY DESC(?s) ?x LIMIT 5";
    for (DatasetGraph dataset : Opened.BOTH) {
      assertThat(lines(dataset, query, setting))
          .containsExactly("cy cy 2", "bo cy 1.4", "cy bo 1.4", "ada cy 1.1", "cy ada 1.1");
    }
  }

  private static final class Opened {
    static final List<DatasetGraph> BOTH = List.of(open(Backend.BUILT_INDEX), open(Backend.SCAN));
  }

  @Test
  void aDistinctThatSpillsKeepsItsOrder() {
    String data =
        IntStream.range(0, 110)
            .mapToObj(
                n -> ":s%d :p :a, :b ; :q 1 {| sq:score %d |} .".formatted(n, 1 + n * n % 211))
            .collect(Collectors.joining());
    DatasetGraph dataset = Backend.BUILT_INDEX.open(data, "", Settings.defaults());
    String query =
        "SELECT DISTINCT ?s ?x ?y { ?x :q 1 . ?y :q 1 BIND(sq:score() AS ?s) ?x :p ?o } ORDER BY DESC(?s)";
    assertThat(lines(dataset, query, new Context().set(ARQ.spillToDiskThreshold, 3L)))
        .hasSize(110 * 110)
        .isEqualTo(lines(dataset, query));
  }

  /** Each level used to double the work, so this would never end. */
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aDeeplyNestedExistsIsPlannedOnce() {
    String pattern = "?x :plays :drums";
    for (int level = 0; level < 40; level++) {
      pattern =
          "?x a :singer BIND(sq:score() AS ?s%d) OPTIONAL { ?x :plays ?i } FILTER EXISTS { %s }"
              .formatted(level, pattern);
    }
    assertThat(lines(open(Backend.BUILT_INDEX), "SELECT ?x { " + pattern + " }"))
        .containsExactly("cy");
  }

  @Test
  void aLimitThatIsPassedInAnExistsFailsTheQuery() {
    DatasetGraph dataset =
        Backend.BUILT_INDEX.open(
            DATA,
            "[] sq:from :singer ; sq:to :a, :b ; sq:weight 1 .",
            Settings.defaults().withMaxAlternatives(2));
    assertThatThrownBy(
            () -> lines(dataset, "SELECT ?x { ?x :plays ?i FILTER NOT EXISTS { " + RANKED + " } }"))
        .isInstanceOf(LimitExceededException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loop:", "cache:", "loop:bulk+10:", "bulk:urn:x-arq:self"})
  void aServiceOnThisDatasetIsRefusedWithTheReason(String service) {
    assertThatThrownBy(
            () ->
                lines(
                    open(Backend.SCAN),
                    "SELECT * { SERVICE <" + service + "> { " + RANKED + " } }"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("service enhancer", "LATERAL");
  }

  @Test
  void aCallThatReachesJenaFailsWithTheReason() {
    Op algebra =
        Algebra.compile(QueryFactory.create(Syntax.PREFIXES + "SELECT * { " + RANKED + " }"));
    DatasetGraph dataset = open(Backend.SCAN);
    assertThatThrownBy(() -> dataset.executeRead(() -> Iter.count(Algebra.exec(algebra, dataset))))
        .hasMessageContaining("sq:score() was not ranked");
  }

  @Test
  void aJarThatLostItsServiceFileStillRanks() throws Exception {
    URL[] classpath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(FaultsFoundInUseTest::url)
            .toArray(URL[]::new);
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader shaded =
        new URLClassLoader(classpath, ClassLoader.getPlatformClassLoader()) {
          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            List<URL> found = Collections.list(super.getResources(name));
            found.removeIf(
                file ->
                    name.endsWith("JenaSubsystemLifecycle")
                        && !file.toString().contains("/org/apache/jena/"));
            return Collections.enumeration(found);
          }
        }) {
      Thread.currentThread().setContextClassLoader(shaded);
      Object rows =
          ((Supplier<?>) shaded.loadClass(Program.class.getName()).getConstructor().newInstance())
              .get();
      assertThat(rows).isEqualTo(List.of("cy 1", "bo 0.4", "ada 0.1"));
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private static URL url(String entry) {
    try {
      return Path.of(entry).toUri().toURL();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs in a class loader of its own. */
  public static final class Program implements Supplier<List<String>> {
    @Override
    public List<String> get() {
      return lines(open(Backend.SCAN), "SELECT * { " + RANKED + " } ORDER BY DESC(?s)");
    }
  }
}
