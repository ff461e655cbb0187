package org.specqp.store.tdb.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.util.RecordCursor;

/** Random lists, divided at random between a base and its changes, against a sorted map. */
class IndexRecordsTest {
  private static final int TAG = Keys.BY_OBJECT | 1;

  /** By fixed end and then by id. */
  private final NavigableMap<Long, NavigableMap<Long, Double>> model = new TreeMap<>();

  @Property(seed = "31", tries = 40)
  void listsReadAlikeHoweverTheyAreDivided(@ForAll Random random) throws IOException {
    model.clear();
    LongSupplier ids = ids(random);
    DoubleSupplier scores = scores(random);
    for (int list = 0; list < 6; list++) {
      NavigableMap<Long, Double> members =
          model.computeIfAbsent(ids.getAsLong(), k -> new TreeMap<>());
      for (int left = new int[] {0, 1, 127, 128, 129, 700, 6000}[random.nextInt(7)];
          left > 0;
          left--) {
        members.put(ids.getAsLong(), scores.getAsDouble());
      }
    }
    PackedTable base =
        BaseWriter.write(
            null,
            sink ->
                model.forEach(
                    (end, members) ->
                        members.forEach(
                            (id, score) -> sink.accept(TAG, end, id, Keys.descending(score)))));
    assertThat(base.isIntact()).isTrue();
    IndexRecords records = new IndexRecords(base, Delta.EMPTY);
    assertLists(records, random, ids);
    model.forEach((end, members) -> change(records, end, random, ids, scores));
    assertLists(records, random, ids);
    assertLists(
        new IndexRecords(BaseWriter.write(null, records::forEachUnranked), Delta.EMPTY),
        random,
        ids);
  }

  private void change(
      IndexRecords records, long end, Random random, LongSupplier ids, DoubleSupplier scores) {
    NavigableMap<Long, Double> members = model.get(end);
    double deletes = random.nextDouble();
    for (int left = 3 << random.nextInt(9); left > 0; left--) {
      long id = ids.getAsLong();
      boolean deleting = random.nextDouble() < deletes;
      id =
          deleting || random.nextBoolean()
              ? Objects.requireNonNullElse(members.floorKey(id), id)
              : id;
      Double old = members.remove(id);
      if (old != null) {
        records.change(-1, TAG, end, id, Keys.descending(old));
      }
      if (!deleting) {
        members.put(id, scores.getAsDouble());
        records.change(1, TAG, end, id, Keys.descending(members.get(id)));
      }
    }
  }

  private void assertLists(IndexRecords records, Random random, LongSupplier ids) {
    model.forEach(
        (end, members) -> {
          assertThat(records.size(TAG, end)).isEqualTo(members.size());
          assertById(records.postings(TAG, end), members, random, ids);
          List<Map.Entry<Long, Double>> ranked = new ArrayList<>();
          for (RecordCursor rows = records.ranked(TAG, end, Keys.FIRST, Keys.FIRST);
              rows.next(); ) {
            ranked.add(Map.entry(rows.record()[3], Keys.score(rows.record()[2])));
          }
          assertThat(ranked)
              .isEqualTo(
                  members.entrySet().stream()
                      .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                      .toList());
          Histogram histogram = records.histogram(TAG, end);
          for (int bucket = 0, rank = 0; rank < ranked.size(); bucket++) {
            rank += (int) histogram.count(bucket);
            assertThat(ranked.get(rank - 1).getValue())
                .isGreaterThanOrEqualTo(histogram.score(bucket));
            assertThat(
                    rank == ranked.size() || ranked.get(rank).getValue() < histogram.score(bucket))
                .isTrue();
          }
        });
  }

  private static void assertById(
      Postings postings, NavigableMap<Long, Double> members, Random random, LongSupplier ids) {
    assertThat(postings.size()).isEqualTo(members.size());
    long from = random.nextBoolean() ? Long.MIN_VALUE : ids.getAsLong();
    long[] read = new long[1 + random.nextInt(500)];
    double[] scores = new double[read.length];
    int count = postings.read(from, read, scores);
    assertThat(IntStream.range(0, count).mapToObj(i -> Map.entry(read[i], scores[i])).toList())
        .isEqualTo(members.tailMap(from).entrySet().stream().limit(read.length).toList());

    long[] asked =
        LongStream.concat(
                LongStream.generate(ids).limit(1 << random.nextInt(14)),
                members.keySet().stream().mapToLong(id -> id).filter(id -> random.nextInt(40) == 0))
            .sorted()
            .distinct()
            .toArray();
    List<Map.Entry<Long, Double>> hits = new ArrayList<>();
    postings.intersect(asked, asked.length, (at, score) -> hits.add(Map.entry(asked[at], score)));
    hits.sort(Map.Entry.comparingByKey());
    assertThat(hits)
        .isEqualTo(
            LongStream.of(asked)
                .filter(members::containsKey)
                .mapToObj(id -> Map.entry(id, members.get(id)))
                .toList());
  }

  /** Dense, spread or of all widths, as TDB2's inline values are. */
  private static LongSupplier ids(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> () -> random.nextInt(9000);
      case 1 -> () -> 48L * random.nextInt(1 << 20);
      case 2 ->
          () -> random.nextInt(5000) + (random.nextBoolean() ? Long.MIN_VALUE + (1L << 56) : 0);
      default -> () -> random.nextLong() >> random.nextInt(10) | 2;
    };
  }

  private static DoubleSupplier scores(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> () -> random.nextInt(3);
      case 1 -> () -> random.nextInt(1000) / 1000.0;
      case 2 -> () -> random.nextInt(300) == 0 ? Double.MAX_VALUE : random.nextInt(1 << 30);
      default -> () -> Math.scalb(random.nextDouble(), random.nextInt(40) - 20);
    };
  }
}
