package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.BadInputException;
import org.specqp.tools.file.TextFiles;

class TextFilesTest extends InputTestBase {
  private static final List<String> PIECES = List.of("a", "é", "語", "🎹", "\n", "\r\n", "\r", " ");

  private static String randomText(Random random) {
    StringBuilder text = new StringBuilder("#");
    random.ints(random.nextInt(90_000), 0, PIECES.size()).forEach(i -> text.append(PIECES.get(i)));
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false", "UTF-8,true", "UTF-16LE,false", "UTF-16LE,true",
    "UTF-16BE,false", "UTF-16BE,true", "UTF-32LE,true", "UTF-32BE,true"
  })
  void readsBackRandomTextAcrossBufferBoundaries(String encoding, boolean mark) throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 5; round++) {
      String text = randomText(random);
      Path file = file("text.rq", ((mark ? "\ufeff" : "") + text).getBytes(encoding));
      assertThat(TextFiles.read(file)).isEqualTo(text);
    }
  }

  @Test
  void namesTheLineOfTheFirstInvalidByte() throws IOException {
    Random random = new Random(2);
    for (int round = 0; round < 20; round++) {
      String before = randomText(random) + "x";
      byte[] bytes = (before + "?" + (round % 2 == 0 ? "" : "more\n")).getBytes(UTF_8);
      bytes[before.getBytes(UTF_8).length] = (byte) 0xE9;
      Path file = file("text.rq", bytes);
      assertThatThrownBy(() -> TextFiles.read(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith("%s, line %d: byte 0xE9", file, before.lines().count());
    }
  }

  @Test
  void refusesHalfOfACompressedFile() throws IOException {
    byte[] whole = gzip(randomText(new Random(3)).getBytes(UTF_8));
    Path file = file("text.rq.gz", Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> TextFiles.read(file)).hasMessageContaining(file + ": cannot be read");
  }

  @Test
  void saysWhyAFileCannotBeOpened() throws IOException {
    Path workbook = file("book.csv", "PK\u0003\u0004");
    assertThatThrownBy(() -> TextFiles.read(folder.resolve("x")))
        .hasMessageEndingWith("no such file");
    assertThatThrownBy(() -> TextFiles.read(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> TextFiles.read(workbook)).hasMessageContaining("save it as CSV");
  }
}
