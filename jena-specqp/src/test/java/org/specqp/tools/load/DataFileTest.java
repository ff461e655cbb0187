package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import org.specqp.Settings;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.table.ReadOptions;

class DataFileTest extends InputTestBase {
  private static final String TRIPLE = "<urn:x:s> <urn:x:p> <urn:x:o> .\n";

  private FileLoader loader(Path... files) {
    return FileLoader.of(files).withBase(BASE).withListener(listener);
  }

  private static long count(FileLoader loader) {
    return loader.load(DatasetGraphFactory.create(), Settings.defaults());
  }

  private static byte[] packed(String method, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private Path zip(String... namesAndTexts) throws IOException {
    Path file = folder.resolve("data.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      out.setLevel(0);
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        out.putNextEntry(new ZipEntry(namesAndTexts[i]));
        out.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return file;
  }

  @ParameterizedTest
  @CsvSource({"xz, xz", "zstd, zst"})
  void readsAllPartsOfACompressedFileAndRefusesACutOne(String method, String extension)
      throws IOException {
    byte[] part = packed(method, TRIPLE);
    assertThat(count(loader(file("a.nt." + extension, ArrayUtils.addAll(part, part)))))
        .isEqualTo(2);
    assertThat(count(loader(file("a.CSV." + extension, packed(method, "x,p,y,1"))))).isEqualTo(3);
    Path cut = file("cut.nt." + extension, Arrays.copyOf(part, part.length - 5));
    assertThatThrownBy(() -> count(loader(cut))).hasMessageStartingWith(cut + ": cannot be read");
  }

  @Test
  void readsTheDataOfAnArchiveOrOneNamedEntry() throws IOException {
    Path zip =
        zip(
            "d/README.txt",
            "Hello",
            "d/a.nt",
            TRIPLE,
            "__MACOSX/d/._a.nt",
            "?",
            "d/b.csv",
            "x,p,y,1");
    assertThat(count(loader(zip))).isEqualTo(4);
    assertThat(count(loader(zip.resolve("d/b.csv")))).isEqualTo(3);
    assertThatThrownBy(() -> count(loader(zip.resolve("c.csv"))))
        .hasMessageContaining("has no c.csv");
    zip("a.nt", TRIPLE, "b.dat", "x,p,y");
    assertThatThrownBy(() -> count(loader(zip))).hasMessageContaining("b.dat does not tell");
    assertThat(count(loader(zip).withFormat("csv"))).isEqualTo(2);

    Files.writeString(
        zip, Files.readString(zip("a.nt", TRIPLE), ISO_8859_1).replace("x:o", "x:O"), ISO_8859_1);
    assertThatThrownBy(() -> count(loader(zip))).hasMessageContaining("checksum");
    Files.write(zip, Arrays.copyOf(Files.readAllBytes(zip), 60));
    assertThatThrownBy(() -> count(loader(zip))).hasMessageContaining("cut short");
  }

  @Test
  void readsASheetOfAWorkbookWithItsNumbersAndDates() throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        org.dhatim.fastexcel.Workbook book =
            new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      book.newWorksheet("Empty");
      Worksheet facts = book.newWorksheet("Facts");
      List<String> header = List.of("Score", "Subject", "Predicate", "Object");
      IntStream.range(0, 4).forEach(i -> facts.value(1, i, header.get(i)));
      facts.value(2, 0, new BigDecimal("1.2339999999999999858"));
      facts.value(2, 1, 42.0);
      facts.value(2, 2, "born");
      facts.value(2, 3, LocalDate.of(1999, 12, 31));
      facts.style(2, 3).format("dd/mm/yyyy").set();
      Worksheet more = book.newWorksheet("More");
      more.value(0, 0, "x");
      more.formula(0, 1, "A1");
      IntStream.range(0, 3).forEach(i -> more.value(1, i, "c" + i));
    }
    assertThat(count(loader(file))).isEqualTo(3);
    assertThat(notes)
        .containsExactly(file + ", line 3: read as :42 :born :1999-12-31 {| sq:score 1.234 |}");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("only the sheet Facts", "book.xlsx/More");
    assertThatThrownBy(() -> count(loader(file.resolve("More"))))
        .hasMessageContaining("line 1: the formula in B1");
    Path bad = folder.resolve("bad.tsv");
    assertThat(count(loader(file.resolve("More")).withBadLinesFile(bad))).isEqualTo(1);
    assertThat(bad).content().contains("line 1: the formula in B1").endsWith("\nx\t\n");
    assertThatThrownBy(() -> count(loader(file.resolve("X"))))
        .hasMessageContaining("Empty, Facts, More");
  }

