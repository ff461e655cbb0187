package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.host.UserText;
import org.specqp.host.Writes;

/** A short text that is the same on servers that rank alike, and treat a bad record alike. */
record Fingerprint(String text) {
  private static final List<String> PARTS =
      List.of("rules", "score settings", "query defaults", "dead-letter settings");

  static Fingerprint of(DatasetGraph ranked, Settings settings, @Nullable String deadLetters) {
    List<String> files =
        settings.rules().stream().map(file -> hash(UserText.read(file))).sorted().toList();
    List<Object> defaults =
        List.of(
            settings.mode(),
            settings.maxSteps(),
            settings.normalize(),
            settings.scoreShare(),
            settings.maxDropped(),
            settings.rankAll());
    return new Fingerprint(
        Stream.of(
                files + settings.rulesGraph().orElse(""),
                Writes.scoreSettings(ranked),
                // Later settings count only when they are set, so that older servers match.
                defaults + (settings.rarity() == 0 ? "" : " rarity " + settings.rarity()),
                String.valueOf(deadLetters))
            .map(Fingerprint::hash)
            .collect(Collectors.joining("-")));
  }

  private static String hash(String text) {
    return "%08x".formatted(MurmurHash3.hash32x86(text.getBytes(UTF_8)));
  }

  /** Says what differs from the fingerprint of the last writer, if there was one. */
  Optional<String> mismatch(String writers) {
    if (writers.isEmpty() || writers.equals(text)) {
      return Optional.empty();
    }
    List<String> theirs = List.of(writers.split("-"));
    String[] ours = text.split("-", -1);
    return Optional.of(
        IntStream.range(0, PARTS.size())
            .filter(part -> part >= theirs.size() || !theirs.get(part).equals(ours[part]))
            .mapToObj(PARTS::get)
            .collect(Collectors.joining(" and ", "the server that wrote last had other ", "")));
  }
}
