package org.specqp.host;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.SQ;
import org.specqp.input.ScoreAdvice;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.tdb.build.BuildReport;

/** Tells where a database's triples got their scores, and what to try if none did. */
public final class IndexSummary {
  private final BuildReport report;
  private final ScoreSettings scores;
  private final DatasetGraph data;

  IndexSummary(BuildReport report, ScoreSettings scores, DatasetGraph data) {
    this.report = report;
    this.scores = scores;
    this.data = data;
  }

  /** Reports lines of text, which may quote the data. */
  public void describe(Consumer<String> out, Consumer<String> warnings) {
    line(out, report.triples(), plural(report.triples(), "triple") + " in the database");
    line(out, report.annotated(), "scored by an annotation (" + names(scores.properties()) + ")");
    Node subjectScore = scores.subjectScore();
    if (subjectScore != null) {
      line(out, report.subjectScored(), "scored by their subject (" + name(subjectScore) + ")");
    }
    String fallback =
        BigDecimal.valueOf(scores.defaultScore()).stripTrailingZeros().toPlainString();
    line(out, report.defaulted(), "with the default score (" + fallback + ")");
    long unasserted = report.unassertedAnnotations();
    line(out, unasserted, plural(unasserted, "annotation") + " on unasserted triples");
    if (unasserted > 0) {
      out.accept("<< s p o >> alone does not assert its triple, so its score matches nothing.");
    }
    if (report.triples() > 0 && report.annotated() + report.subjectScored() == 0) {
      suggest(out);
    }
    if (report.invalidScores() > 0) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "%,d invalid %s treated as absent (%s), such as:%n  %s",
              report.invalidScores(),
              plural(report.invalidScores(), "score"),
              Scores.ADVICE,
              String.join("\n  ", report.invalidExamples())));
    }
  }

  private void suggest(Consumer<String> out) {
    ScoreAdvice advice = ScoreAdvice.sample(data);
    out.accept("No triple got a score of its own. Try 'specqp index --loc DIR' with:");
    advice
        .onReifiers()
        .filter(property -> !scores.properties().contains(property))
        .ifPresent(property -> option(out, "--score-property", name(property), "on the reifiers"));
    advice
        .onSubjects()
        .ifPresent(property -> option(out, "--subject-score", name(property), "on the subjects"));
    out.accept("  --subject-score sq:inlinks  # how often a triple's subject is referred to");
  }

  private static void option(Consumer<String> out, String flag, String iri, String where) {
    // The line is meant to be pasted into a shell, and the IRI comes from the data.
    String word = iri.matches("[\\w:/.#-]+") ? iri : "'" + iri.replace("'", "'\\''") + "'";
    out.accept("  " + flag + " " + word + "  # a number " + where);
  }

  private static void line(Consumer<String> out, long count, String what) {
    out.accept(String.format(Locale.ROOT, "%,11d %s", count, what));
  }

  private static String plural(long count, String noun) {
    return count == 1 ? noun : noun + "s";
  }

  private static String names(List<Node> properties) {
    return properties.stream().map(IndexSummary::name).collect(Collectors.joining(", "));
  }

  private static String name(Node property) {
    String iri = property.getURI();
    return iri.startsWith(SQ.NS) ? "sq:" + iri.substring(SQ.NS.length()) : iri;
  }
}
