package org.specqp.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The same small writes every time, and the answer that one ranked query has after each. Scores
 * rise with time, so nearly every write changes that answer.
 */
final class SoakHistory {
  private static final String PREFIXES =
      "PREFIX : <urn:soak:> PREFIX sq: <urn:specqp:>"
          + " PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";
  private static final int ITEMS = 2_000;
  private static final int TOP = 10;

  static final String QUERY =
      PREFIXES
          + "SELECT ?x ?score { ?x :tag :t0, :t1 BIND(sq:score() AS ?score) }"
          + " ORDER BY DESC(?score) LIMIT "
          + TOP;

  /** The settings under which an answer's score is the sum that {@link #score} gives. */
  static final String PARAMETERS = "?maxSteps=0&maxDropped=0&scoreShare=1";

  static final String COUNT = PREFIXES + "SELECT (COUNT(*) AS ?n) { ?x :tag ?tag }";

  private final Random random = new Random(1);

  /** By tag and item; 0 where the item lacks the tag. */
  private final long[][] scores = new long[2][ITEMS];

  private long writes;

  SoakHistory() {
    for (long[] ofTag : scores) {
      Arrays.setAll(ofTag, item -> 1 + random.nextInt(ITEMS));
    }
  }

  /** Returns the data as Turtle. */
  String turtle() {
    StringBuilder text = new StringBuilder(PREFIXES);
    for (int tag = 0; tag < 2; tag++) {
      for (int item = 0; item < ITEMS; item++) {
        text.append(scored(tag, item));
      }
    }
    return text.toString();
  }

  private String scored(int tag, int item) {
    return scores[tag][item] == 0
        ? ""
        : ":i%d :tag :t%d {| sq:score %d |} .\n".formatted(item, tag, scores[tag][item]);
  }

  long writes() {
    return writes;
  }

  long triples() {
    return Arrays.stream(scores).flatMapToLong(Arrays::stream).filter(score -> score > 0).count();
  }

  /** Adds a scored triple, gives it a new score or removes it, and returns that as an update. */
  String next() {
    int tag = random.nextInt(2);
    int item = random.nextInt(ITEMS);
    writes++;
    scores[tag][item] = random.nextInt(5) == 0 ? 0 : ITEMS + writes;
    String triple = ":i%d :tag :t%d".formatted(item, tag);
    return PREFIXES
        + "DELETE WHERE { %s . ?r rdf:reifies <<( %s )>> ; sq:score ?old } ; INSERT DATA { %s }"
            .formatted(triple, triple, scored(tag, item));
  }

  /** Tells whether rows of TSV are a right answer to the query now. Ties may come in any order. */
  boolean isAnswer(List<String> rows) {
    double[] best = {max(scores[0]), max(scores[1])};
    List<Double> expected =
        IntStream.range(0, ITEMS)
            .mapToObj(item -> score(item, best))
            .filter(score -> score > 0)
            .sorted(Comparator.reverseOrder())
            .limit(TOP)
            .toList();
    if (rows.size() != expected.size() || rows.stream().distinct().count() != rows.size()) {
      return false;
    }
    for (int rank = 0; rank < rows.size(); rank++) {
      String[] cells = rows.get(rank).split("\t", -1);
      int item = Integer.parseInt(cells[0].replaceAll("\\D", ""));
      double score = Double.parseDouble(cells[1]);
      if (Math.abs(score - expected.get(rank)) > 1e-9
          || Math.abs(score - score(item, best)) > 1e-9) {
        return false;
      }
    }
    return true;
  }

  private static double max(long[] values) {
    return (double) Arrays.stream(values).max().orElseThrow();
  }

  private double score(int item, double[] best) {
    boolean hasBoth = scores[0][item] > 0 && scores[1][item] > 0;
    return hasBoth ? scores[0][item] / best[0] + scores[1][item] / best[1] : 0;
  }
}
