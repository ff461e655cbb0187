package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.rdfpatch.changes.RDFChangesApply;
import org.apache.jena.rdfpatch.text.RDFPatchReaderText;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sys.JenaSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;

class PatchesTest {
  private static final String BOM = "\ufeff";

  static {
    JenaSystem.init();
  }

  private static List<Change> read(String type, String text) {
    return RecordReader.read(text.getBytes(UTF_8), type, "log/1");
  }

  private static List<Change> patch(String text) {
    return read("application/rdf-patch", text);
  }

  private static DatasetGraph readByJena(byte[] patch) {
    DatasetGraph data = DatasetGraphFactory.create();
    new RDFPatchReaderText(new ByteArrayInputStream(patch)).apply(new RDFChangesApply(data));
    return data;
  }

  @Test
  void jenasReaderMakesOneNodeOfTwoLabelsAndOursDoesNot() {
    String text = "A _:a1 <a:p> 1 .\nA _:b1 <a:p> 1 .";

    assertThat(readByJena(text.getBytes(UTF_8)).getDefaultGraph().size()).isOne();
    assertThat(patch(text)).doesNotHaveDuplicates().hasSize(2);
  }

  @Test
  void whatWeWriteIsReadBackByUsAndByJena() {
    List<Change> changes =
        read(
            "application/trig",
            """
            PREFIX : <http://example.org/\u00e9#>
            :a :p 01, 1.50, 1e0, true, "x\\n\\"\\\\\\u0000\ud83c\udfb5"@en-GB, "r"@ar--rtl, "?"^^:type .
            :g { [] :p <<( _:b :q <<( :s :p "o" )>> )>> {| :score 2 |} } _:g { :a :p <a:\\u00a0> }""");

    for (Change change : changes) {
      byte[] row = Patches.write(change);
      assertThat(patch(new String(row, UTF_8))).containsExactly(change);
      if (change instanceof Change.Data data) {
        assertThat(readByJena(row).contains(data.quad())).isTrue();
      }
    }
    assertThat(changes).hasSize(12);
  }

  @Test
  void aRecordReadsTheSameHoweverItWasSaved() {
    String text =
        "# a comment\nH id <a:1> .\nPA \"p\" <a:> .\nA <a:a> <a:b> \"c\" .\nD <a:a> <a:b> 1 <a:g> .\n";

    assertThat(patch(text)).hasSize(3);
    for (String saved : List.of(BOM + text, text.replace("\n", "\r\n"), text.strip())) {
      assertThat(patch(saved)).isEqualTo(patch(text));
    }
    assertThatThrownBy(
            () ->
                RecordReader.read(
                    "<a:a> <a:b> \"\u00e9\" .".getBytes(StandardCharsets.ISO_8859_1),
                    null,
                    "log/1"))
        .hasMessage("byte 13 is not valid UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A <a:a> <a:b> .",
        "A <a:a> <a:b> 1",
        "X .",
        ". .",
        "A <a:a> p:b 1 .",
        "A <a:a> <a:b> \"1\"^^xsd:int .",
        "A <a:a> 1 1 .",
        "A <a:a> <a:b> 1 2 .",
        "A <a:a> <a:b> 1 <urn:x-arq:UnionGraph> .",
        "A <a:a> <a:b> <<( <a:a> <a:b> 1 1 .",
        "D ANY <a:b> 1 .",
        "A <a:a> <a:b> 1 . TA .",
        "PA _:p <a:> ."
      })
  void aBadPatchIsRefused(String text) {
    assertThatThrownBy(() -> patch(text)).isInstanceOf(BadInputException.class);
  }

  @Test
  void aTextIsCutBetweenRowsUnlessOneIsTooLong() {
    String text = "row\n".repeat(130_000) + "x".repeat(600_000) + "\nend\n";
    List<String> pieces = new ArrayList<>();

    try (Spool spool = new Spool()) {
      spool.append(text.getBytes(UTF_8));
      spool.split(
          Spool.BYTES_PER_RECORD,
          (piece, number, last) -> pieces.add(new String(piece, UTF_8) + (last ? "$" : "")));
    }
    assertThat(String.join("", pieces)).isEqualTo(text + "$");
    assertThat(pieces)
        .extracting(String::length)
        .containsExactly(500_000, 20_000, 500_000, 100_006);
  }
}
