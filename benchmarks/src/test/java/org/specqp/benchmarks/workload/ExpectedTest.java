package org.specqp.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExpectedTest {
  private final Expected top = new Expected(rows("a 3", "b 2", "c 2", "d 1"), 4);
  private final Expected complete = new Expected(top.answers(), 20);

  private static List<Answer> rows(String... rows) {
    return Stream.of(rows)
        .map(row -> new Answer(List.of(row.substring(0, 1)), Double.parseDouble(row.substring(2))))
        .toList();
  }

  @Test
  void tiesComeInAnyOrderAndAnyOfTheLastMayBeChosen() {
    assertThat(top.mistake(rows("a 3", "c 2", "b 2.0000001", "z 1"), 4, 0)).isEmpty();
    assertThat(top.mistake(rows("a 3", "c 2"), 2, 0)).isEmpty();
  }

  @Test
  void everyKindOfWrongResultIsNamed() {
    assertThat(top.mistake(rows("a 3", "b 2"), 3, 0)).contains("2 rows instead of 3");
    assertThat(top.mistake(rows("a 3", "b 2.00001"), 2, 0).orElseThrow()).contains("not 2.0");
    assertThat(top.mistake(rows("a NaN"), 1, 0).orElseThrow()).contains("not 3.0");
    assertThat(top.mistake(rows("a 3", "b 2", "b 2"), 3, 0).orElseThrow()).contains("repeated");
    assertThat(top.mistake(rows("b 3", "a 2"), 2, 0).orElseThrow()).contains("its own is 2.0");
    assertThat(top.mistake(rows("a 3", "z 2"), 2, 0).orElseThrow()).contains("not among");
  }

  @Test
  void aCompleteListAdmitsNoOtherAnswer() {
    assertThat(complete.mistake(rows("a 3", "b 2", "c 2", "z 1"), 20, 0)).isPresent();
    assertThat(complete.covers(1000)).isTrue();
    assertThat(top.covers(5)).isFalse();
  }

  @Test
  void roundingWidensTheToleranceByItsShareOnly() {
    assertThat(top.mistake(rows("a 2.99"), 1, 1.0 / 256)).isEmpty();
    assertThat(top.mistake(rows("a 2.98"), 1, 1.0 / 256)).isPresent();
  }

  @Test
  void precisionCountsWhatReachesTheTrueLastScore() {
    assertThat(top.precision(List.of(2.0, 2.0), 2)).isEqualTo(1);
    assertThat(top.precision(List.of(3.0, 1.0), 2)).isEqualTo(0.5);
    assertThat(complete.precision(List.of(3.0), 20)).isEqualTo(0.25);
  }

  @Test
  void scoreErrorCountsAMissingRowInFull() {
    assertThat(top.scoreError(rows("a 3", "d 1"), 3)).isCloseTo((0 + 1 + 2) / 3.0, within(1e-12));
  }
}
