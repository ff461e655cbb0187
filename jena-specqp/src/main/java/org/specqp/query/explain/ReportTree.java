package org.specqp.query.explain;

import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.vocabulary.RDF;
import org.specqp.query.explain.GroupReport.PatternReport;
import org.specqp.query.explain.GroupReport.RelaxationReport;
import org.specqp.query.explain.GroupReport.Totals;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Rule;

/** Writes an explanation as a tree, with the query's own prefixes. */
record ReportTree(PrefixMapping prefixes) {
  String of(QueryReport report) {
    StringBuilder text = new StringBuilder();
    if (report.groups().isEmpty()) {
      line(
          text,
          "%s; nothing was ranked: the query has no ranked group, or ran none",
          count(report.rows(), "row"));
    } else {
      String proof = report.isExact() ? "proved exact" : "approximate: the mode left work undone";
      line(text, "%s, %s", count(report.rows(), "row"), proof);
    }
    report.groups().forEach(group -> group(group, text));
    return text.toString();
  }

  private void group(GroupReport group, StringBuilder text) {
    Totals totals = group.totals();
    line(
        text,
        "Ranked group: mode %s, %s, served by %s%s",
        group.settings().mode(),
        group.limit().isSet() ? "k = " + group.limit().k() : "no k",
        totals.indexed() ? "the index" : "a scan",
        totals.runs() > 1 ? ", run " + totals.runs() + " times" : "");
    if (group.settings().scoreShare() < 1 || group.settings().maxDropped() > 0) {
      line(
          text,
          "│  scoreShare %s, maxDropped %d",
          number(OptionalDouble.of(group.settings().scoreShare())),
          group.settings().maxDropped());
    }
    if (group.settings().rarity() > 0) {
      line(text, "│  rarity %s", number(OptionalDouble.of(group.settings().rarity())));
    }
    if (group.limit().isSet()) {
      line(
          text,
          "│  k-th score: estimated %s, actual %s",
          number(group.estimatedKthScore()),
          number(group.actualKthScore()));
    }
    line(
        text,
        "│  %s from %s, %s and %s",
        count(totals.answers(), "answer"),
        count(totals.reads(), "read"),
        count(totals.probes(), "probe"),
        count(totals.answerObjects(), "answer object"));
    line(
        text,
        "│  planning %.2f ms, running %.2f ms",
        totals.planningMillis(),
        totals.runningMillis());
    group.notes().forEach(note -> line(text, "│  %s", note));
    group.unknownTerms().forEach(unknown -> line(text, "│  %s", text(unknown)));
    if (!group.emptyPatterns().isEmpty()) {
      line(text, "│  smallest set of patterns with no answer: %s", text(group.emptyPatterns()));
    }
    for (int i = 0; i < group.patterns().size(); i++) {
      pattern(group.patterns().get(i), i == group.patterns().size() - 1, text);
    }
  }

  private void pattern(PatternReport pattern, boolean last, StringBuilder text) {
    line(
        text,
        "%s %s  (%,d %s%s)",
        branch(last),
        text(pattern.pattern()),
        pattern.matches(),
        pattern.matches() == 1 ? "match" : "matches",
        remarks(pattern));
    for (int i = 0; i < pattern.relaxations().size(); i++) {
      RelaxationReport relaxation = pattern.relaxations().get(i);
      line(
          text,
          "%s  %s %-8s %s × %s: %s",
          last ? " " : "│",
          branch(i == pattern.relaxations().size() - 1),
          relaxation.status(),
          text(relaxation.alternative()),
          number(OptionalDouble.of(relaxation.alternative().weight())),
          relaxation.reason());
    }
  }

  private static String remarks(PatternReport pattern) {
    double boost = pattern.importance().boost();
    return (pattern.words() == null ? "" : "; words by " + pattern.words())
        + (boost == 1 ? "" : "; boost " + number(OptionalDouble.of(boost)))
        + (pattern.importance().required() ? "; required" : "")
        + (pattern.droppable() ? "; may be dropped" : "");
  }

  String text(UnknownTerm unknown) {
    return unknown.message(this::text);
  }

  private static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  private static String branch(boolean last) {
    return last ? "└─" : "├─";
  }

  private static String number(OptionalDouble value) {
    if (value.isEmpty() || Double.isInfinite(value.getAsDouble())) {
      return value.isEmpty() ? "none" : "INF";
    }
    return new BigDecimal(value.getAsDouble(), new MathContext(4))
        .stripTrailingZeros()
        .toPlainString();
  }

  private String text(Alternative alternative) {
    if (alternative.rules().isEmpty()) {
      return "the rules of further terms that fit";
    }
    Rule near = alternative.near();
    if (near != null) {
      return text(alternative.parts()) + " or near it, halving at " + text(near.to().get(0)) + ",";
    }
    String values =
        alternative.bound().entrySet().stream()
            .map(value -> text(value.getKey()) + " = " + text(value.getValue()))
            .sorted()
            .collect(Collectors.joining(", "));
    if (alternative.parts().isEmpty()) {
      return values.isEmpty() ? "always" : values;
    }
    return (values.isEmpty() ? "" : values + " if ") + text(alternative.parts());
  }

  private String text(List<Triple> patterns) {
    return patterns.stream().map(this::text).collect(Collectors.joining(" . "));
  }

  private String text(Triple pattern) {
    Node predicate = pattern.getPredicate();
    return String.join(
        " ",
        text(pattern.getSubject()),
        predicate.equals(RDF.Nodes.type) ? "a" : text(predicate),
        text(pattern.getObject()));
  }

  private String text(Node term) {
    return Patterns.isHidden(term) ? term.getName() : FmtUtils.stringForNode(term, prefixes);
  }

  @FormatMethod
  private static void line(StringBuilder text, String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
