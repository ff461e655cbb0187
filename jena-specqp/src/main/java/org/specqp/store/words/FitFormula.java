package org.specqp.store.words;

import java.util.Arrays;

/**
 * How well a text fits a query, from 0 to 1: the share of the query's weight that the text has, a
 * little less if it has other words too.
 *
 * <p>A word weighs less the more texts have it. What a text gets for a word that only comes close
 * is weighed by all the texts that come as close, so that a common word cannot pass for a rare one.
 */
public final class FitFormula {
  /**
   * A word's weight is as in a collection of so many texts, since a merge of graphs does not know
   * its own size. More would make common and rare words more alike.
   */
  private static final double COLLECTION = 100_000;

  /** How much of the fit depends on a text's length. Higher lets short texts miss a word. */
  private static final double BREVITY = 0.1;

  private static final int GRADES = QueryWord.EQUAL + 1;

  private final int words;
  private final boolean needsAll;

  /** For each word, what each grade is worth. */
  private final double[] worth;

  private final double total;

  /** The counts say, for each word, how many texts have it at each grade. */
  private FitFormula(long[] counts, boolean needsAll) {
    this.words = counts.length / GRADES;
    this.needsAll = needsAll;
    this.worth = new double[counts.length];
    double sum = 0;
    for (int start = 0; start < counts.length; start += GRADES) {
      long closest = 1;
      for (int grade = QueryWord.FAR + 1; grade < GRADES; grade++) {
        closest = counts[start + grade] > 0 ? counts[start + grade] : closest;
      }
      long asClose = 0;
      for (int grade = QueryWord.EQUAL; grade > QueryWord.FAR; grade--) {
        asClose += counts[start + grade];
        worth[start + grade] = QueryWord.closeness(grade) * weight(Math.max(closest, asClose));
      }
      sum += worth[start + QueryWord.EQUAL];
    }
    this.total = sum;
  }

  private static double weight(long texts) {
    return StrictMath.log1p(COLLECTION / (1.0 + texts));
  }

  /** Weighs a query's words by the texts that belong to one place. */
  public static FitFormula weighted(WordQuery query, Hits hits) {
    int words = query.size();
    long[] counts = new long[words * GRADES];
    for (int hit = 0; hit < hits.size(); hit++) {
      if (hits.belongs().test(hit)) {
        for (int word = 0; word < words; word++) {
          counts[word * GRADES + hits.grades()[hit * words + word]]++;
        }
      }
    }
    return new FitFormula(counts, false);
  }

  /** Returns the formula for completion: all words weigh the same, and none may be missing. */
  public static FitFormula ofAllWords(WordQuery query) {
    return new FitFormula(new long[query.size() * GRADES], true);
  }

  /** Returns the fit of a text with so many words, whose grades begin at a position. */
  public double fit(byte[] grades, int start, int length) {
    double sum = 0;
    int found = 0;
    for (int word = 0; word < words; word++) {
      sum += worth[word * GRADES + grades[start + word]];
      found += grades[start + word] == QueryWord.FAR ? 0 : 1;
    }
    if (found == 0 || (needsAll && found < words)) {
      return 0;
    }
    return sum / total * (1 - BREVITY * Math.max(0, length - found) / length);
  }

  double[] fits(Hits hits) {
    double[] fits = new double[hits.size()];
    Arrays.setAll(fits, hit -> fit(hits.grades(), hit * words, hits.length(hit)));
    return fits;
  }
}
