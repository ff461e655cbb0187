package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.apache.http.HttpEntity;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.RequestBuilder;
import org.apache.http.entity.ByteArrayEntity;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.DefaultClientConnectionReuseStrategy;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.util.EntityUtils;

/** A plain HTTP client of a server on this machine. A user's password is their name. */
record Client(int port, String user) {
  static final String PREFIXES = "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";
  static final String SINGERS =
      "SELECT ?x ?score { ?x a :singer . ?x :plays :piano . BIND(sq:score() AS ?score) }"
          + " ORDER BY DESC(?score) LIMIT 10";

  /**
   * Nothing is retried, so a dropped request fails its test. A connection is not used again after
   * an error, because stock Fuseki may then close it without saying so.
   */
  private static final CloseableHttpClient HTTP =
      HttpClients.custom()
          .disableAutomaticRetries()
          .disableRedirectHandling()
          .disableContentCompression()
          .disableAuthCaching()
          .disableCookieManagement()
          .setMaxConnPerRoute(64)
          .setMaxConnTotal(256)
          .setConnectionReuseStrategy(
              (response, context) ->
                  response.getStatusLine().getStatusCode() < 300
                      && DefaultClientConnectionReuseStrategy.INSTANCE.keepAlive(response, context))
          .build();

  record Reply(int status, String body) {
    Reply succeeded() {
      assertThat(status).as(body).isBetween(200, 299);
      return this;
    }

    JsonObject json() {
      return JsonParser.parseString(succeeded().body).getAsJsonObject();
    }

    List<JsonObject> rows() {
      return json().getAsJsonObject("results").getAsJsonArray("bindings").asList().stream()
          .map(JsonElement::getAsJsonObject)
          .toList();
    }

    /** Rows of ?x and ?score, as in "bo 1.640". */
    List<String> ranking() {
      return rows().stream()
          .map(row -> ranked(value(row, "x"), Double.parseDouble(value(row, "score"))))
          .toList();
    }
  }

  Client(int port) {
    this(port, null);
  }

  static String ranked(String iri, double score) {
    return String.format(Locale.ROOT, "%s %.3f", iri.replace("http://example.org/", ""), score);
  }

  static String value(JsonObject row, String variable) {
    return row.getAsJsonObject(variable).get("value").getAsString();
  }

  Client as(String name) {
    return new Client(port, name);
  }

  String address(String path) {
    return "http://localhost:" + port + path;
  }

  Reply get(String path) {
    return send("GET", path, null, null);
  }

  /** The path may hold more parameters. */
  Reply query(String path, String query) {
    String form = "query=" + URLEncoder.encode(PREFIXES + query, UTF_8);
    return send("POST", path, "application/x-www-form-urlencoded", form);
  }

  Reply update(String path, String update) {
    return send("POST", path, "application/sparql-update", PREFIXES + update);
  }

  Reply send(String method, String path, String type, String body) {
    return sendBytes(method, path, type, body == null ? null : body.getBytes(UTF_8));
  }

  Reply sendBytes(String method, String path, String type, byte[] body) {
    RequestBuilder request =
        RequestBuilder.create(method)
            .setUri(address(path))
            .setHeader("Accept", "application/sparql-results+json, */*;q=0.1");
    if (body != null) {
      request.setEntity(new ByteArrayEntity(body));
    }
    if (type != null) {
      request.setHeader("Content-Type", type);
    }
    if (user != null) {
      byte[] credentials = (user + ":" + user).getBytes(UTF_8);
      request.setHeader(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }
    try (CloseableHttpResponse response = HTTP.execute(request.build())) {
      HttpEntity entity = response.getEntity();
      return new Reply(
          response.getStatusLine().getStatusCode(),
          entity == null ? "" : EntityUtils.toString(entity, UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
