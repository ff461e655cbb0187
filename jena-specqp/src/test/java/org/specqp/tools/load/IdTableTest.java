package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdTableTest {
  /** Leading bits that keys share crowd them across the end of a page, or of the table. */
  @ParameterizedTest
  @ValueSource(longs = {0, 0x7FF0_0000_0000_0000L, 0xFFF0_0000_0000_0000L})
  void actsAsAMapWhileItGrowsAndAfterItIsDrained(long crowded) {
    Random random = new Random(crowded);
    IdTable table = new IdTable();
    for (int epoch = 0; epoch < 2; epoch++) {
      Map<List<Long>, Long> expected = new HashMap<>();
      for (long id = 1; id <= 20_000; id++) {
        long mixed = random.nextInt(8_000) * 0x9E3779B97F4A7C15L;
        long high = id % 50 == 0 ? crowded | mixed >>> 12 : mixed;
        long low = random.nextInt(2);
        long known = expected.getOrDefault(List.of(high, low), IdTable.ABSENT);
        assertThat(table.get(high, low)).isEqualTo(known);
        assertThat(table.putIfAbsent(high, low, id)).isEqualTo(known);
        expected.putIfAbsent(List.of(high, low), id);
      }
      assertThat(table.size()).isEqualTo(expected.size());
      Map<List<Long>, Long> drained = new HashMap<>();
      table.drain((high, low, id) -> drained.put(List.of(high, low), id));
      assertThat(drained).isEqualTo(expected);
      assertThat(table.size()).isEqualTo(0);
    }
  }
}
