package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;
import org.specqp.tools.file.RdfFiles;

class RdfFilesTest extends InputTestBase {
  private static final String SAMPLE = ":ada :name 'Åda'@sv ; :age 5 ; :knows [ :name 'bo' ] .";

  private static DatasetGraph trig(String text) {
    return RDFParser.fromString(PREFIXES + text, Lang.TRIG).toDatasetGraph();
  }

  private static void assertSame(DatasetGraph actual, DatasetGraph expected) {
    assertThat(IsoMatcher.isomorphic(actual, expected)).as("%s", actual).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ttl", "n3", "nt", "nq", "trig", "rdf", "jsonld", "rj", "trix", "rt", "rpb"})
  void readsEverySyntaxThatJenaWritesAlsoCompressed(String extension) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new BZip2CompressorOutputStream(bytes)) {
      RDFDataMgr.write(out, trig(SAMPLE).getDefaultGraph(), RDFLanguages.fileExtToLang(extension));
    }
    assertSame(load(file("data." + extension + ".bz2", bytes.toByteArray())), trig(SAMPLE));
  }

  @Test
  void givesEachStatementItsLineAndTakesAnUnknownExtensionForTurtle() throws IOException {
    List<Long> lines = new ArrayList<>();
    RdfFiles.parse(
        file("my.rules", PREFIXES + ":a :p 1 ;\r\n\r\n :q 2 .\n:b :p 3 ."),
        (quad, line) -> lines.add(line));
    assertThat(lines).containsExactly(2L, 4L, 5L);
  }

  @Test
  void resolvesRandomIrisAsJenaDoes() throws IOException {
    List<String> starts = List.of("http://h", "https://H:80/", "urn:x:", "", "/", "file:");
    List<String> parts = List.of("a", "B", "/", ".", "..", "#", "?", "%41", "é", "~", ":", "(");
    Random random = new Random(4);
    StringBuilder text = new StringBuilder("BASE <http://example.org/a/b>\n");
    for (int i = 0; i < 2_000; i++) {
      text.append("<s").append(i).append("> <p> <").append(starts.get(random.nextInt(6)));
      random.ints(4, 0, parts.size()).forEach(part -> text.append(parts.get(part)));
      text.append("> .\n");
    }
    assertThat(load(file("iris.ttl", text.toString())).stream())
        .containsExactlyInAnyOrderElementsOf(
            RDFParser.fromString(text.toString(), Lang.TURTLE).toDatasetGraph().stream().toList());
  }

  @Test
  void aQuotedTripleGetsOneReifierInItsOwnGraphAndIsNotAsserted() throws IOException {
    String quads =
        """
        << <a> <p> "x y" >> <confidence> "0.9" <g> .
        <<<a> <p> "x y">> <source> _:web <g> .
        <b> <doubts> << << <a> <p> <c> >> <q> <d> >> .
        _:r <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies> <<( <a> <p> <e> )>> .
        """;
    assertSame(
        load(file("old.nq", quads)),
        trig(
            ":g { << :a :p 'x y' >> :confidence '0.9' ; :source [] }"
                + " :b :doubts << << :a :p :c >> :q :d >> . << :a :p :e >> ."));
  }

  @Test
  void keepsTheBlankNodesOfDifferentFilesApart() throws IOException {
    Path file = file("data.nt", "_:a <p> _:a .");
    assertSame(load(file, file), trig("_:a :p _:a . _:b :p _:b ."));
  }

  @Test
  void honoursTheEncodingThatXmlDeclares() throws IOException {
    String xml =
        """
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">
        <r:Description r:about="ada"><name>Åda</name></r:Description></r:RDF>
        """;
    assertSame(load(file("data.rdf", xml.getBytes(ISO_8859_1))), trig(":ada :name 'Åda' ."));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.ttl    | <a> <p> <b> .~<a> <p> ; .           | line 2
          a.ttl    | ~~x:a <p> <b> .                     | line 3: Undefined prefix
          a.ttl    | ~<a> <p> "é" .                      | line 2: byte 0xE9 is not valid UTF-8
          a.nt     | ~<a> <p> "é" .                      | line 2: byte 0xE9
          a.jsonld | {~"urn:x:p": "é"}                   | line 2: byte 0xE9
          a.rdf    | <a>~é</a>                           | line 2: byte 0xE9
          a.nt     | <a> <p> <b>~<a> <p> <c> .           | line 1: expected a dot
          a.nt     | ~<a> <p> <b> <g> .                  | line 2: expected a dot
          a.nt     | ~:a :p :b .                         | line 2: expected an <IRI>
          a.nt     | ~"a" <p> <b> .                      | line 2: Subject is a literal
          a.nq     | ~<< <a> <p> <b> <c> >> <q> <d> .    | line 2: expected >>
          a.nq     | ~<a> <p>                            | line 2: the file ends
          a.jsonld | {~"a": }                            | line 2
          a.jsonld | {"urn:x:p": "}"}~{"urn:x:p": 2}     | line 2: more follows the end
          a.rdf    | ~<a></b>                            | line 2
          """)
  void namesTheFileAndLineOfAnError(String name, String text, String message) throws IOException {
    Path file = file(name, text.replace('~', '\n').getBytes(ISO_8859_1));
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + ", " + message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rt", "rpb"})
  void refusesABinaryFileThatEndsInsideAStatement(String extension) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    RDFDataMgr.write(bytes, trig(SAMPLE), RDFLanguages.fileExtToLang(extension));
    for (int missing = 1; missing < 20; missing++) {
      Path file =
          file("cut." + extension, Arrays.copyOf(bytes.toByteArray(), bytes.size() - missing));
      assertThatThrownBy(() -> load(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(file + ": ", "cut short");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.ttl    | <a> <p> <b> .~<a> <p> 12                               | 2 | , line 2: the last statement has no dot
          a.trig   | <g> { <a> <p> <b> }~<a> <p> <c> ;                      | 2 | , line 2: the last statement has no dot
          a.jsonld | {"@id": "http://h/a b", "urn:x:p": 1}                  | 1 | : Bad IRI: <http://h/a b>
          a.jsonld | {"urn:x:p": {"@id": "http://h/a b"}}                   | 1 | : Bad IRI: <http://h/a b>
          a.jsonld | {"urn:x:p": [1, {"@value": "x", "@language": "a_b"}]}  | 1 | : Language tag
          a.jsonld | {"@id": "a",~"urn:x:p": {"@id": "New York"}}           | 1 | , line 2: the @id "New York"
          a.jsonld | {"urn:x:p": {"@id": "b",~"@annotation": {}}}           | 1 | , line 2: @annotation is not read
          """)
  void warnsOfWhatMayBeLost(String name, String text, int statements, String message)
      throws IOException {
    Path file = file(name, text.replace('~', '\n'));
    assertThat(load(file).stream()).hasSize(statements);
    assertThat(warnings)
        .isNotEmpty()
        .doesNotHaveDuplicates()
        .allMatch(warning -> warning.startsWith(file + message));
  }

  @Test
  void saysNothingOfWholeFiles() throws IOException {
    load(
        file("a.ttl", "<a> <p> <b> . # the end"),
        file("a.trig", "<a> <p> <b> . <g> { <a> <p> <b> }"),
        file("a.jsonld", "[{\"@id\": \"\", \"urn:x:p\": \"\\\"}]\"}, {\"@id\": \"é#x\"}]\n"));
    assertThat(warnings).isEmpty();
  }
}
