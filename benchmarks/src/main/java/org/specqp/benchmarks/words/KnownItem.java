package org.specqp.benchmarks.words;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** A subject, and three words of its text: as they are, with a slip, and with a stray word. */
public record KnownItem(Node subject, Map<Form, String> queries) {
  private static final int WORDS = 3;
  private static final int SHORTEST_WORD = 3;
  private static final int SHORTEST_SLIPPED = 4;

  /** The ways in which a user may remember the words. */
  public enum Form {
    PLAIN,
    SLIP,
    STRAY
  }

  public String words(Form form) {
    return Objects.requireNonNull(queries.get(form));
  }

  /** Draws up to so many items, each with enough words, of which one is long enough for a slip. */
  public static List<KnownItem> draw(List<Triple> texts, int count, long seed) {
    Random random = new Random(seed);
    List<Triple> shuffled = new ArrayList<>(texts);
    Collections.shuffle(shuffled, random);
    List<KnownItem> items = new ArrayList<>();
    for (int i = 0; i < shuffled.size() && items.size() < count; i++) {
      List<String> own = words(shuffled.get(i), random);
      List<String> others = words(shuffled.get(random.nextInt(shuffled.size())), random);
      others.removeAll(own);
      List<String> chosen = own.subList(0, Math.min(WORDS, own.size()));
      int slipped =
          IntStream.range(0, chosen.size())
              .filter(word -> chosen.get(word).length() >= SHORTEST_SLIPPED)
              .findFirst()
              .orElse(-1);
      if (chosen.size() == WORDS && slipped >= 0 && !others.isEmpty()) {
        String plain = String.join(" ", chosen);
        chosen.set(slipped, slip(chosen.get(slipped), random));
        items.add(
            new KnownItem(
                shuffled.get(i).getSubject(),
                Map.of(
                    Form.PLAIN,
                    plain,
                    Form.SLIP,
                    String.join(" ", chosen),
                    Form.STRAY,
                    plain + " " + others.get(0))));
      }
    }
    return items;
  }

  private static List<String> words(Triple text, Random random) {
    String lower = text.getObject().getLiteralLexicalForm().toLowerCase(Locale.ROOT);
    List<String> words =
        new ArrayList<>(
            Stream.of(lower.split("\\s+"))
                .map(word -> word.replaceAll("^\\p{P}+|\\p{P}+$", ""))
                .filter(word -> word.length() >= SHORTEST_WORD && word.matches("\\p{L}+"))
                .distinct()
                .toList());
    Collections.shuffle(words, random);
    return words;
  }

  /** Drops, doubles or replaces a letter, or swaps it with the next. */
  private static String slip(String word, Random random) {
    int at = random.nextInt(word.length() - 1);
    char letter = word.charAt(at);
    StringBuilder text = new StringBuilder(word);
    switch (random.nextInt(4)) {
      case 0 -> text.deleteCharAt(at);
      case 1 -> text.insert(at, letter);
      case 2 -> text.setCharAt(at, (char) ('a' + random.nextInt(26)));
      default -> text.deleteCharAt(at).insert(at + 1, letter);
    }
    return word.contentEquals(text) ? slip(word, random) : text.toString();
  }

  /** Returns 1 ÷ the item's rank, averaged over the places of its tie; 0 if it is not listed. */
  public double reciprocalRank(List<Map.Entry<Node, Double>> bestFirst) {
    double own =
        bestFirst.stream()
            .filter(hit -> hit.getKey().equals(subject))
            .mapToDouble(Map.Entry::getValue)
            .max()
            .orElse(Double.NaN);
    return IntStream.range(0, bestFirst.size())
        .filter(place -> bestFirst.get(place).getValue() == own)
        .mapToDouble(place -> 1.0 / (place + 1))
        .average()
        .orElse(0);
  }
}
