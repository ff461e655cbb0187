package org.specqp.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.specqp.cli.Run.specqp;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way of saving the same data, rules and query gives the ranking of the clean files. */
class SavedFilesTest {
  private static final String RANKING = "zoë=1.640 cœur=1.300 ada=1.250";
  private static final String PREFIXES =
      "PREFIX : <http://example.org/>\nPREFIX sq: <urn:specqp:>\n";
  private static final String RULES =
      PREFIXES + "# é\n[] sq:from :singer ; sq:to :vocalisté ; sq:weight 0.8 .\n";
  private static final String QUERY =
      PREFIXES
          + "# é\nSELECT ?x ?v { ?x :is :singer ; :plays :piano BIND(sq:score() AS ?v) }\n"
          + "ORDER BY DESC(?v)\n";
  private static final List<String> ROWS =
      List.of(
          "ada is singer 100",
          "ada plays piano 0.5",
          "zoë is singer 40",
          "zoë is vocalisté 8",
          "zoë plays piano 2",
          "cœur is vocalisté 10",
          "cœur plays piano 1");
  private static final String TURTLE = PREFIXES + rows(":%s :%s :%s {| sq:score %s |} .");
  private static final String CSV = "subject,predicate,object,score\n" + rows("%s,%s,%s,%s");

  record Saving(UnaryOperator<String> name, UnaryOperator<String> text, Charset charset) {}

  record Data(String name, String text, Charset charset) {}

  private static final Saving CLEAN = new Saving(name -> name, text -> text, UTF_8);

  @TempDir Path folder;

  private static String rows(String format) {
    return ROWS.stream()
        .map(row -> format.formatted((Object[]) row.split(" ")) + "\n")
        .collect(Collectors.joining());
  }

  static Stream<Named<Saving>> savings() {
    return Stream.of(
        named("clean", CLEAN),
        named("byte-order mark", new Saving(name -> name, text -> "\ufeff" + text, UTF_8)),
        named("UTF-16, big-endian", new Saving(name -> name, text -> text, UTF_16)),
        named("UTF-16, little-endian", new Saving(name -> name, text -> "\ufeff" + text, UTF_16LE)),
        named("CRLF", new Saving(name -> name, text -> text.replace("\n", "\r\n"), UTF_8)),
        named("CR", new Saving(name -> name, text -> text.replace("\n", "\r"), UTF_8)),
        named("upper case", new Saving(name -> name.toUpperCase(Locale.ROOT), text -> text, UTF_8)),
        named("gzip", new Saving(name -> name + ".GZ", text -> text, UTF_8)));
  }

  static Stream<Named<Data>> forms() {
    String triple = "<http://example.org/%1$s> <http://example.org/%2$s> <http://example.org/%3$s>";
    String old = rows(triple + " .\n<< " + triple + " >> <http://example.org/sure> \"%4$s\" .");
    String classic =
        ":%1$s :%2$s :%3$s . [] r:subject :%1$s; r:predicate :%2$s; r:object :%3$s; :sure %4$s .";
    String rdf = "PREFIX r: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";
    return Stream.of(
        form("no header", "d.csv", rows("%s,%s,%s,%s")),
        form("tabs", "d.tsv", CSV.replace(',', '\t')),
        form(
            "other order and case",
            "d.csv",
            "SCORE,Object,Subject,PREDICATE\n" + rows("%4$s,%3$s,%1$s,%2$s")),
        form("title row", "d.csv", "Musicians,,,\n\n" + CSV),
        form("title row and no header", "d.csv", "Musicians\n" + rows("%s,%s,%s,%s")),
        form("empty rows", "d.csv", CSV.replace("\n", "\n,,,\n\n")),
        form("semicolons", "d.csv", CSV.replace(',', ';')),
        form("decimal commas", "d.csv", CSV.replace(',', ';').replace('.', ',')),
        form("quotes and spaces", "d.csv", rows("\"%s\", \"%s\" ,%s , %s")),
        named("Windows-1252", new Data("d.csv", CSV, Charset.forName("windows-1252"))),
        form("older N-Triples", "d.nt", old),
        form("older N-Quads", "d.nq", old),
        form("classic reification", "d.ttl", PREFIXES + rdf + rows(classic)));
  }

  private static Named<Data> form(String title, String name, String text) {
    return named(title, new Data(name, text, UTF_8));
  }

  private Path save(String name, String text, Saving saving) throws IOException {
    Path file = folder.resolve(saving.name().apply(name));
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out = file.toString().endsWith(".GZ") ? new GZIPOutputStream(raw) : raw) {
      out.write(saving.text().apply(text).getBytes(saving.charset()));
    }
    return file;
  }

  private Run query(Path data, Saving saving) throws IOException {
    return specqp(
        "query",
        "--data=" + data,
        "--base=http://example.org/",
        "--score-property=sq:score",
        "--score-property=http://example.org/sure",
        "--rules=" + save("rules.ttl", RULES, saving),
        "--results=csv",
        save("query.rq", QUERY, saving));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void dataRulesAndQueryRankAlikeHoweverTheyAreSaved(Saving saving) throws IOException {
    assertThat(query(save("data.ttl", TURTLE, saving), saving).ranking()).isEqualTo(RANKING);
    assertThat(query(save("data.csv", CSV, saving), saving).ranking()).isEqualTo(RANKING);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void dataRanksAlikeInEveryForm(Data data) throws IOException {
    Path file = Files.writeString(folder.resolve(data.name()), data.text(), data.charset());
    assertThat(query(file, CLEAN).ranking()).isEqualTo(RANKING);
  }

  @Test
  void rdfAndQueriesInACodePageAreRefusedWithTheirLine() throws IOException {
    Saving latin = new Saving(name -> name, text -> text, ISO_8859_1);
    query(save("data.ttl", TURTLE, latin), CLEAN).fails(1, "data.ttl, line 5", "UTF-8");
    query(save("data.ttl", TURTLE, CLEAN), latin).fails(1, "query.rq, line 3", "UTF-8");
  }
}
