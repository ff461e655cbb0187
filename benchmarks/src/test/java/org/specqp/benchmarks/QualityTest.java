package org.specqp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.benchmarks.quality.Guess;
import org.specqp.benchmarks.quality.Slot;
import org.specqp.benchmarks.quality.Splits;
import org.specqp.benchmarks.quality.Star;

class QualityTest {
  @TempDir Path folder;

  /** Each author wrote one book, and the first ten of those facts are hidden. */
  private Path graph() throws IOException {
    Path graph = Files.createDirectories(folder.resolve("books"));
    StringBuilder train = new StringBuilder();
    StringBuilder hidden = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      train.append("/b/%d.\tby\ta %d\n/b/%d.\tin\tshop%d\n".formatted(i, i, i, i));
      (i < 10 ? hidden : train).append("a %d\twrote\t/b/%d.\n".formatted(i, i));
    }
    Files.writeString(graph.resolve("train.tsv"), train);
    Files.writeString(graph.resolve("test.tsv"), hidden);
    Files.writeString(graph.resolve("valid.tsv"), "x\twrote\ty\nx\twrote\tz\n");
    return graph;
  }

  @Test
  void rulesFindTheHiddenFactsThatTheBaselineCannot() throws IOException {
    Run run = Run.of("quality --runs=1", folder, graph());
    assertThat(run.out())
        .contains(
            "| books | 1 | 20 | 1.000 | 0.000 |",
            "| books | 3 | 10 | 1.000 | 1.000 |",
            "| books | all |")
        .containsPattern("\\| books \\| path \\| [1-9] \\| 1.000 \\| 0.000 \\|");
    assertThat(Run.of("quality --runs=1 --rarity=0.25", folder, graph()).out())
        .containsPattern("A boost / neither \\|\n.*\n\\| books( \\| [0-9.]+){3} \\|");
    assertThat(Run.of("quality --split=valid --runs=0", folder, graph()).out())
        .contains("| books | 1 | 4 | 0.000 | 0.000 |");
    assertThat(Run.of("quality", folder, folder).err())
        .contains("neither train.tsv nor train.tsv.gz");
  }

  @Test
  void otherTrueAnswersAreStruckOutAndTiesAreAveraged() throws IOException {
    Splits splits = new Splits(graph());
    Star star = new Star("y", List.of(new Slot("x", "wrote", false)));
    List<Guess> guesses =
        List.of(
            new Guess("z", 4),
            new Guess("u", 3),
            new Guess("y", 2),
            new Guess("v", 2),
            new Guess("w", 1));
    assertThat(Guess.reciprocalRank(guesses.iterator(), star, splits))
        .isCloseTo((1 / 2.0 + 1 / 3.0) / 2, within(1e-12));
    for (int wrong : List.of(99, 100)) {
      Stream<Guess> late =
          Stream.concat(
              IntStream.range(0, wrong).mapToObj(i -> new Guess("n" + i, 1)),
              Stream.of(new Guess("y", 0)));
      assertThat(Guess.reciprocalRank(late.iterator(), star, splits))
          .isEqualTo(wrong == 99 ? 0.01 : 0);
    }
    assertThat(
            Guess.precision(
                List.of(guesses.get(0), guesses.get(3), guesses.get(4)), guesses.iterator(), 3))
        .isEqualTo(2 / 3.0);
  }
}
