package org.specqp.benchmarks.workload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.specqp.BadInputException;

/** The true top {@code depth} of a question, best first: all its answers, if there are fewer. */
public record Expected(List<Answer> answers, int depth) {
  /** Scores that differ by no more than this are the same. */
  public static final double TOLERANCE = 1e-6;

  /** Reads SPARQL TSV whose columns are the question's variables and then its score. */
  public static Expected read(Path file, Question question, int depth) throws IOException {
    List<String> lines = Files.readAllLines(file);
    if (lines.isEmpty() || !lines.get(0).equals(header(question))) {
      throw new BadInputException(file + ", line 1: the header must be " + header(question));
    }
    List<Answer> answers = new ArrayList<>();
    for (int i = 1; i < lines.size(); i++) {
      List<String> cells = List.of(lines.get(i).split("\t", -1));
      int last = cells.size() - 1;
      try {
        answers.add(new Answer(cells.subList(0, last), Double.parseDouble(cells.get(last))));
      } catch (NumberFormatException e) {
        throw new BadInputException(file + ", line " + (i + 1) + ": end it with a score", e);
      }
    }
    return new Expected(answers, depth);
  }

  /** Returns the text that {@link #read} reads. */
  public String toTsv(Question question) {
    StringBuilder text = new StringBuilder(header(question)).append('\n');
    answers.forEach(a -> text.append(String.join("\t", a.terms()) + "\t" + a.score() + "\n"));
    return text.toString();
  }

  private static String header(Question question) {
    StringBuilder header = new StringBuilder();
    question.variables().forEach(variable -> header.append(variable).append('\t'));
    return header.append(question.score()).toString();
  }

  /** Tells whether the true top k is known. */
  public boolean covers(int k) {
    return k <= depth || isComplete();
  }

  private boolean isComplete() {
    return answers.size() < depth;
  }

  public List<Answer> top(int k) {
    return answers.subList(0, Math.min(k, answers.size()));
  }

  /**
   * Returns why the rows are not a true top k, if they are not. Ties may come in any order, and any
   * of those at the last score may be chosen.
   *
   * @param rounding the share of a score that the system may lose, or 0
   */
  public Optional<String> mistake(List<Answer> rows, int k, double rounding) {
    List<Answer> top = top(k);
    if (rows.size() != top.size()) {
      return Optional.of(rows.size() + " rows instead of " + top.size());
    }
    Map<List<String>, Double> known = new HashMap<>();
    answers.forEach(answer -> known.put(answer.terms(), answer.score()));
    Set<List<String>> seen = new HashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      Answer row = rows.get(i);
      double slack = TOLERANCE + rounding * top.get(i).score();
      Double score = known.get(row.terms());
      String place = "row " + (i + 1) + " " + row.terms();
      if (!(Math.abs(row.score() - top.get(i).score()) <= slack)) {
        return Optional.of(place + " scores " + row.score() + ", not " + top.get(i).score());
      }
      if (!seen.add(row.terms())) {
        return Optional.of(place + " is repeated");
      }
      if (score != null && Math.abs(row.score() - score) > slack) {
        return Optional.of(place + " has the score of another answer; its own is " + score);
      }
      if (score == null
          && (isComplete() || row.score() > answers.get(answers.size() - 1).score() + slack)) {
        return Optional.of(place + " is not among the best answers");
      }
    }
    return Optional.empty();
  }

  /** Returns the share of the top k that answers with these true scores fill, ties included. */
  public double precision(List<Double> trueScores, int k) {
    List<Answer> top = top(k);
    if (top.isEmpty()) {
      return 1;
    }
    double last = top.get(top.size() - 1).score();
    return (double) trueScores.stream().filter(s -> s >= last - TOLERANCE).count() / top.size();
  }

  /** Returns the mean distance from the true score at each rank; a missing row scores 0. */
  public double scoreError(List<Answer> rows, int k) {
    List<Answer> top = top(k);
    double sum = 0;
    for (int i = 0; i < top.size(); i++) {
      sum += Math.abs(top.get(i).score() - (i < rows.size() ? rows.get(i).score() : 0));
    }
    return top.isEmpty() ? 0 : sum / top.size();
  }
}
