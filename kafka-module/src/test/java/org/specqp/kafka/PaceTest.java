package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PaceTest {
  private long now;
  private long end;
  private final Pace pace = new Pace(() -> now);

  /** Tells whether the server kept up just before it finished each round of so many seconds. */
  private String rounds(boolean working, int... seconds) {
    StringBuilder seen = new StringBuilder();
    for (int length : seconds) {
      pace.sawEnd(++end, now);
      for (int second = 0; second < length; second++) {
        now += SECONDS.toNanos(1);
        pace.sawEnd(end, now);
      }
      if (working) {
        pace.worked();
      }
      seen.append(pace.keepsUp() ? '+' : '-');
      pace.readUpTo(end);
    }
    return seen.toString();
  }

  @Test
  void aServerThatStartsMustCatchUpFirst() {
    assertThat(rounds(true, 600, 20, 1, 20)).isEqualTo("--++");
  }

  @Test
  void largeWritesAndTheirBacklogAreExcused() {
    rounds(true, 1);
    assertThat(rounds(true, 46, 50, 47, 52, 12, 6, 1, 3, 30, 90, 20)).doesNotContain("-");
    rounds(true, 1);
    assertThat(rounds(true, IntStream.range(0, 9).map(i -> 46 + i).toArray())).doesNotContain("-");
  }

  @Test
  void aServerThatIsStuckLosesGroundOrComesFromAnOutageIsNot() {
    rounds(true, 1);
    assertThat(rounds(false, 6, 1)).isEqualTo("-+");
    assertThat(rounds(true, 6, 9, 14, 21, 20, 1)).isEqualTo("+++--+");
    now += SECONDS.toNanos(60);
    assertThat(rounds(true, 30, 1)).isEqualTo("-+");
  }

  @Test
  void stalenessCountsFromTheLastEndThatWasReached() {
    rounds(true, 1, 3);
    now += SECONDS.toNanos(100);

    assertThat(pace.staleness()).hasSeconds(103);
    assertThat(pace.keepsUp()).isTrue();
  }
}
