package org.specqp.tools.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** Which columns of a table hold what. A predicate or a score of -1 has no column. */
record Columns(int subject, int predicate, int object, int score, int width) {
  static final Columns WITHOUT_HEADER = new Columns(0, 1, 2, 3, 4);

  static final String ADVICE =
      "give the table a header that names the columns subject, predicate, object and score";

  static final List<String> ROLES = List.of("subject", "predicate", "object", "score");
  static final String SKIP = "-";

  private static final List<Set<String>> SYNONYMS =
      List.of(
          Set.of("subject", "subj", "s", "head", "h", "source", "from", "entity1", "node1"),
          Set.of("predicate", "pred", "p", "relation", "relationship", "rel", "r", "property"),
          Set.of("object", "obj", "o", "tail", "t", "target", "to", "entity2", "node2"),
          Set.of("score", "weight", "w", "confidence", "conf", "probability", "prob", "count"));
  private static final Pattern DECORATION =
      Pattern.compile("\\(.*\\)|[^\\p{L}\\p{N}]|(?<=.)(id|iri|uri|name)$");
  private static final Pattern NEO4J =
      Pattern.compile("(?:.*:|_)(start|end)(?:[_ ]id)?(?:\\((.*)\\))?|[:_]type|~label");
  private static final Pattern TYPE = Pattern.compile(":(float|double|int|long|string)$");
  private static final int SCORE = 3;

  /** Returns the columns of a list of roles. */
  static Columns of(List<String> roles) {
    int[] places = ROLES.stream().mapToInt(roles::indexOf).toArray();
    return new Columns(places[0], places[1], places[2], places[SCORE], roles.size());
  }

  /** Returns how many cells a row needs under a list of roles. */
  static int needed(List<String> roles) {
    return 1 + ROLES.stream().limit(SCORE).mapToInt(roles::indexOf).max().orElseThrow();
  }

  /** Returns the role that an entry of {@code --columns} stands for. */
  static String role(String given) {
    String word = given.strip().toLowerCase(Locale.ROOT);
    for (int role = 0; role < ROLES.size(); role++) {
      if (SYNONYMS.get(role).contains(word)) {
        return ROLES.get(role);
      }
    }
    if (word.equals(SKIP)) {
      return SKIP;
    }
    throw new BadInputException(
        "--columns takes subject, predicate, object, score, and - to skip one; not \""
            + given
            + "\"");
  }

  /** Returns the role that each cell of a header names first, or {@link #SKIP}. */
  static List<String> rolesNamed(List<String> cells) {
    List<String> words = words(cells);
    List<String> roles = new ArrayList<>(Collections.nCopies(cells.size(), SKIP));
    for (int role = 0; role < ROLES.size(); role++) {
      List<Integer> columns = candidates(words, role);
      if (!columns.isEmpty()) {
        roles.set(columns.get(0), ROLES.get(role));
      }
    }
    return roles;
  }

  /** In KGTK's edge files, the predicate's column is called label. */
  static boolean isKgtk(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT))
        .toList()
        .containsAll(List.of("node1", "label", "node2"));
  }

  /** Returns the ID spaces that a header of Neo4j names, each of which has ids of its own. */
  static Set<String> idSpaces(List<String> cells) {
    return cells.stream()
        .map(cell -> NEO4J.matcher(cell.toLowerCase(Locale.ROOT)))
        .filter(name -> name.matches() && name.group(2) != null)
        .map(name -> name.group(2))
        .collect(Collectors.toSet());
  }

  /**
   * Returns the columns that a row names, or null if it is not a header. A header names subject,
   * predicate and object, or else two of the four with all in their usual places.
   */
  static @Nullable Columns named(List<String> cells, Function<String, BadInputException> refusal) {
    List<String> words = words(cells);
    int[] found = new int[ROLES.size()];
    Arrays.setAll(found, role -> candidates(words, role).stream().findFirst().orElse(-1));
    if (found[0] < 0 || found[1] < 0 || found[2] < 0) {
      Columns usual = inUsualPlaces(words, found);
      long spelledOut = rolesSpelledOut(words);
      if (usual == null
          && (ROLES.stream().filter(words::contains).count() >= 2
              || spelledOut >= Math.max(2, Math.min(3, words.size())))) {
        String missing = ROLES.get(found[0] < 0 ? 0 : found[1] < 0 ? 1 : 2);
        throw refusal.apply("the header has no " + missing + " column");
      }
      return usual;
    }
    for (int role = 0; role < found.length; role++) {
      List<String> rivals = candidates(words, role).stream().map(cells::get).toList();
      if (rivals.size() > 1) {
        throw refusal.apply(
            String.format(
                "the columns %s could each be the %s; give that name to exactly one",
                String.join(" and ", rivals), ROLES.get(role)));
      }
    }
    return new Columns(found[0], found[1], found[2], found[SCORE], cells.size());
  }

  /** Tells whether a row has a name for the subject, the predicate and the object. */
  static boolean namesTriple(List<String> cells) {
    List<String> words = words(cells);
    return IntStream.range(0, SCORE).noneMatch(role -> candidates(words, role).isEmpty());
  }

  /** Tells whether lower-case cells name all three in whole words, as data hardly ever does. */
  static boolean spellsOutTriple(List<String> words) {
    return spellsOut(words, 1) && spellsOut(words, 0) && spellsOut(words, 2);
  }

  /** Tells whether a row of three or more cells has enough of a header's words to be one. */
  static boolean resemblesHeader(List<String> cells) {
    List<String> words = words(cells);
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

  Columns withWidth(int cells) {
    return new Columns(subject, predicate, object, score, cells);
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

  private static List<String> words(List<String> cells) {
    List<String> words = new ArrayList<>(cells.stream().map(Columns::word).toList());
    if (isKgtk(cells) && candidates(words, 1).isEmpty()) {
      words.set(words.indexOf("label"), "predicate");
    }
    return words;
  }

  private static String word(String cell) {
    String name = StringUtils.left(cell, 200).toLowerCase(Locale.ROOT);
    Matcher neo4j = NEO4J.matcher(name);
    if (neo4j.matches()) {
      String end = neo4j.group(1);
      return end == null ? "predicate" : end.equals("start") ? "subject" : "object";
    }
    return DECORATION.matcher(TYPE.matcher(name).replaceAll("")).replaceAll("");
  }
}
