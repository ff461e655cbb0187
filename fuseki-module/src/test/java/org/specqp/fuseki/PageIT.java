package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.specqp.fuseki.Client.PREFIXES;
import static org.specqp.fuseki.Client.SINGERS;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** The page, served by a stock Fuseki, in headless Chromium. */
@Tag("ci")
class PageIT {
  private static StockFuseki server;
  private static Client client;
  private static ChromeDriver browser;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    server = new StockFuseki(6, folder, "--config=" + Servers.CONFIG.resolve("fuseki.ttl"));
    client = server.client();
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run")
            .addArguments("--disable-background-networking", "--disable-component-update")
            .addArguments("--disable-sync", "--user-data-dir=" + folder.resolve("browser"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    ChromeDriverService driver =
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build();
    browser = new ChromeDriver(driver, options);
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
    resize(1300);
    visit(client.address("/specqp"));
  }

  private static File onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Install " + program + " on the PATH"))
        .toFile();
  }

  private static void resize(int width) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  private static void visit(String address) throws Exception {
    browser.get("about:blank");
    browser.get(address);
    settle();
  }

  private static void settle() throws Exception {
    StockFuseki.await("the page", () -> !all("#panel[aria-busy=false]").isEmpty());
  }

  private static List<WebElement> all(String selector) {
    return browser.findElements(By.cssSelector(selector));
  }

  private static WebElement one(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private static List<String> texts(String selector) {
    return all(selector).stream().map(WebElement::getText).toList();
  }

  private static void run(String query) throws Exception {
    one("#query").clear();
    one("#query").sendKeys(PREFIXES + query, Keys.chord(Keys.CONTROL, Keys.ENTER));
    settle();
  }

  private static void press(CharSequence... keys) throws Exception {
    new Actions(browser).sendKeys(keys).perform();
    settle();
  }

  @Test
  void itOpensOnRankedAnswersWithBarsSplitByPattern() {
    assertThat(texts(".answer .main")).containsExactly(":bo", ":cy", ":ada");
    assertThat(texts(".answer .score")).containsExactly("1.640", "1.300", "1.250");
    assertThat(texts(".chip"))
        .containsExactly("singer → vocalist × 0.8", "singer → vocalist × 0.8");
    List<WebElement> parts = all(".answers li:first-child .track > span");
    assertThat(parts).hasSize(2);
    assertThat(parts.get(0).getDomAttribute("class")).isEqualTo("relaxed");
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
    one("#share").sendKeys(Keys.TAB);

    press(Keys.ARROW_RIGHT);
    assertThat(one("#panel").getText()).contains("Proved exact", "singer → vocalist × 0.8");
    assertThat(texts(".branches .badge")).singleElement().isIn("kept", "pruned", "reopened");
    press(Keys.ARROW_RIGHT);
    assertThat(texts("#panel code, .weight, .badge"))
        .containsExactly(":singer", "× 0.8", ":vocalist", "in 2 answers");
    press(Keys.ARROW_RIGHT);
    assertThat(texts("#panel td b")).containsExactly("exact", "speculative", "paper", "trinit");
    assertThat(texts("#panel .badge")).hasSize(4).containsOnly("3 of 3");
    press(Keys.HOME);
    press(Keys.TAB, Keys.TAB, Keys.ENTER);
    assertThat(one("details[open] table").getText()).contains(":bo a :vocalist", "8 of 10");
  }

  @Test
  void anErrorPointsToItsLine() throws Exception {
    run("SELECT * {\n?x a :singer ;; oops\n}");

    assertThat(texts("#lines .wrong")).containsExactly("3");
    one("#error button").click();
    press("!");
    assertThat(one("#query").getDomProperty("value").lines().toList().get(2)).contains("!");
  }

  @Test
  void anEmptyResultNamesThePatternToBlame() throws Exception {
    run(SINGERS.replace(":piano", ":harp"));

    assertThat(texts("#panel code")).containsExactly("?x :plays :harp");
  }

  @Test
  void theAddressCarriesTheQueryAndItsSettings() throws Exception {
    one("#normalize").click();
    run(SINGERS.replace("LIMIT 10", "LIMIT 1 # 100% & more"));

    visit(browser.getCurrentUrl());

    assertThat(one("#query").getDomProperty("value")).endsWith("# 100% & more");
    assertThat(texts(".answer .score")).containsExactly("105.0");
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

    run("SELECT ?x FROM :odd { ?x a :odd } ORDER BY DESC(sq:score())");

    assertThat(texts(".answer .main"))
        .containsExactly("<javascript:void(0)>", "<img src=x> \"Zoë\"");
    assertThat(all("#panel img")).isEmpty();
    assertThat(all("#panel a"))
        .extracting(link -> link.getDomAttribute("href"))
        .containsExactly("http://example.org/marked");
  }

  @Test
  void everyViewFitsANarrowScreen() throws Exception {
    resize(360);

    for (WebElement tab : all("[role=tab]")) {
      tab.click();
      settle();
      assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
          .isLessThanOrEqualTo(360);
      assertThat(one("#panel").getRect().width).isGreaterThan(300);
    }
  }
}
