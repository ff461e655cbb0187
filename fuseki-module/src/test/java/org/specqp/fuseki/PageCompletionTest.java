package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.access.SecurityContext;
import org.apache.jena.fuseki.access.SecurityContextView;
import org.apache.jena.fuseki.access.SecurityRegistry;
import org.apache.jena.fuseki.auth.Auth;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.TDB2;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.Settings;
import org.specqp.SpecQP;

class PageCompletionTest {
  private static final String EX = "http://example.org/";
  private static final String RDFS = "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";
  private static final String PLACES =
      """
      :m1 rdfs:label 'São Paulo' ; a :BigCity {| sq:score 3 |} ; :hasTimeZone :m5 ; :founded 1554 .
      :m2 rdfs:label 'Łódź', 'Lodsch'@de ; a :BigCity ; :hasTimeZone :m6 .
      :m3 rdfs:label 'Gießen' ; a :Town ; :hasTimeZone :m6 ; :motto 'say "}"' .
      :m4 rdfs:label '東京都' ; :twin <http://example.org/Caf%C3%A9_Town> ;
        :since '1868'^^<http://www.w3.org/2001/XMLSchema#gYear> .
      :k1 rdfs:label 'Kettle', 'Mower' ; :x :k1, :k2 . :k2 rdfs:label 'K', 'Mowe' . :k3 rdfs:label 'K++', 'Möwe' .
      :m5 rdfs:label 'Brasília Time' .
      GRAPH :g { :m6 rdfs:label 'Central European Time' ; rdfs:comment 'UTC+1' }
      """;
  private static final String OPEN =
      "GRAPH :one { :ada :plays :piano, :sax ; rdfs:label 'Ada' . :bo :plays :piano }";
  private static final String HIDDEN =
      """
      :secret :plays :sitar .
      GRAPH :secrets { :ada rdfs:label 'Secret' ; :spies :bo ; :plays :shawm . :piano rdfs:comment 'secret' .
                       :cy :plays :sax . :di :plays :sax }
      """;
  private static final List<String> STORES = List.of("indexed", "union", "scanned", "words");
  private static final List<String> WORDS = List.of("ab", "abc", "b", "bca", "ca", "cab", "cc");

  /** Subject, predicate and object, as local names. */
  private static final List<List<String>> RANDOM = randomTriples(new Random(16));

  private static final SecurityRegistry RIGHTS = new SecurityRegistry();

