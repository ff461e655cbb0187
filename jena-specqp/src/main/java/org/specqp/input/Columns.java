package org.specqp.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table hold what. A score column of -1 means that there is none. */
record Columns(int subject, int predicate, int object, int score, int width) {
  static final Columns WITHOUT_HEADER = new Columns(0, 1, 2, 3, 4);

  static final String ADVICE =
      "give the table a header that names the columns subject, predicate, object and score";

  private static final List<String> ROLES = List.of("subject", "predicate", "object", "score");
  private static final List<Set<String>> SYNONYMS =
      List.of(
          Set.of("subject", "subj", "s", "head", "h", "source", "from", "entity1", "node1"),
          Set.of("predicate", "pred", "p", "relation", "relationship", "rel", "r", "property"),
          Set.of("object", "obj", "o", "tail", "t", "target", "to", "entity2", "node2"),
          Set.of("score", "weight", "w", "confidence", "conf", "probability", "prob", "count"));
  private static final Pattern DECORATION =
      Pattern.compile("\\(.*\\)|[^\\p{L}\\p{N}]|(?<=.)(id|iri|uri|name)$");
  private static final int SCORE = 3;

  /**
   * Returns the columns that a row names, or null if it is not a header. A header names subject,
   * predicate and object, or else two of the four with all in their usual places.
   */
  static @Nullable Columns named(List<String> cells, Place place) {
    List<String> words = cells.stream().map(Columns::word).toList();
    int[] found = new int[ROLES.size()];
    Arrays.setAll(found, role -> candidates(words, role).stream().findFirst().orElse(-1));
    if (found[0] < 0 || found[1] < 0 || found[2] < 0) {
      Columns usual = inUsualPlaces(words, found);
      long spelledOut = rolesSpelledOut(words);
      if (usual == null
          && (ROLES.stream().filter(words::contains).count() >= 2
              || spelledOut >= Math.max(2, Math.min(3, words.size())))) {
        String missing = ROLES.get(found[0] < 0 ? 0 : found[1] < 0 ? 1 : 2);
        throw place.error("the header has no " + missing + " column; " + ADVICE);
      }
      return usual;
    }
    for (int role = 0; role < found.length; role++) {
      List<String> rivals = candidates(words, role).stream().map(cells::get).toList();
      if (rivals.size() > 1) {
        throw place.error(
            String.format(
                "the columns %s could each be the %s; give that name to exactly one",
                String.join(" and ", rivals), ROLES.get(role)));
      }
    }
    return new Columns(found[0], found[1], found[2], found[SCORE], cells.size());
  }

  /** Tells whether a row has a name for the subject, the predicate and the object. */
  static boolean namesTriple(List<String> cells) {
    List<String> words = cells.stream().map(Columns::word).toList();
    return IntStream.range(0, SCORE).noneMatch(role -> candidates(words, role).isEmpty());
  }

  /** Tells whether lower-case cells name all three in whole words, as data hardly ever does. */
  static boolean spellsOutTriple(List<String> words) {
    return spellsOut(words, 1) && spellsOut(words, 0) && spellsOut(words, 2);
  }

  /** Tells whether a row of three or more cells has enough of a header's words to be one. */
  static boolean resemblesHeader(List<String> cells) {
    List<String> words = cells.stream().map(Columns::word).toList();
    return rolesSpelledOut(words) >= 2
        || spellsOut(words.subList(1, 2), 1)
        || SYNONYMS.get(SCORE).contains(words.get(2));
  }

  private static long rolesSpelledOut(List<String> words) {
    return IntStream.range(0, ROLES.size()).filter(role -> spellsOut(words, role)).count();
  }

  private static boolean spellsOut(List<String> words, int role) {
    for (String word : words) {
      if (word.length() > 1 && SYNONYMS.get(role).contains(word)) {
        return true;
      }
    }
    return false;
  }

  /** Returns where these columns are under a header that has the same names in another order. */
  Columns moved(List<String> before, List<String> after) {
    IntUnaryOperator place = column -> column < 0 ? -1 : after.indexOf(before.get(column));
    return new Columns(
        place.applyAsInt(subject),
        place.applyAsInt(predicate),
        place.applyAsInt(object),
        place.applyAsInt(score),
        width);
  }

  Columns withScore(int column) {
    return new Columns(subject, predicate, object, column, width);
  }

  /** Returns the named columns of a header that nothing is read from. */
  List<Integer> unused(List<String> header) {
    List<Integer> unused = new ArrayList<>();
    for (int i = 0; i < header.size(); i++) {
      if (i != subject && i != predicate && i != object && i != score && !header.get(i).isEmpty()) {
        unused.add(i);
      }
    }
    return unused;
  }

  private static @Nullable Columns inUsualPlaces(List<String> words, int[] found) {
    int evidence = 0;
    for (int role = 0; role < found.length; role++) {
      if (found[role] >= 0 && found[role] != role) {
        return null;
      }
      // A single letter is as likely to be data. A word where a number belongs is not.
      if (found[role] >= 0 && words.get(role).length() > 1) {
        evidence += role == SCORE ? 2 : 1;
      }
    }
    int width = words.size();
    return evidence >= 2 && width >= 3 && width <= 4
        ? new Columns(0, 1, 2, width == 4 ? SCORE : -1, width)
        : null;
  }

  private static List<Integer> candidates(List<String> words, int role) {
    boolean exact = words.contains(ROLES.get(role));
    Set<String> names = exact ? Set.of(ROLES.get(role)) : SYNONYMS.get(role);
    List<Integer> columns = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      if (names.contains(words.get(i))) {
        columns.add(i);
      }
    }
    return columns;
  }

  private static String word(String cell) {
    return DECORATION.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
