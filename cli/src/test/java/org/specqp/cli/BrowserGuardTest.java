package org.specqp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Served.FORM;
import static org.specqp.cli.Served.UPDATE;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The other sites here are only header values: every request goes to the test's own server. */
class BrowserGuardTest {
  private static final String OTHER = "Origin: https://other.example";
  private static final String FRIEND = "Origin: https://app.example";
  private static final String ALLOWED = "Access-Control-Allow-Origin";
  private static final String ASK = "GET /ds/sparql?query=ASK%7B%7D";
  private static final String FIREFOX =
      "User-Agent: Mozilla/5.0 (X11) Gecko/20100101 Firefox/140.0";
  private static final String INSERT = "INSERT DATA { <urn:a> <urn:b> 1 }";

  private static Served server;

  @BeforeAll
  static void start() throws InterruptedException {
    server =
        new Served("--data", MUSICIANS, "--update", "--allow-origin", "HTTPS://App.example:443/");
  }

  @AfterAll
  static void stop() throws InterruptedException {
    server.close();
  }

  @Test
  void noOtherSiteCanWriteInAnyWay() throws IOException {
    String count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";
    String before = server.query(count).body();
    String triple = "<urn:x> <urn:y> <urn:z> .";

    for (String from :
        List.of(
            OTHER,
            "Origin: null",
            "Origin: http://localhost:1",
            "Origin: https://app.example.other.example",
            "Sec-Fetch-Site: cross-site",
            "Sec-Fetch-Site: same-site")) {
      server.send("POST /ds/update", "update=DROP+ALL", FORM, from).is(403, "--allow-origin");
      server.send("POST /ds", "update=DROP+ALL", FORM, from).is(403);
      server.send("POST /ds/data?default", triple, "Content-Type: text/plain", from).is(403);
      server.send("POST /ds/patch", "A " + triple, FORM, from).is(403);
      server.send("DELETE /ds/data?default", null, from).is(403);
    }
    assertThat(server.query(count).body()).isEqualTo(before);
  }

  @Test
  void noOtherSiteCanRead() throws IOException {
    assertThat(server.send(ASK, null, OTHER).is(200).headers()).doesNotContainKey(ALLOWED);
    server.send(ASK + "&callback=steal", null, FIREFOX).is(403, "JSONP");
    server.send(ASK + "&callback=mine&output=json", null).is(200, "mine(");
  }

  @Test
  void aBrowserUnderAForeignHostIsRefusedAndOtherProgramsAreNot() throws IOException {
    String host = "Host: rebound.example:3030";

    for (String sign :
        List.of(
            FIREFOX,
            "Origin: http://rebound.example:3030",
            "Referer: http://rebound.example:3030/",
            "Priority: u=4")) {
      server.send(ASK, null, host, sign, "X-Forwarded-Host: localhost").is(403, "loopback");
    }
    server.send("POST /ds/update", INSERT, UPDATE, host, "User-Agent: curl/8").is(204);
    server.send(ASK, null, host, "Sec-Fetch-Mode: cors", "User-Agent: node").is(200);
    server.send(ASK, null, host, "User-Agent: Mozilla/5.0 (Linux) PowerShell/7.4").is(200);
    for (String own : List.of("localhost:1", "127.0.0.1", "[::1]:3030", "app.example")) {
      server.send(ASK, null, "Host: " + own, FIREFOX).is(200);
    }
  }

  @Test
  void theServersOwnPageMayWriteAlsoBehindAProxy() throws IOException {
    String own = "Origin: http://localhost:" + server.page().getPort();
    String proxied = "Origin: https://public.example";

    server.send("POST /ds/update", INSERT, UPDATE, own, FIREFOX).is(204);
    server.send("POST /ds/update", INSERT, UPDATE, proxied, "Sec-Fetch-Site: same-origin").is(204);
  }

  @Test
  void anAllowedSiteGetsCorsHeadersEvenOnErrors() throws IOException {
    Served.Reply preflight =
        server.send(
            "OPTIONS /ds/update",
            null,
            FRIEND,
            "Access-Control-Request-Method: POST",
            "Access-Control-Request-Headers: content-type");

    assertThat(preflight.is(204).headers())
        .containsEntry(ALLOWED, "https://app.example")
        .containsEntry("Access-Control-Allow-Headers", "content-type");
    assertThat(server.send("POST /ds/update", INSERT, UPDATE, FRIEND).is(204).headers())
        .containsKey(ALLOWED);
    assertThat(server.send("POST /ds/update", "oops", UPDATE, FRIEND).is(400).headers())
        .containsKey(ALLOWED);
    server.send("OPTIONS /ds/update", null, OTHER, "Access-Control-Request-Method: POST").is(403);
  }

  @Test
  void onlyASiteCanBeAllowed() {
    for (String site : List.of("*", "app.example", "https://app.example/path", "null")) {
      Run.specqp("serve", "--data", MUSICIANS, "--allow-origin", site).fails(2, "--allow-origin");
    }
  }
}
