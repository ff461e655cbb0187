package org.specqp.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordSorterTest {
  /** Few enough values for many repeats, on both sides of the sign bit. */
  private static final long[] VALUES = {0, 1, 2, 1L << 40, Long.MAX_VALUE, Long.MIN_VALUE, -2, -1};

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} records in runs of {1}")
  @CsvSource({
    "0, 16",
    "1, 16",
    "16, 16",
    "17, 16",
    "64, 16",
    "999, 50",
    "9000, 9000",
    "9000, 4097"
  })
  void returnsEveryRecordInUnsignedOrderAndLeavesNoFile(int count, int runRecords) {
    Random random = new Random(count);
    List<long[]> expected = new ArrayList<>();
    List<long[]> actual = new ArrayList<>();
    try (RecordSorter sorter = new RecordSorter(folder, runRecords)) {
      for (int i = 0; i < count; i++) {
        long[] record = random.ints(4, 0, VALUES.length).mapToLong(at -> VALUES[at]).toArray();
        expected.add(record);
        sorter.add(record[0], record[1], record[2], record[3]);
      }
      RecordCursor cursor = sorter.sorted();
      while (cursor.next()) {
        actual.add(cursor.record().clone());
      }
      assertThat(cursor.next()).as("a step past the end").isFalse();
    }
    expected.sort(Arrays::compareUnsigned);
    assertThat(actual.toArray(long[][]::new)).isDeepEqualTo(expected.toArray(long[][]::new));
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest(name = "{0} records in runs of {1}")
  @CsvSource({"140000, 140000", "30000, 70"})
  void sortsFieldsOfEveryWidthAndOrder(int count, int runRecords) {
    Random random = new Random(count);
    long[][] expected = new long[count][];
    try (RecordSorter sorter = new RecordSorter(folder, runRecords)) {
      for (int i = 0; i < count; i++) {
        long[] record =
            random.longs(4).map(bits -> bits >> (bits & 63) << (bits >> 6 & 63)).toArray();
        record[runRecords < count ? 0 : 1] = i / 40;
        sorter.add(record[0], record[1], record[2], record[3]);
        expected[i] = record;
      }
      Arrays.sort(expected, Arrays::compareUnsigned);
      RecordCursor cursor = sorter.sorted();
      assertThat(
              Arrays.stream(expected)
                  .filter(record -> !cursor.next() || !Arrays.equals(record, cursor.record())))
          .isEmpty();
      assertThat(cursor.next()).isFalse();
    }
  }
}
