package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.http.Header;
import org.apache.http.HttpEntity;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.RequestBuilder;
import org.apache.http.entity.StringEntity;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.util.EntityUtils;

/** {@code specqp serve} on a thread of this process, with a client that may set any header. */
final class Served implements AutoCloseable {
  static final String FORM = "Content-Type: application/x-www-form-urlencoded";
  static final String QUERY = "Content-Type: application/sparql-query";
  static final String UPDATE = "Content-Type: application/sparql-update";

  private final Thread thread;
  private final URI page;

  record Reply(int status, Map<String, String> headers, String body) {
    Reply is(int expected, String... parts) {
      assertThat(status).as(body).isEqualTo(expected);
      Stream.of(parts).forEach(part -> assertThat(body).contains(part));
      return this;
    }
  }

  Served(Object... flags) throws InterruptedException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), new PrintStream(out), new PrintStream(err));
    String[] arguments =
        Stream.concat(Stream.of("serve", "--port", "0"), Stream.of(flags).map(String::valueOf))
            .toArray(String[]::new);
    thread = new Thread(() -> Main.run(terminal, arguments));
    thread.start();
    while (thread.isAlive() && !out.toString(UTF_8).contains("\n")) {
      Thread.sleep(20);
    }
    assertThat(out.toString(UTF_8))
        .as(err.toString(UTF_8))
        .matches("http://localhost:\\d+/specqp/\\R");
    page = URI.create(out.toString(UTF_8).strip());
  }

  URI page() {
    return page;
  }

  Reply query(String query) throws IOException {
    return send("POST /ds/sparql", query, QUERY, "Accept: text/csv, text/turtle");
  }

  Reply update(String update) throws IOException {
    return send("POST /ds/update", update, UPDATE);
  }

  Reply send(String line, String body, String... headers) throws IOException {
    return sendEntity(line, body == null ? null : new StringEntity(body, UTF_8), headers);
  }

  /** The line is a method and a path. */
  Reply sendEntity(String line, HttpEntity body, String... headers) throws IOException {
    String[] words = line.split(" ");
    RequestBuilder request =
        RequestBuilder.create(words[0]).setUri(page.resolve(words[1])).setEntity(body);
    for (String header : headers) {
      request.setHeader(header.split(": ", 2)[0], header.split(": ", 2)[1]);
    }
    try (CloseableHttpClient client = HttpClients.createMinimal();
        CloseableHttpResponse response = client.execute(request.build())) {
      Map<String, String> received = new HashMap<>();
      for (Header header : response.getAllHeaders()) {
        received.put(header.getName(), header.getValue());
      }
      return new Reply(
          response.getStatusLine().getStatusCode(),
          received,
          response.getEntity() == null ? "" : EntityUtils.toString(response.getEntity(), UTF_8));
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join();
  }
}
