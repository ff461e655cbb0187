package org.specqp.cluster;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A client of the dataset {@code /ds} of a server on loopback. It never repeats a request. */
record Http(int port, Duration patience) {
  static final String PREFIXES = "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";

  /** The status of a request that got no reply. */
  static final int LOST = 0;

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The offset is -1 if the reply has none. */
  record Reply(int status, long offset, String body) {
    boolean isOk() {
      return status / 100 == 2;
    }

    Reply ok() {
      if (!isOk()) {
        throw new IllegalStateException("The server answered " + status + ": " + body);
      }
      return this;
    }

    /** Returns the lines of a CSV result, without its head and the example's namespace. */
    List<String> rows() {
      return ok().body.replace("http://example.org/", "").lines().skip(1).toList();
    }
  }

  Http(int port) {
    this(port, Duration.ofMinutes(2));
  }

  Reply query(String query, long minOffset) {
    return send(
        "POST", "/ds/sparql?minOffset=" + minOffset, "application/sparql-query", PREFIXES + query);
  }

  Reply update(String update) {
    return send("POST", "/ds/update", "application/sparql-update", PREFIXES + update);
  }

  Reply get(String path) {
    return send("GET", path, null, "");
  }

  /** Returns every quad, with the labels that its blank nodes have in the database, in order. */
  List<String> quads(long minOffset) {
    String query =
        "SELECT ?g (IRI(?a) AS ?s) ?p (IF(isBlank(?b), IRI(?b), ?b) AS ?o) { { ?a ?p ?b } UNION { GRAPH ?g { ?a ?p ?b } } }";
    return query(query, minOffset).rows().stream().sorted().toList();
  }

  /** Returns what {@code /$/ready} says of the dataset. */
  JsonObject state() {
    return JsonParser.parseString(get("/$/ready").body())
        .getAsJsonObject()
        .getAsJsonObject("datasets")
        .getAsJsonObject("/ds");
  }

  boolean isReady() {
    return get("/$/ready").isOk();
  }

  boolean isWriter() {
    return get("/$/ready?writable").isOk();
  }

  Reply send(String method, String path, @Nullable String type, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(patience)
            .header("Accept", "text/csv, text/turtle;q=0.9, application/trig;q=0.8")
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (type != null) {
      request.header("Content-Type", type);
    }
    try {
      HttpResponse<String> response =
          CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(
          response.statusCode(),
          response.headers().firstValueAsLong("SpecQP-Offset").orElse(-1),
          response.body());
    } catch (IOException | InterruptedException e) {
      return new Reply(LOST, -1, e.toString());
    }
  }
}
