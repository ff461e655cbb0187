package org.specqp.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.Settings;
import picocli.CommandLine.Option;

/** The settings that an index is built for, and remembers. */
final class ScoreFlags implements Flags {
  @Option(
      names = "--score-property",
      paramLabel = "IRI",
      description = "A property of reifiers that holds scores; repeatable. Default: sq:score.")
  List<String> properties = new ArrayList<>();

  @Option(
      names = "--subject-score",
      paramLabel = "IRI",
      description = "Score other triples by a property of their subject, sq:inlinks or none.")
  @Nullable String subjectScore;

  @Option(
      names = "--default-score",
      paramLabel = "N",
      description = "The score of a triple that gets no other. Default: 1.")
  @Nullable Double defaultScore;

  boolean isGiven() {
    return !properties.isEmpty() || subjectScore != null || defaultScore != null;
  }

  @Override
  public Settings applyTo(Settings given, Iris iris) {
    Settings settings =
        given.withScoreProperties(
            properties.stream()
                .map(property -> propertyIri(property, iris))
                .toArray(String[]::new));
    if (subjectScore != null) {
      settings = settings.withSubjectScore(subjectIri(subjectScore, iris));
    }
    return defaultScore == null ? settings : settings.withDefaultScore(defaultScore);
  }

  private static String propertyIri(String text, Iris iris) {
    String iri = iris.expand("--score-property", text);
    if (iri.startsWith(SQ.NS) && !iri.equals(SQ.SCORE)) {
      throw new UsageException("--score-property: " + text + " holds no scores; is it sq:score?");
    }
    return iri;
  }

  private static String subjectIri(String text, Iris iris) {
    String iri = text.equals(Settings.NONE) ? text : iris.expand("--subject-score", text);
    if (iri.startsWith(SQ.NS) && !iri.equals(SQ.INLINKS) && !iri.equals(SQ.SCORE)) {
      throw new UsageException("--subject-score: unknown term " + text + "; is it sq:inlinks?");
    }
    return iri;
  }
}
