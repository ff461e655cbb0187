package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.IllegalFormatException;
import java.util.List;
import org.apache.jena.riot.tokens.TokenizerText;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;

/** What Jazzer found. */
class FuzzFindingsTest extends InputTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"'a'^^", ":a%", ":a%4", "@a............"})
  void textOnWhichJenasTokeniserFailsIsASyntaxError(String text) throws IOException {
    assertThatThrownBy(() -> TokenizerText.fromString(text).hasNext())
        .as("stock Jena")
        .isInstanceOfAny(IllegalFormatException.class, ArrayIndexOutOfBoundsException.class);
    for (String name : List.of("data.nt", "data.ttl")) {
      Path file = file(name, "\n<s> <p> " + text);
      assertThatThrownBy(() -> load(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith(file + ", line 2: a term is");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"e1", "E5", "+e1"})
  void anExponentAloneIsNoScore(String cell) throws IOException {
    Path table = file("t.csv", "x,p,y,1\nx,p,z," + cell);
    assertThatThrownBy(() -> load(table))
        .hasMessageContaining("line 2: \"" + cell + "\" is not a score");
  }
}
