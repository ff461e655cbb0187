package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.specqp.fuseki.Client.PREFIXES;
import static org.specqp.fuseki.Client.SINGERS;

import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The page, served by a stock Fuseki, in headless Chromium. */
@Tag("ci")
class PageIT {
  private static final String FILMS =
      """
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      :m1 a :Film ; rdfs:label "Amélie" ; :year 2001 ; :genre :g1 .
      :m2 a :Film ; rdfs:label "The Matrix" ; :year 1999 ; :genre :g2 .
      :m3 a :Film ; rdfs:label "=Dark City" ; :year 1994 ; :genre :g2 .
      :g1 rdfs:label "Comédie" . :g2 rdfs:label "Science fiction" .
      """;
  private static final String FILM_RULES =
      """
      [] sq:near :year ; sq:scale 5 .
      [] sq:from (_:s :speaks :english) ; sq:to () ; sq:weight 0.3 ; sq:binds true .
      """;
  private static final String SERVICES =
      """
      <#films> a fuseki:Service ; fuseki:name "films" ; fuseki:endpoint [ fuseki:operation fuseki:query ] ;
        fuseki:dataset [ a sq:Dataset ; sq:rules <rules.ttl> ; sq:dataset [ a ja:MemoryDataset ; ja:data <films.ttl> ] ] .
      <#strict> a fuseki:Service ; fuseki:name "strict" ; fuseki:endpoint [ fuseki:operation fuseki:query ] ;
        fuseki:dataset [ a sq:Dataset ; sq:scoreShare 0.25 ; sq:maxDropped 0 ;
                         sq:dataset [ a ja:MemoryDataset ; ja:data <films.ttl> ] ] .
      """;

