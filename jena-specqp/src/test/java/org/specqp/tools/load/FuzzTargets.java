package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sys.JenaSystem;
import org.specqp.BadInputException;
import org.specqp.LoadListener;
import org.specqp.dataset.rules.RuleFile;
import org.specqp.jena.LargeIntegers;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.Numerals;
import org.specqp.tools.table.ReadOptions;

/**
 * What {@code .ci/fuzz} gives to Jazzer: each reader may refuse its input, but only with an error
 * of ours. The first byte chooses the options. No input is read as JSON-LD or XML, which can fetch.
 */
public final class FuzzTargets {
  private static final String BASE = "http://example.org/";
  private static final Node PREDICATE;
  private static final LoadListener SILENT =
      new LoadListener() {
        @Override
        public void warning(String message) {}
      };

  private static String target = "";

  static {
    JenaSystem.init();
    PREDICATE = NodeFactory.createURI(BASE + "p");
  }

  private FuzzTargets() {}

  public static void fuzzerInitialize(String[] arguments) {
    target = arguments[0];
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    switch (target) {
      case "tables" -> tables(input);
      case "ntriples" -> ntriples(input);
      case "rules" -> rules(input);
      case "numbers" -> numbers(input);
      default -> throw new IllegalArgumentException("No such target: " + target);
    }
  }

  static void tables(byte[] input) {
    int choice = input.length == 0 ? 0 : input[0];
    List<String> columns =
        switch (choice & 3) {
          case 1 -> List.of("subject", "object", "score");
          case 2 -> List.of("-", "subject", "predicate", "object");
          default -> List.of();
        };
    ReadOptions options =
        ReadOptions.NONE
            .withBase((choice & 8) == 0 ? BASE : null)
            .withLenient((choice & 16) != 0)
            .withSkipsBadLines((choice & 32) != 0);
    options = columns.isEmpty() ? options : options.withColumns(columns);
    if ((choice & 3) == 3 && (choice & 64) != 0) {
      options = options.withKey("id").withSplit("|");
    } else if ((choice & 1) == 1) {
      options = options.withTablePredicate(PREDICATE);
    }
    load(input, (choice & 4) == 0 ? "csv" : "tsv", options);
  }

  static void ntriples(byte[] input) {
    int choice = input.length == 0 ? 0 : input[0];
    ReadOptions options =
        ReadOptions.NONE
            .withBase((choice & 2) == 0 ? BASE : null)
            .withSkipsBadLines((choice & 32) != 0);
    load(input, (choice & 1) == 0 ? "nt" : "nq", options);
  }

  private static void load(byte[] input, String format, ReadOptions options) {
    DataFile file =
        new DataFile(
            "input",
            format,
            input.length,
            () -> new ByteArrayInputStream(input, Math.min(1, input.length), input.length));
    try {
      new Loader(List.of(file), options)
          .load(DatasetGraphFactory.create(), ScoreSettings.DEFAULTS, SILENT);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("input");
    }
  }

  static void rules(byte[] input) throws IOException {
    Path file = Files.write(Files.createTempFile("rules", ".ttl"), input);
    try {
      RuleFile.read(file);
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining(file.toString());
    } finally {
      Files.delete(file);
    }
  }

  /** Whatever a cell gives as a score must be one, or else too large for a double. */
  static void numbers(byte[] input) {
    if (input.length == 0) {
      return;
    }
    String text = new String(input, 1, input.length - 1, UTF_8);
    for (XSDDatatype type :
        List.of(
            XSDDatatype.XSDstring,
            XSDDatatype.XSDdouble,
            XSDDatatype.XSDdecimal,
            XSDDatatype.XSDinteger)) {
      Node literal = NodeFactory.createLiteralDT(text, type);
      double score = Scores.parse(literal);
      assertThat(score == Scores.ABSENT || (score >= 0 && Double.isFinite(score))).isTrue();
      LargeIntegers.asDecimal(literal);
    }
    Set<Numerals.Mark> marks =
        (input[0] & 1) == 0 ? Set.of() : Set.of(Numerals.Mark.values()[input[0] >> 1 & 1]);
    try {
      Node score =
          new Numerals("score", () -> marks, (input[0] & 4) != 0)
              .number(text, new Place("input", 1));
      if (score != null && Scores.parse(score) == Scores.ABSENT) {
        assertThat(Double.parseDouble(score.getLiteralLexicalForm())).isInfinite();
      }
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("input");
    }
  }
}
