package org.specqp.benchmarks.quality;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.specqp.BadInputException;
import org.specqp.tools.file.TextFiles;

/** A graph whose authors have split its facts into train, valid and test, as in link prediction. */
public final class Splits {
  static final String NAMESPACE = "http://example.org/";

  /** A part of the facts. */
  public enum Split {
    TRAIN,
    VALID,
    TEST
  }

  private record Fact(String subject, String predicate, String object) {
    Slot place(boolean asksSubject) {
      return new Slot(asksSubject ? object : subject, predicate, asksSubject);
    }

    String end(boolean isSubject) {
      return isSubject ? subject : object;
    }
  }

  private final Map<Split, List<Fact>> facts = new EnumMap<>(Split.class);
  private final Map<String, String> localNames = new HashMap<>();
  private final Map<Slot, Set<String>> truths = new HashMap<>();
  private final Map<String, List<Slot>> placesOfNode = new HashMap<>();

  /** By place, with a constant or anywhere: how often each node fills it in train. */
  private final Map<Slot, Map<String, Integer>> trained = new HashMap<>();

  /**
   * Reads {@code train.tsv}, {@code valid.tsv} and {@code test.tsv}, with or without {@code .gz}.
   */
  public Splits(Path folder) throws IOException {
    for (Split split : Split.values()) {
      List<Fact> read = read(folder, split.name().toLowerCase(Locale.ROOT) + ".tsv");
      facts.put(split, read);
      for (Fact fact : read) {
        note(fact.place(true), fact.subject(), split);
        note(fact.place(false), fact.object(), split);
      }
    }
  }

  private void note(Slot place, String node, Split split) {
    if (truths.computeIfAbsent(place, key -> new HashSet<>()).add(node)) {
      placesOfNode.computeIfAbsent(node, key -> new ArrayList<>()).add(place);
      if (split == Split.TRAIN) {
        for (Slot counted : List.of(place, place.anywhere())) {
          trained.computeIfAbsent(counted, key -> new HashMap<>(2)).merge(node, 1, Integer::sum);
        }
      }
    }
  }

  private List<Fact> read(Path folder, String name) throws IOException {
    Path file = folder.resolve(Files.exists(folder.resolve(name)) ? name : name + ".gz");
    if (!Files.exists(file)) {
      throw new BadInputException(folder + " has neither " + name + " nor " + name + ".gz");
    }
    List<Fact> read = new ArrayList<>();
    List<String> lines = TextFiles.read(file).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String[] cells = lines.get(i).strip().split("\t", -1);
      if (cells.length == 3) {
        read.add(new Fact(local(cells[0]), local(cells[1]), local(cells[2])));
      } else if (!lines.get(i).isBlank()) {
        throw new BadInputException(
            file
                + ", line "
                + (i + 1)
                + ": a fact is a subject, a predicate and an object, with tabs between");
      }
    }
    if (read.isEmpty()) {
      throw new BadInputException(file + " has no facts");
    }
    return read;
  }

  private String local(String name) {
    return localNames.computeIfAbsent(
        name,
        key ->
            URLEncoder.encode(name, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace(".", "%2E")
                .replace("-", "%2D"));
  }

  /** Returns the name by which stars know the node with this IRI. */
  public static String nameOf(String iri) {
    return iri.substring(NAMESPACE.length());
  }

  /** Writes the train facts as Turtle. */
  public void writeTrain(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("PREFIX : <" + NAMESPACE + ">\n");
      for (Fact fact : Objects.requireNonNull(facts.get(Split.TRAIN))) {
        out.write(":" + fact.subject() + " :" + fact.predicate() + " :" + fact.object() + " .\n");
      }
    }
  }

  /** Draws stars of a size. A target with too few facts is passed over. */
  public List<Star> draw(Split split, int size, int count, long seed) {
    List<Star> firsts = new ArrayList<>();
    for (Fact fact : Objects.requireNonNull(facts.get(split))) {
      firsts.add(new Star(fact.end(true), List.of(fact.place(true))));
      firsts.add(new Star(fact.end(false), List.of(fact.place(false))));
    }
    Random random = new Random(31 * seed + size);
    Collections.shuffle(firsts, random);
    List<Star> stars = new ArrayList<>();
    for (int i = 0; i < firsts.size() && stars.size() < count; i++) {
      Star first = firsts.get(i);
      List<Slot> known = placesOfNode.getOrDefault(first.target(), List.of());
      if (known.size() >= size) {
        Set<Slot> places = new LinkedHashSet<>(first.places());
        while (places.size() < size) {
          places.add(known.get(random.nextInt(known.size())));
        }
        stars.add(new Star(first.target(), List.copyOf(places)));
      }
    }
    return stars;
  }

  /**
   * Draws stars whose hidden fact leads to a node that is only described, by one of its other
   * facts. A target that {@code train} has at the end of such a path already is passed over.
   */
  public List<Star> drawPaths(Split split, int size, int count, long seed) {
    Random random = new Random(seed);
    List<Star> paths = new ArrayList<>();
    for (Star star : draw(split, size, Integer.MAX_VALUE, seed)) {
      Slot hidden = star.places().get(0);
      List<Slot> known = placesOfNode.getOrDefault(hidden.constant(), List.of());
      Slot far = known.get(random.nextInt(known.size()));
      Slot path = new Slot("", hidden.predicate(), hidden.asksSubject(), far);
      if (paths.size() < count
          && !far.constant().equals(star.target())
          && !inTrain(path).contains(star.target())) {
        List<Slot> places = new ArrayList<>(star.places());
        places.set(0, path);
        paths.add(new Star(star.target(), places));
      }
    }
    return paths;
  }

  private Set<String> inTrain(Slot place) {
    if (place.far() == null) {
      return trained.getOrDefault(place, Map.of()).keySet();
    }
    Set<String> reached = new HashSet<>();
    inTrain(place.far()).forEach(node -> reached.addAll(inTrain(place.at(node))));
    return reached;
  }

  private boolean fills(Slot place, String node) {
    return place.far() == null
        ? truths.getOrDefault(place, Set.of()).contains(node)
        : truths.getOrDefault(place.far(), Set.of()).stream()
            .anyMatch(between -> fills(place.at(between), node));
  }

  /** Tells whether a node is a right answer, by all splits together. */
  boolean isTrue(Star star, String node) {
    return star.places().stream().allMatch(place -> fills(place, node));
  }

  /**
   * Answers without rules: by the number of patterns that a node matches as written, and then by
   * how often it fills their places.
   */
  public Iterator<Guess> baseline(Star star) {
    Map<String, Double> scores = new HashMap<>();
    double perMatch = star.places().size() * (double) Integer.MAX_VALUE;
    for (Slot place : star.places()) {
      inTrain(place).forEach(node -> scores.merge(node, perMatch, Double::sum));
      trained
          .getOrDefault(place.anywhere(), Map.of())
          .forEach((node, count) -> scores.merge(node, (double) count, Double::sum));
    }
    return scores.entrySet().stream()
        .map(entry -> new Guess(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingDouble(guess -> -guess.score()))
        .iterator();
  }
}
