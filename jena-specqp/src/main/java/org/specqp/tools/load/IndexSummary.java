package org.specqp.tools.load;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.SQ;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.tdb.build.BuildReport;
import org.specqp.tools.file.ScoreAdvice;

/** Tells where a database's triples got their scores, and what to try if none did. */
public final class IndexSummary {
  /** A property of subjects that scores a smaller share of the triples is likely a mistake. */
  private static final double NEXT_TO_NOTHING = 0.05;

  private final List<String> lines = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  private IndexSummary() {}

  /** Looks at the database while it is open. */
  public static IndexSummary of(BuildReport report, ScoreSettings scores, DatasetGraph data) {
    IndexSummary summary = new IndexSummary();
    summary.count(report, scores);
    summary.advise(report, scores, data);
    return summary;
  }

  static IndexSummary ofAddition(long statements) {
    IndexSummary summary = new IndexSummary();
    summary.line(statements, plural(statements, "statement") + " read, and the index updated");
    return summary;
  }

  IndexSummary afterAdding() {
    lines.add(
        "The database had data already. A triple keeps its highest score, so to lower one, load"
            + " into a new database.");
    return this;
  }

  /** Reports lines of text, which may quote the data. */
  public void describe(Consumer<String> out, Consumer<String> warnings) {
    lines.forEach(out);
    remarks.forEach(warnings);
  }

  private void count(BuildReport report, ScoreSettings scores) {
    line(report.triples(), plural(report.triples(), "triple") + " in the database");
    line(report.annotated(), "scored by an annotation (" + names(scores.properties()) + ")");
    Node subjectScore = scores.subjectScore();
    if (subjectScore != null) {
      line(report.subjectScored(), "scored by their subject (" + name(subjectScore) + ")");
    }
    String fallback =
        BigDecimal.valueOf(scores.defaultScore()).stripTrailingZeros().toPlainString();
    line(report.defaulted(), "with the default score (" + fallback + ")");
    long unasserted = report.unassertedAnnotations();
    line(unasserted, plural(unasserted, "annotation") + " on unasserted triples");
    if (unasserted > 0) {
      lines.add("<< s p o >> alone does not assert its triple, so its score matches nothing.");
    }

    if (report.invalidScores() > 0) {
      remarks.add(
          String.format(
              Locale.ROOT,
              "%,d invalid %s treated as absent (%s), such as:%n  %s",
              report.invalidScores(),
              plural(report.invalidScores(), "score"),
              Scores.ADVICE,
              String.join("\n  ", report.invalidExamples())));
    }
  }

  private void advise(BuildReport report, ScoreSettings scores, DatasetGraph data) {
    Node property = scores.subjectProperty();
    long unannotated = report.triples() - report.annotated();
    if (property != null && unannotated > 0) {
      boolean onPages = ScoreAdvice.isOnlyOnPages(data, property);
      if (onPages || report.subjectScored() < NEXT_TO_NOTHING * unannotated) {
        remarks.add(
            String.format(
                Locale.ROOT,
                "--subject-score %s scores only %,d of %,d triples; %s",
                name(property),
                report.subjectScored(),
                report.triples(),
                onPages ? recipe(property) : "it has to be a numeric property of their subjects"));
      }
    }
    if (report.triples() > 0 && report.annotated() + report.subjectScored() == 0) {
      suggest(scores, data);
    }
  }

  /** The lines are meant to be pasted into a shell, and the IRI may come from the data. */
  private static String recipe(Node property) {
    String iri = NodeFmtLib.strNT(property);
    String query =
        "CONSTRUCT { ?e %s ?n } { ?page %s ?e ; %s ?n }"
            .formatted(iri, NodeFmtLib.strNT(ScoreAdvice.ABOUT), iri);
    return "the numbers are on pages about the entities, as in Wikidata's dumps. To copy them:\n"
        + ("  echo " + word(query) + " | specqp query --loc DIR - > copied.ttl\n")
        + ("  specqp load --loc DIR --subject-score " + word(property.getURI()) + " copied.ttl");
  }

  private void suggest(ScoreSettings scores, DatasetGraph data) {
    ScoreAdvice advice = ScoreAdvice.sample(data);
    lines.add("No triple got a score of its own. Try 'specqp index --loc DIR' with:");
    advice
        .onReifiers()
        .filter(property -> !scores.properties().contains(property))
        .ifPresent(property -> option("--score-property", name(property), "on the reifiers"));
    advice
        .onSubjects()
        .ifPresent(property -> option("--subject-score", name(property), "on the subjects"));
    lines.add("  --subject-score sq:inlinks  # how often a triple's subject is referred to");
    if (ScoreAdvice.isOnlyOnPages(data, ScoreAdvice.SITELINKS)) {
      lines.add("Or score by wikibase:sitelinks: " + recipe(ScoreAdvice.SITELINKS));
    }
  }

  private void option(String flag, String iri, String where) {
    lines.add("  " + flag + " " + word(iri) + "  # a number " + where);
  }

  private static String word(String text) {
    return text.matches("[\\w:/.#-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  private void line(long count, String what) {
    lines.add(String.format(Locale.ROOT, "%,11d %s", count, what));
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