  @AutoClose private static final Servers SERVERS = new Servers();
  private static Client anonymous;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    RIGHTS.put("ada", SecurityContext.ALL);
    RIGHTS.put("bo", new SecurityContextView(EX + "one"));
    FusekiServer.Builder builder = Servers.withUsers(FusekiServer.create(), folder);
    String random =
        RANDOM.stream()
            .map(triple -> ":" + String.join(" :", triple) + " {| sq:score 2 |} .\n")
            .collect(Collectors.joining());
    for (String store : STORES) {
      builder.add("/random-" + store, Servers.service(dataset(store, random)));
      builder.add("/changing-" + store, Servers.service(dataset(store, OPEN)));
      Map.of("/all-", OPEN + HIDDEN, "/open-", OPEN)
          .forEach(
              (name, data) ->
                  builder.add(
                      name + store,
                      Servers.service(DataAccessCtl.controlledDataset(dataset(store, data), RIGHTS))
                          .setAuthPolicy(Auth.policyAllowSpecific("ada", "bo", "cy"))));
    }
    builder.add("/places", Servers.service(dataset("indexed", PLACES)));
    builder.add("/places-words", Servers.service(dataset("words", PLACES)));
    anonymous = SERVERS.start(builder);
  }

  private static DatasetGraph dataset(String store, String trig) {
    DatasetGraph base =
        store.equals("scanned")
            ? DatasetGraphFactory.createTxnMem()
            : DatabaseMgr.createDatasetGraph();
    base.getContext().set(TDB2.symUnionDefaultGraph, store.equals("union"));
    return SpecQP.wrap(
        Servers.load(base, RDFS + trig), Settings.defaults().withWords(store.equals("words")));
  }

  private static List<List<String>> randomTriples(Random random) {
    List<String> names =
        WORDS.stream().flatMap(one -> WORDS.stream().map(two -> one + "_" + two)).toList();
    return Stream.generate(
            () ->
                List.of(
                    names.get(random.nextInt(names.size())),
                    "p" + random.nextInt(3),
                    names.get(random.nextInt(1 + random.nextInt(names.size())))))
        .limit(900)
        .distinct()
        .toList();
  }

  private static Client.Reply ask(Client client, String dataset, String part) {
    return client.query(
        dataset + "/sparql?specqp-page=" + URLEncoder.encode(part, UTF_8), "ASK {}");
  }

  /** Asks as a keystroke does, of whatever names the server has by now. */
  private static JsonObject type(Client client, String dataset, String place, String text) {
    String[] words = place.split(" :");
    Map<String, Object> arguments =
        Map.of(
            "place",
            words[0],
            "iri",
            EX + words[words.length - 1],
            "text",
            text,
            "prefixes",
            Map.of("", EX));
    return ask(client, dataset, "complete " + new Gson().toJson(arguments)).json();
  }

  private static JsonObject complete(Client client, String dataset, String place, String text) {
    assertThat(ask(client, dataset, "names").json().get("coverage").getAsString())
        .isEqualTo("whole");
    return type(client, dataset, place, text);
  }

  private static List<JsonObject> items(JsonObject reply) {
    return reply.getAsJsonArray("items").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private static List<String> texts(JsonObject reply) {
    return items(reply).stream()
        .map(
            item ->
                Stream.of("predicate", "term")
                    .filter(item::has)
                    .map(part -> item.get(part).getAsString())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          entity              | SAO p       | :m1
          entity              | paulo são   | :m1
          entity              | lodz        | :m2
          entity              | lodsch      | :m2
          entity              | giessen     | :m3
          entity              | 京都        | :m4
          entity              | cafe        | :Caf%C3%A9_Town
          entity              | bigcity     | :BigCity
          entity              | time        | :m6, :m5
          entity              | aulo        | :m1
          entity              | ulo         |
          entity              | K++         | :k3, :k2, :k1
          entity              | Möwe        | :k3, :k2, :k1
          predicate           | HASTIMEZ    | :hasTimeZone
          predicate           | time        | :hasTimeZone, :hasTimeZone :m6, :hasTimeZone :m5
          predicate           | city        | a :BigCity
          predicate           | score       |
          predicate           | reifies     |
          object :hasTimeZone | ''          | :m6, :m5
          object :hasTimeZone | bras        | :m5
          object :founded     | 15          | 1554
          object :motto       | say         | "say \\"}\\""
          """)
  void namesAreFoundByLabelOrLocalName(String place, String typed, String expected) {
    List<String> found = texts(complete(anonymous, "/places", place, typed));
    assertThat(texts(type(anonymous, "/places-words", place, typed))).isEqualTo(found);

    assertThat(
            found.stream()
                .filter(text -> !text.contains("label"))
                .collect(Collectors.joining(", "))
                .replace("<" + EX, ":")
                .replace(">", ""))
        .isEqualTo(expected == null ? "" : expected);
  }

  @Test
  void anItemBringsItsLabelAndThePrefixesThatItNeeds() {
    JsonObject zone = items(complete(anonymous, "/places", "entity", "central")).get(0);
    JsonObject label = items(complete(anonymous, "/places", "predicate", "label")).get(0);

    assertThat(zone.get("label").getAsString()).isEqualTo("Central European Time");
    assertThat(zone.get("description").getAsString()).isEqualTo("UTC+1");
    assertThat(zone.get("declarations").getAsString()).isEmpty();
    assertThat(label.get("predicate").getAsString()).isEqualTo("rdfs:label");
    assertThat(label.get("declarations").getAsString()).isEqualTo(RDFS);
  }

  @Test
  void everyFeatureOnOfferMatchesAsItIsWritten() {
    for (String typed : List.of("1", "s", "c", "l", "東")) {
      JsonObject reply = complete(anonymous, "/places", "predicate", typed);
      assertThat(items(reply)).isNotEmpty();
      for (int at = 0; at < items(reply).size(); at++) {
        JsonObject item = items(reply).get(at);
        String pattern = "?x " + texts(reply).get(at) + (item.has("term") ? "" : " ?y");
        String query =
            item.get("declarations").getAsString()
                + "SELECT * { { %s } UNION { GRAPH ?g { %s } } }".formatted(pattern, pattern);
        assertThat(anonymous.query("/places/sparql", query).rows())
            .as(query)
            .hasSize(item.get("uses").getAsInt());
      }
    }
  }

  @Test
  void aPredicateWithoutSuchAnObjectOffersOthersAndSaysSo() {
    JsonObject reply = complete(anonymous, "/places", "object :hasTimeZone", "lodz");

    assertThat(texts(reply)).containsExactly(":m2");
    assertThat(reply.get("elsewhere").getAsBoolean()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/random-indexed", "/random-scanned", "/random-words"})
  void theMostUsedMatchesComeFirstAsANaiveCountHasThem(String dataset) {
    for (String typed : List.of("", "a", "bc", "c", "ca b", "cab", "x")) {
      for (String place : List.of("entity", "object :p0", "object :p2")) {
        Map<String, Integer> uses = new HashMap<>();
        for (List<String> triple : RANDOM) {
          if (place.equals("entity")) {
            uses.merge(":" + triple.get(0), 1, Integer::sum);
          }
          if (place.equals("entity") || place.endsWith(triple.get(1))) {
            uses.merge(":" + triple.get(2), 1, Integer::sum);
          }
        }
        uses.keySet().removeIf(name -> !matches(name.substring(1), typed));

        JsonObject reply = complete(anonymous, dataset, place, typed);

        List<Integer> counts =
            items(reply).stream().map(item -> item.get("uses").getAsInt()).toList();
        assertThat(texts(reply).stream().map(uses::get)).as(place + typed).isEqualTo(counts);
        // Names with just the typed words come first, however rare they are.
        Comparator<String> order =
            Comparator.comparing((String name) -> !words(name).equals(words(typed)))
                .thenComparing(name -> -uses.get(name));
        assertThat(counts)
            .isEqualTo(uses.keySet().stream().sorted(order).limit(12).map(uses::get).toList());
      }
    }
  }

  private static Set<String> words(String text) {
    return Stream.of(text.replace(":", "").split("[_ ]")).collect(Collectors.toSet());
  }

  private static boolean matches(String name, String typed) {
    return words(typed).stream()
        .allMatch(word -> words(name).stream().anyMatch(own -> own.startsWith(word)));
  }

  @Test
  void theWordIndexOffersWhatIsAddedAtOnce() {
    anonymous.update("/changing-words/update", "INSERT DATA { :cy :plays :harp }").succeeded();
    JsonObject reply = type(anonymous, "/changing-words", "object :plays", "ha");
    assertThat(texts(reply)).containsExactly(":harp");
    assertThat(reply.get("due").getAsBoolean()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/changing-indexed", "/changing-scanned"})
  void whatIsDeletedGoesAtOnceAndWhatIsAddedComesWithTheNextReading(String dataset)
      throws Exception {
    assertThat(texts(complete(anonymous, dataset, "object :plays", "")))
        .containsExactly(":piano", ":sax");

    anonymous
        .update(
            dataset + "/update",
            "DELETE DATA { GRAPH :one { :ada :plays :sax } }; INSERT DATA { :cy :plays :harp }")
        .succeeded();

    assertThat(texts(type(anonymous, dataset, "object :plays", ""))).containsExactly(":piano");
    StockFuseki.await(
        "the new name", () -> texts(complete(anonymous, dataset, "entity", "har")).size() == 1);
  }

  @Test
  void namesFromSomeGraphsAreNotTakenForThoseOfAll() {
    String part = "/changing-union/sparql?specqp-page=names";
    anonymous.query(part, "ASK FROM :nothing {}").succeeded();

    assertThat(type(anonymous, "/changing-union", "entity", "").get("coverage").getAsString())
        .isEqualTo("reading");
    assertThat(texts(complete(anonymous, "/changing-union", "entity", "pia")))
        .containsExactly(":piano");
    assertThat(type(anonymous, "/changing-union", "entity", "").get("due").getAsBoolean())
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"indexed", "union", "scanned", "words"})
  void aHiddenGraphChangesNothingOnOffer(String store) {
    Client ada = anonymous.as("ada");
    Client bo = anonymous.as("bo");
    for (String place : List.of("entity", "predicate", "object :plays", "object :spies")) {
      for (String typed : List.of("", "s", "secret", "p")) {
        // Ada goes first, to leave the server with the hidden names at hand.
        complete(ada, "/all-" + store, place, typed);
        assertThat(items(complete(bo, "/all-" + store, place, typed)))
            .isEqualTo(items(complete(bo, "/open-" + store, place, typed)));
      }
    }
    String like = "like {\"iri\": \"" + EX + "ada\"}";
    assertThat(ask(ada, "/all-" + store, like).succeeded().body()).contains(":sax");
    assertThat(ask(bo, "/all-" + store, like).succeeded())
        .isEqualTo(ask(bo, "/open-" + store, like));
    assertThat(texts(complete(ada, "/all-" + store, "object :plays", "")))
        .startsWith(":sax")
        .contains(":shawm");
    assertThat(texts(complete(bo, "/all-" + store, "object :plays", "")))
        .containsExactly(":piano", ":sax");
    assertThat(ask(anonymous, "/all-" + store, "complete").status()).isEqualTo(401);
  }

  @Test
  void aRightThatIsTakenAwayHoldsFromTheNextKeystroke() {
    Client cy = anonymous.as("cy");
    RIGHTS.put("cy", new SecurityContextView(EX + "one", "urn:x-arq:DefaultGraph"));
    assertThat(texts(complete(cy, "/all-indexed", "entity", "sitar"))).containsExactly(":sitar");

    RIGHTS.put("cy", new SecurityContextView(EX + "one"));

    assertThat(texts(type(cy, "/all-indexed", "entity", "sitar"))).isEmpty();
  }
}
