package org.specqp.fuseki;

import static org.specqp.fuseki.Client.PREFIXES;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Headless Chromium, with what a person does on the page. */
final class PageBrowser extends ChromeDriver {
  private static final String EDITOR = "document.querySelector('.CodeMirror').CodeMirror";

  PageBrowser(Path folder) {
    super(
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
        options(folder));
  }

  private static ChromeOptions options(Path folder) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run")
            .addArguments("--disable-background-networking", "--disable-component-update")
            .addArguments("--disable-sync", "--user-data-dir=" + folder.resolve("browser"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    return options;
  }

  private static File onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Install " + program + " on the PATH"))
        .toFile();
  }

  void resize(int width) {
    executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  void visit(String address) throws Exception {
    get("about:blank");
    get(address);
    settle();
  }

  void settle() throws Exception {
    StockFuseki.await("the page", () -> !all("#panel[aria-busy=false]").isEmpty());
  }

  List<WebElement> all(String selector) {
    return findElements(By.cssSelector(selector));
  }

  WebElement one(String selector) {
    return findElement(By.cssSelector(selector));
  }

  List<String> texts(String selector) {
    return all(selector).stream().map(WebElement::getText).toList();
  }

  void run(String query) throws Exception {
    edit(query + "|");
    new Actions(this).keyDown(Keys.CONTROL).sendKeys(Keys.ENTER).keyUp(Keys.CONTROL).perform();
    settle();
  }

  /** Puts a query into the editor, with the cursor at its last "|". */
  void edit(String query) {
    int cursor = (PREFIXES + query).lastIndexOf('|');
    executeScript(
        "const m = "
            + EDITOR
            + "; m.setValue(arguments[0]); m.focus(); m.setCursor(m.posFromIndex(arguments[1]))",
        new StringBuilder(PREFIXES + query).deleteCharAt(cursor).toString(),
        cursor);
  }

  String query() {
    return (String) executeScript("return " + EDITOR + ".getValue()");
  }

  /** Types, and waits for the list to show just these names. */
  void type(CharSequence keys, String... names) throws Exception {
    press(keys);
    String script =
        "return [...document.querySelectorAll('.CodeMirror-hint .name')].map(e => e.textContent)";
    StockFuseki.await(
        keys + " to offer " + List.of(names), () -> List.of(names).equals(executeScript(script)));
  }

  void press(CharSequence... keys) throws Exception {
    new Actions(this).sendKeys(keys).perform();
    settle();
  }
}
