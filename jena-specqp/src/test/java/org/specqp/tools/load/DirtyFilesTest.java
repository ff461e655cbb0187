package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.FileLoader;

/** Files that load only with a flag, or only out of an archive. */
class DirtyFilesTest extends InputTestBase {
  private record Syntax(String extension, String good, List<String> bad) {}

  @Test
  void skippingLosesTheBadLinesAndNoOther() throws IOException {
    List<Syntax> syntaxes =
        List.of(
            new Syntax(
                "csv",
                "s%d,p,é,2",
                List.of("x,p,\"open", "x,p,\"a\"b", "x,,y", "x,p,y,high", "x,p,y,1,2", "x,p,¿")),
            new Syntax("tsv", "s%d\tp\té\t2", List.of("x\tp\t\"open", "x", "x\tp\ty\t-1")),
            new Syntax(
                "nt",
                "<s%d> <p> <é> .",
                List.of(
                    "<x> <p> <a b> .",
                    "<x> <p> \"open .",
                    "<x> <p> <y>",
                    "<x> <p> <y> . z",
                    "<x> <p> \"¿\" .",
                    "<x> <urn:specqp:score> \"no\" .")));
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      Syntax syntax = syntaxes.get(round % 3);
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      StringBuilder turtle = new StringBuilder();
      List<String> bad = new ArrayList<>();
      for (int line = 1; line <= 70; line++) {
        String end = round % 2 == 0 ? "\n" : "\r\n";
        if (line > 1 && random.nextInt(6) == 0) {
          String row = syntax.bad().get(random.nextInt(syntax.bad().size()));
          text.write((row + end).getBytes(ISO_8859_1));
          bad.add(line + " " + row.replace('¿', '\ufffd'));
        } else {
          text.write((syntax.good().formatted(line) + end).getBytes(UTF_8));
          turtle.append(":s" + line + " :p :é " + (round % 3 == 2 ? "." : "{| sq:score 2 |} ."));
        }
      }
      Path copy = folder.resolve("bad.txt");
      warnings.clear();
      assertLoads(
          loader(file("f." + syntax.extension(), text.toByteArray())).withBadLinesFile(copy),
          turtle.toString());
      assertThat(Files.readString(copy).replaceAll("# .*?, line (\\d+): .*\n", "$1 ").lines())
          .containsExactlyInAnyOrderElementsOf(bad);
      assertThat(warnings.stream().filter(warning -> warning.startsWith("skipped ")))
          .hasSize(Math.min(5, bad.size()));
      assertThat(warnings).last().asString().endsWith(bad.size() + " bad lines skipped");
    }
  }

  @Test
  void skippingKeepsCellsOfSeveralLinesAndWholeRowsOfEntities() throws IOException {
    Path table = file("t.csv", "id,v,w\na,\"x\ny\",1\nb,z,high\n");
    assertLoads(
        loader(table).withKey("id").withColumnKind("w", "number").withSkipBadLines(true),
        ":a :v 'x\\ny' ; :w 1 .");
  }

  @Test
  void skippingIsOfferedAndHidesNoWrongFormat() throws IOException {
    Path turtle = file("t.nt", ":a :p :b .\n");
    assertThat(failure(loader(turtle))).contains("line 1", "--skip-bad-lines");
    assertThat(failure(loader(file("t.csv", "a,p,b\na,,b\n"))))
        .contains("line 2", "--skip-bad-lines");
    assertThat(failure(loader(turtle).withSkipBadLines(true)))
        .contains("name it .ttl", "No line of");
    assertThatThrownBy(() -> loader(turtle).withBadLinesFile(folder.resolve("./t.nt")))
        .hasMessageContaining("would replace");
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Москва", "GBK,北京", "Shift JIS,表示"})
  void aNamedEncodingServesTablesAndRdf(String name, String word) throws IOException {
    Charset charset = Charset.forName(name.replace(' ', '_'));
    String turtle = "<a> <p> <" + word + "> .";
    Path rdf = file("t.ttl", turtle.getBytes(charset));
    assertLoads(loader(rdf).withEncoding(name), turtle);
    assertLoads(
        loader(file("t.csv", ("a,p," + word).getBytes(charset))).withEncoding(name), turtle);
    assertLoads(loader(file("marked.csv", "\ufeffa,p," + word)).withEncoding(name), turtle);
    assertThat(failure(loader(rdf))).contains("--encoding");
    assertThatThrownBy(() -> loader(rdf).withEncoding("klingon")).hasMessageContaining("not known");
  }

  @ParameterizedTest
  @ValueSource(strings = {"data.tar.gz", "data.tgz"})
  void aTarArchiveLoadsAsAZipDoes(String name) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (String part :
          List.of(
              "./README.txt=Hello", "./d/a.csv=a,p,b", "./d/._a.csv=x", "./b.nt=<c> <p> <d> .")) {
        byte[] content = part.substring(part.indexOf('=') + 1).getBytes(UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry(part.substring(0, part.indexOf('=')));
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
    byte[] packed = gzip(bytes.toByteArray());
    Path archive = file(name, packed);
    FileLoader all = loader(archive);
    assertThat(all.prefixes()).containsKey("");
    assertLoads(all, ":a :p :b . :c :p :d .");
    assertLoads(loader(archive.resolve("d/a.csv")), ":a :p :b .");
    assertThat(failure(loader(file(name, Arrays.copyOf(packed, packed.length - 4)))))
        .contains("cannot be read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"old.xls", "old.xlsx", "old.csv"})
  void anOldWorkbookIsToBeSavedAnew(String name) throws IOException {
    assertThat(
            failure(
                loader(file(name, "\u00d0\u00cf\u0011\u00e0\u00a1\u00b1".getBytes(ISO_8859_1)))))
        .contains("save it as .xlsx")
        .doesNotContain("damaged");
  }
}