  @ParameterizedTest
  @CsvSource({
    "false, 36525, :1999-12-31",
    "true, 35063, :1999-12-31",
    "false, 59, :1900-02-28",
    "false, 61, :1900-03-01"
  })
  void aDateThatAFormulaGaveIsADate(boolean from1904, int days, String date) throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        org.dhatim.fastexcel.Workbook book =
            new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      Worksheet facts = book.newWorksheet("Facts");
      facts.value(0, 0, "ada");
      facts.value(0, 1, "born");
      facts.value(0, 2, days);
      facts.style(0, 2).format("dd/mm/yyyy").set();
    }
    try (FileSystem parts = FileSystems.newFileSystem(file)) {
      Path sheet = parts.getPath("xl/worksheets/sheet1.xml");
      String computed = Files.readString(sheet).replace("<v>" + days, "<f>TODAY()</f><v>" + days);
      assertThat(computed).contains("<f>");
      Files.writeString(sheet, computed);
      Path book = parts.getPath("xl/workbook.xml");
      Files.writeString(book, Files.readString(book).replace("1904=\"false", "1904=\"" + from1904));
    }
    assertThat(count(loader(file))).isPositive();
    assertThat(notes).singleElement().asString().contains("read as :ada :born " + date);
  }

  @Test
  void aFormatServesOddNamesAndStreams() throws IOException {
    Path odd = file("a.tql", TRIPLE.replace(" .", " <urn:x:g> ."));
    assertThatThrownBy(() -> count(loader(odd))).hasMessageContaining("give --format");
    assertThat(count(loader(odd, file("b.csv", "x,p,y")).withFormat("N-Quads"))).isEqualTo(2);
    assertThat(count(loader(file("c.txt", TRIPLE)).withFormat("nt"))).isEqualTo(1);
    assertThatThrownBy(() -> loader(odd).withFormat("doc")).hasMessageStartingWith("--format doc");

    FileLoader piped = loader(Path.of("-"));
    byte[] text = gzip((PREFIXES + TRIPLE).getBytes(UTF_8));
    FileLoader turtle = piped.withFormat("turtle").withInput(new ByteArrayInputStream(text));
    assertThat(turtle.prefixes()).containsEntry("", BASE);
    assertThat(count(turtle.withLenient(true))).isEqualTo(1);
    InputStream table = new ByteArrayInputStream("x;p;y;1,234\nx;p;z;0,5".getBytes(UTF_8));
    assertThat(count(piped.withFormat("csv").withInput(table))).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          ttl    ! <s> <p>     ! [ <p>
          ttl    ! <s> <p>     ! (
          trig   ! <s> <p>     ! <<( <s> <p>
          nt     ! <s> <p>     ! <<( <s> <p>
          nq     !             ! <<
          jsonld !             ! [
          """)
  void namesNestingThatIsTooDeep(String extension, String start, String step) throws IOException {
    Path deep =
        file(
            "deep." + extension, "\n" + Objects.toString(start, "") + (" " + step).repeat(100_000));
    assertThatThrownBy(() -> load(deep))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(deep.toString(), "nested too deeply");
  }

  @Test
  void refusesATripleTermThatOnlyTheParserCouldTake() throws IOException {
    Path deep =
        file(
            "deep.nt",
            TRIPLE + "<s> <p> " + "<<( <s> <p> ".repeat(300) + "<o>" + " )>>".repeat(300) + " .");
    assertThatThrownBy(() -> load(deep)).hasMessageContainingAll("line 2", "nested too deeply");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {"nt ! <urn:x:s> <urn:x:p> <urn:x:o> .~<urn:x:s> <urn:x:p> \"", "csv ! x,p,y~x,p,"})
  void namesALineWithoutEnd(String format, String start) {
    byte[] head = start.replace('~', '\n').getBytes(UTF_8);
    DataFile endless =
        new DataFile(
            "endless",
            format,
            1L << 40,
            () -> new SequenceInputStream(new ByteArrayInputStream(head), new Letters()));
    Loader loader = new Loader(List.of(endless), ReadOptions.NONE);
    assertThatThrownBy(() -> loader.load(DatasetGraphFactory.create(), scores, listener))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("endless, line 2: a line or a statement of over");
  }

  private static final class Letters extends InputStream {
    @Override
    public int read() {
      return 'a';
    }

    @Override
    public int read(byte[] target, int offset, int length) {
      Arrays.fill(target, offset, offset + length, (byte) 'a');
      return length;
    }
  }
}
