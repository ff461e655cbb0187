package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.vocabulary.XSD;
import org.junit.jupiter.api.Test;

/** The command line and the two stock servers, as processes. */
class ProcessesIT extends WithBroker {
  @Test
  void aPausedWriterIsReplacedAndCannotForkTheData() throws Exception {
    Object[] flags = {
      "--kafka",
      brokers.address(),
      "--topic",
      topic,
      "--update",
      "--kafka-config",
      Served.quickFailover(folder)
    };
    List<Served> servers =
        List.of(
            stoppedLater(Served.start(folder, "a", Child.FRUGAL, flags)),
            stoppedLater(Served.start(folder, "b", Child.FRUGAL, flags)));
    servers.forEach(Served::awaitReady);
    Served first = Served.awaitWriter(servers);
    Served second = servers.get(1 - servers.indexOf(first));
    String claim =
        "INSERT { :seat :takenBy '%s' } WHERE { FILTER NOT EXISTS { :seat :takenBy ?anyone } }";
    first.http().update("INSERT DATA { :a :b :c }").ok();

    first.process().pause();
    CompletableFuture<Http.Reply> late =
        CompletableFuture.supplyAsync(
            () ->
                first.http().update(claim.formatted("first") + "; INSERT DATA { :late :write 1 }"));
    Child.await("the takeover", second.http()::isWriter);
    long offset = second.http().update(claim.formatted("second")).ok().offset();
    first.process().resume();

    assertThat(late.get().status()).isEqualTo(503);
    assertThat(assertSame(offset, first.http(), second.http()))
        .containsExactly(",a,b,c", ",seat,takenBy,second");
    second.close();
    Child.await("the return", () -> first.http().update("CLEAR ALL").isOk());
  }

  @Test
  void stockServersOfBothVersionsShareALog() throws Exception {
    Http five = stock(5, Child.JAVA);
    Child.await("the election", five::isWriter);
    AutoCloseable fiveProcess = started.peek();
    Http six = stock(6, java25());
    String terms =
        "19.90, 01, 1e23, 1.10e0, true, 'x'@en-GB, '2020-01-01T00:00:00.0+00:00'^^<%s>, 2.50 {| sq:score 0.90 |}"
            .formatted(XSD.dateTime);

    produce(TURTLE, ":ada a :singer {| sq:score 10 |} ; :has [ :p (1 2) ] .");
    long offset =
        five.update("INSERT DATA { :bo a :vocalist {| sq:score 40 |} ; :has " + terms + " }")
            .ok()
            .offset();
    assertThat(six.query(SINGERS, offset).rows()).containsExactly("ada,1.0e0", "bo,0.8e0");
    assertThat(six.state().get("digest")).isEqualTo(five.state().get("digest"));
    assertThat(six.state().has("mismatch")).isFalse();
    assertThat(six.get("/ds/data?default").ok().body()).doesNotContain("specqp-log");

    fiveProcess.close();
    Child.await("the takeover", six::isWriter);
    assertRefused(six.update("INSERT DATA { :a :b :c {| sq:score -1 |} }"), 400, "-1");
    six.send("POST", "/ds/patch", PATCH, "A <a:a> <a:b> 1 .").ok();
    assertThat(six.quads(six.send("DELETE", "/ds/data?default", null, "").ok().offset())).isEmpty();
  }

  /** Runs config/replica.ttl, with nothing on the classpath but Fuseki and our two jars. */
  private Http stock(int major, Path java) throws IOException {
    Path home = Files.createDirectories(folder.resolve("fuseki-" + major));
    PathUtils.copyDirectory(ROOT.resolve("config/example"), home.resolve("example"));
    String example = Files.readString(ROOT.resolve("config/replica.ttl"));
    Path config =
        Files.writeString(
            home.resolve("replica.ttl"),
            example
                .replace("localhost:9092", brokers.address())
                .replace("\"specqp-writes\"", "\"" + topic + "\"")
                .replace(
                    "# sq:kafkaConfig <client.properties>",
                    "sq:kafkaConfig <" + Served.quickFailover(home).getFileName() + ">"));
    String classpath =
        Stream.of(
                "fuseki-module/target/stock/fuseki-" + major + ".jar",
                "fuseki-module/target/specqp-fuseki.jar",
                "kafka-module/target/specqp-kafka.jar")
            .map(jar -> ROOT.resolve(jar).toString())
            .collect(Collectors.joining(File.pathSeparator));
    Http http = new Http(Child.freePort());
    List<String> arguments =
        List.of(
            "org.apache.jena.fuseki.main.cmds.FusekiServerCmd",
            "--localhost",
            "--port",
            "" + http.port(),
            "--config",
            config.toString());
    return stoppedLater(
            new Served(
                new Child(java, Child.FRUGAL, classpath, arguments, home.resolve("log")),
                http,
                home.resolve("replica-database")))
        .awaitReady()
        .http();
  }

  /** The one that JAVA25_HOME names, or else one that is installed beside the running Java. */
  private static Path java25() throws IOException {
    try (Stream<Path> homes = Files.list(Child.JAVA.getParent())) {
      return Optional.ofNullable(System.getenv("JAVA25_HOME"))
          .map(Path::of)
          .or(() -> homes.filter(home -> home.getFileName().toString().contains("25")).findFirst())
          .orElseThrow(() -> new IllegalStateException("Set JAVA25_HOME to a Java 25"));
    }
  }
}