  private static StockFuseki server;
  private static Client client;
  private static PageBrowser browser;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("films.ttl"), PREFIXES + FILMS);
    Files.writeString(folder.resolve("rules.ttl"), PREFIXES + FILM_RULES);
    String example =
        Files.readString(Servers.CONFIG.resolve("fuseki.ttl"))
            .replace("<example/", "<" + Servers.CONFIG.resolve("example").toUri());
    Path config = Files.writeString(folder.resolve("config.ttl"), example + SERVICES);
    server = new StockFuseki(6, folder, "--config=" + config);
    client = server.client();
    browser = new PageBrowser(folder);
  }

  @AfterAll
  static void stop() {
    server.close();
    if (browser != null) {
      browser.quit();
    }
  }

  @BeforeEach
  void open() throws Exception {
    browser.resize(1300);
    browser.visit(client.address("/specqp/#scoreShare=1&maxDropped=0"));
  }

  private static void openFilms(String settings, String patterns) throws Exception {
    String query =
        PREFIXES
            + "SELECT * { "
            + patterns
            + " BIND(sq:score() AS ?score) } ORDER BY DESC(?score) LIMIT 9";
    browser.visit(
        client.address("/specqp/#" + settings + "&query=" + URLEncoder.encode(query, UTF_8)));
  }

  @Test
  void itOpensOnRankedAnswersWithBarsSplitByPattern() {
    assertThat(browser.texts(".answer .main")).containsExactly(":bo", ":cy", ":ada");
    assertThat(browser.texts(".answer .score")).containsExactly("1.640", "1.300", "1.250");
    // The rule gives :bo more, but he is a singer too.
    assertThat(browser.texts(".answer .chip, .answer .badge"))
        .containsExactly("exact", "singer → vocalist × 0.8", "exact");
    List<WebElement> parts = browser.all(".answers li:first-child .track > span");
    assertThat(parts).hasSize(2);
    assertThat(browser.all(".answers .relaxed"))
        .containsExactly(browser.one(".answers li:nth-child(2) .track > span"));
    assertThat((double) parts.get(0).getRect().width / parts.get(1).getRect().width)
        .isCloseTo(0.64, within(0.01));
    assertThat(
            (List<?>)
                browser.executeScript(
                    "return performance.getEntriesByType('resource').map(e => e.name)"))
        .isNotEmpty()
        .allMatch(address -> address.toString().startsWith(client.address("/")));
  }

  @Test
  void theKeyboardReachesThePlanTheRulesAndTheModes() throws Exception {
    browser.edit("|");
    browser.press(Keys.TAB);
    assertThat(browser.switchTo().activeElement().getDomAttribute("id")).isEqualTo("scoreShare");
    browser.one("#share").sendKeys(Keys.TAB);

    browser.press(Keys.ARROW_RIGHT);
    assertThat(browser.one("#panel").getText()).contains("Proved exact", "singer → vocalist × 0.8");
    assertThat(browser.texts(".branches .badge"))
        .singleElement()
        .isIn("kept", "pruned", "reopened");
    browser.press(Keys.ARROW_RIGHT);
    assertThat(browser.texts("#panel code, .weight, .badge"))
        .containsExactly(":singer", "× 0.8", ":vocalist", "in 2 answers");
    browser.press(Keys.ARROW_RIGHT);
    assertThat(browser.texts("#panel td b"))
        .containsExactly("exact", "speculative", "paper", "trinit");
    assertThat(browser.texts("#panel .badge")).hasSize(4).containsOnly("3 of 3");
    browser.press(Keys.HOME);
    // Past the download and the panel, and then past two buttons for each pattern.
    browser.press(Keys.TAB, Keys.TAB);
    browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER);
    assertThat(browser.one("details[open] table").getText()).contains(":bo a :vocalist", "8 of 10");
  }

  @Test
  void anErrorPointsToItsLine() throws Exception {
    browser.run("SELECT * {\n?x a :singer ;; oops\n}");

    assertThat(browser.texts(".wrong .CodeMirror-linenumber")).containsExactly("3");
    browser.one("#error button").click();
    browser.press("!");
    assertThat(browser.query().lines().toList().get(2)).contains("!");
  }

  @Test
  void anEmptyResultNamesThePatternToBlame() throws Exception {
    browser.run(SINGERS.replace(":piano", ":harp"));

    assertThat(browser.texts("#panel code")).containsExactly("?x :plays :harp");
    browser.one(".advice button").click();
    browser.settle();
    assertThat(browser.texts(".chip.dropped")).hasSize(3).containsOnly("misses harp");
  }

  @Test
  void theAddressCarriesTheQueryAndItsSettings() throws Exception {
    browser.one("#normalize").click();
    browser.run(SINGERS.replace("LIMIT 10", "LIMIT 1 # 100% & more"));

    browser.visit(browser.getCurrentUrl());

    assertThat(browser.query()).endsWith("# 100% & more");
    assertThat(browser.texts(".answer .score")).containsExactly("105.0");
  }

  @Test
  void dataStaysTextAndOnlyWebAddressesAreLinks() throws Exception {
    String markup = "<img src=x> \\\"Zoë\\\"";
    client
        .update(
            "/ds/update",
            """
            INSERT DATA { GRAPH :odd {
              <javascript:void(0)> a :odd {| sq:score 2 |} .
              :marked a :odd ; <http://www.w3.org/2000/01/rdf-schema#label> "%s" } }"""
                .formatted(markup))
        .succeeded();

    browser.run("SELECT ?x FROM :odd { ?x a :odd } ORDER BY DESC(sq:score())");

    assertThat(browser.texts(".answer .main"))
        .containsExactly("<javascript:void(0)>", "<img src=x> \"Zoë\"");
    assertThat(browser.all("#panel img")).isEmpty();
    assertThat(browser.all("#panel a"))
        .extracting(link -> link.getDomAttribute("href"))
        .containsExactly("http://example.org/marked");
  }

  @Test
  void itStartsClosestFirstUnlessTheDatasetOrTheLinkSaysOtherwise() throws Exception {
    browser.visit(client.address("/specqp"));
    assertThat(browser.texts("#scoreShare :checked, #maxDropped :checked"))
        .containsExactly("closest first", "two patterns");
    assertThat(browser.texts(".answer .main")).containsExactly(":bo", ":ada", ":cy");
    assertThat(browser.texts(".exact")).hasSize(2);

    browser.visit(client.address("/specqp/#dataset=/strict"));
    assertThat(browser.getCurrentUrl()).contains("scoreShare=0.25&maxDropped=0");
    assertThat(browser.one(".advice").getText()).contains("no rules", "./specqp mine --loc DIR");

    browser.visit(client.address("/specqp/#dataset=/strict&scoreShare=1.0&maxDropped=7"));
    assertThat(browser.texts("#scoreShare :checked, #maxDropped :checked"))
        .containsExactly("highest score first", "up to 7 patterns");
  }

  @Test
  void answersAreMarkedExactNearGuessedOrMissingAPattern() throws Exception {
    openFilms("dataset=/films&maxDropped=1", "?x :year 1999 ; :genre :g2");
    assertThat(browser.texts(".answer .main, .answer .exact, .chip"))
        .containsExactly(
            "The Matrix",
            "exact",
            "=Dark City",
            "1994, near 1999 × 0.5",
            "Amélie",
            "2001, near 1999 × 0.758",
            "misses Science fiction");

    openFilms("dataset=/films&view=rules", "?x :year 1999 . :m2 :speaks ?language");
    assertThat(browser.one("#panel").getText())
        .contains("counting half at a distance of 5", "a guess");
    browser.one("#tab-answers").click();
    browser.settle();
    assertThat(browser.texts(".answers li:first-child .chip"))
        .containsExactly("guessed: english × 0.3");
  }

  @Test
  void aQueryIsWrittenWithoutKnowingAnyIri() throws Exception {
    browser.visit(client.address("/specqp/#dataset=/films&maxDropped=0"));
    browser.edit("SELECT * {\n|\nBIND(sq:score() AS ?score) } ORDER BY DESC(?score)");

    browser.type("?x GEN", ":genre");
    browser.type(Keys.ENTER, "Science fiction", "Comédie");
    browser.type("come", "Comédie");
    browser.type(Keys.ENTER);
    browser.type("\n?x film", ":Film");
    browser.type(Keys.TAB);
    browser.one("#run").click();
    browser.settle();

    assertThat(browser.query()).contains("?x :genre :g1 .  # Comédie\n", "?x a :Film .\n");
    assertThat(browser.texts(".answer .main")).containsExactly("Amélie");
  }

  @Test
  void aReplacedValueTakesItsLabelAlongAndLeavesOtherCommentsAlone() throws Exception {
    openFilms("dataset=/films", "?x :genre :g1");

    browser.edit("SELECT * { ?x a :Film ;\n:genre | .  # Comédie\n}");
    browser.type("fiction sci", "Science fiction");
    browser.type(Keys.ENTER);
    assertThat(browser.query()).endsWith(":genre :g2 .  # Science fiction\n}");

    browser.edit("SELECT * { ?x :genre :g2, | . # mine\n}");
    browser.type("com", "Comédie");
    browser.type(Keys.ENTER);
    assertThat(browser.query()).endsWith(":genre :g2, :g1 . # mine\n}");
    browser.type(", :g", "Science fiction", "Comédie");
    browser.type("2.");
    browser.type(" ?x :year zzz");
    StockFuseki.await(
        "a remark", () -> browser.one("#help").getText().contains("Nothing here is called “zzz”"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          { new yo                                | subject new yo
          { ?x :p ?y . ?y :bo                     | predicate bo
          { ?x :p 1.5 ; a big ci                  | object type big ci
          { ?x :p soviet union                    | object p soviet union
          { ?x :p :a, "new y                      | object p "new y
          { ?x :p [ :q :a ] ; :r :b               | object r b
          { ?x :p/:q b                            | object q b
          { FILTER(?x > 1) ?x :p b                | object p b
          { ?x :p ?y OPTIONAL { ?y b              | predicate b
          { GRAPH ?g { ?x :p :a {}  ?x :q b       | object q b
          { ?x :p "a . b" ; <http://e/q> <b       | object q b
          { VALUES ?x { :a b                      | term b
          { ?x :p ?y FILTER(?y != :b              | term b
          { ?x :p ?y FILTER(regex                 |
          { ?x :p ?y # a b                        |
          { ?x :p ?na                             |
          { ?x :p ?y } ORDER BY                   |
          { SELECT DIST                           |
          """)
  void thePlaceOfTheCursorIsKnownInUnfinishedQueries(String text, String place) {
    String script =
        """
        const [text, done] = arguments;
        import('./place.js').then((module) => module.placeAtEnd(text, { '': 'http://e/' })).then((place) =>
          done(place && [place.slot, place.iri?.replace(/.*[#/]/, ''), place.text].filter(Boolean).join(' ')));
        """;

    assertThat(browser.executeAsyncScript(script, "SELECT * " + text)).isEqualTo(place);
  }

  @Test
  void aSearchThatTakesTooLongGivesUpAndSaysSo() throws Exception {
    browser.executeScript(
        "window.fetch = (_, { signal }) => new Promise((_, fail) => signal.onabort = () => fail(signal.reason))");
    browser.edit("SELECT * { ?x | }");

    browser.press("p");

    StockFuseki.await("a remark", () -> browser.one("#help").getText().contains("took too long"));
  }

  @Test
  void moreLikeThisWritesAQueryAndBackReturnsToTheLast() throws Exception {
    openFilms("dataset=/films&maxDropped=0", "?x :year 1999");

    browser.one(".like").click();
    StockFuseki.await("the query", () -> browser.query().contains(":g2 .  # Science fiction"));
    browser.settle();
    assertThat(browser.texts(".answer .main")).containsExactly("=Dark City", "Amélie");

    browser.navigate().back();
    StockFuseki.await("the last query", () -> browser.query().contains(":year 1999"));
  }

  @Test
  void resultsDownloadAsCsv(@TempDir Path downloads) throws Exception {
    browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", downloads.toString()));
    openFilms("dataset=/films&maxSteps=0", "?x :year 1994");

    browser.one("#csv").click();

    Path file = downloads.resolve("answers.csv");
    StockFuseki.await("the file", () -> Files.exists(file) && Files.size(file) > 0);
    assertThat(Files.readString(file))
        .startsWith(
            "\ufeff\"x\",\"x label\",\"score\"\r\n\"http://example.org/m3\",\"'=Dark City\",1.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"it's $(echo a) `echo b` $HOME !! & @ % é", "a\ttab and an \033escape'"})
  void theCurlCommandSendsTheQueryAsItIs(String text, @TempDir Path folder) throws Exception {
    openFilms("dataset=/films&maxSteps=0", "?x :year 1999 BIND(\"" + text + "\" AS ?text) # '\n");

    browser.one("#curl").click();

    StockFuseki.await("the command", () -> !browser.all("#shared pre").isEmpty());
    String command = browser.one("#shared pre").getDomProperty("textContent");
    assertThat(command).doesNotContain("\t", "\033");
    ProcessBuilder shell =
        new ProcessBuilder("sh", Files.writeString(folder.resolve("command"), command).toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    shell.environment().put("no_proxy", "localhost");
    String output = new String(shell.start().getInputStream().readAllBytes(), UTF_8);
    assertThat(new Client.Reply(200, output).rows())
        .extracting(row -> Client.value(row, "text"))
        .containsExactly(text);
  }

  @Test
  void everyViewFitsANarrowScreen() throws Exception {
    browser.resize(360);
    browser.run("# " + "long".repeat(60) + "\n" + SINGERS);
    assertThat(browser.one(".CodeMirror-sizer").getRect().width).isLessThan(360);

    for (WebElement tab : browser.all("[role=tab]")) {
      tab.click();
      browser.settle();
      assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
          .isLessThanOrEqualTo(360);
      assertThat(browser.one("#panel").getRect().width).isGreaterThan(300);
    }
  }

  @Test
  void theSearchBoxWritesAWordsQueryWhoseTextStaysText() throws Exception {
    browser.visit(client.address("/specqp/#dataset=/films"));
    browser.one("#words").sendKeys("amelei \" } <b>", Keys.ENTER);
    StockFuseki.await("the query", () -> browser.query().contains("^^sq:words"));
    browser.settle();
    assertThat(browser.query()).contains("rdfs:label \"amelei \\\" } <b>\"^^sq:words");
    assertThat(browser.texts(".answer .main")).containsExactly("Amélie");
  }

  @Test
  void buttonsMakeAPatternRequiredOrCountMoreAndASlipIsNamed() throws Exception {
    openFilms("dataset=/films&maxDropped=1", "?x :year 2001 ; :genre :g2 .");
    browser.one(".legend li:nth-child(2) button").click();
    browser.settle();
    browser.one(".legend li:nth-child(2) button:last-child").click();
    browser.settle();
    assertThat(browser.query()).contains(":g2 {| sq:required true ; sq:boost 2 |} .");
    assertThat(browser.texts(".answer .main")).containsExactly("The Matrix", "=Dark City");
    browser.one(".legend button[aria-pressed=true]").click();
    browser.settle();
    assertThat(browser.query()).contains(":g2 {| sq:boost 2 |} .");
    openFilms("dataset=/films", "?x :genres :g2");
    assertThat(browser.one(".unknown").getText()).contains(":genres is in neither", ":genre.");
  }
}
