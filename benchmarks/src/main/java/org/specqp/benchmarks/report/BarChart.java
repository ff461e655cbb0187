package org.specqp.benchmarks.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Groups of horizontal bars, as SVG. */
public final class BarChart {
  /** What the bars measure. */
  public enum Scale {
    /** On a logarithmic axis, from 1, so that a ratio below 1 points left. */
    RATIO,
    /** From 0 to 1. */
    SHARE
  }

  /** Colours that stay distinct under the common forms of colour blindness. */
  private static final List<String> COLOURS = List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7");

  private static final int WIDTH = 760;
  private static final int LEFT = 190;
  private static final int RIGHT = WIDTH - 80;
  private static final int TOP = 68;
  private static final int BAR = 16;
  private static final int GAP = 14;

  private record Bar(String series, double value, String label) {}

  private final String title;
  private final Scale scale;
  private final List<String> series = new ArrayList<>();
  private final Map<String, List<Bar>> groups = new LinkedHashMap<>();
  private final DoubleSummaryStatistics range = new DoubleSummaryStatistics();

  public BarChart(String title, Scale scale) {
    this.title = title;
    this.scale = scale;
    range.accept(0);
    range.accept(1);
  }

  /** Adds a bar, unless its value was not measured. */
  public void add(String group, String name, double value, String label) {
    if (Double.isFinite(value)) {
      if (!series.contains(name)) {
        series.add(name);
      }
      double position = scale == Scale.RATIO ? Math.log10(value) : value;
      range.accept(position);
      groups.computeIfAbsent(group, g -> new ArrayList<>()).add(new Bar(name, position, label));
    }
  }

  public String svg() {
    int bottom = TOP + groups.values().stream().mapToInt(bars -> bars.size() * BAR + GAP).sum();
    StringBuilder svg = new StringBuilder();
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$d\" height=\"%2$d\""
                + " viewBox=\"0 0 %1$d %2$d\" role=\"img\" font-family=\"sans-serif\""
                + " font-size=\"12\" fill=\"#222\">\n<title>%3$s</title>\n",
            WIDTH,
            bottom + 30,
            escape(title)));
    svg.append(box(0, 0, WIDTH, bottom + 30, "#fff"));
    svg.append(text(16, 26, "font-size=\"15\" font-weight=\"bold\"", title));
    for (int i = 0; i < series.size(); i++) {
      svg.append(box(LEFT + 120 * i, 42, 12, 12, colour(series.get(i))));
      svg.append(text(LEFT + 120 * i + 17, 52, "", series.get(i)));
    }
    for (double tick : ticks()) {
      String label =
          scale == Scale.RATIO ? Numbers.times(Math.pow(10, tick)) : Numbers.rounded(tick);
      svg.append(box(x(tick), TOP - 4, 1, bottom - TOP + 4, tick == 0 ? "#555" : "#e4e4e4"));
      svg.append(text(x(tick), bottom + 16, "text-anchor=\"middle\" fill=\"#555\"", label));
    }
    int y = TOP;
    for (Map.Entry<String, List<Bar>> group : groups.entrySet()) {
      int middle = y + group.getValue().size() * BAR / 2;
      svg.append(text(LEFT - 10, middle + 3, "text-anchor=\"end\"", group.getKey()));
      for (Bar bar : group.getValue()) {
        double start = x(Math.min(0, bar.value));
        double end = x(Math.max(0, bar.value));
        svg.append(box(start, y, end - start, BAR - 2, colour(bar.series)));
        svg.append(text(end + 5, y + BAR - 5, "", bar.label));
        y += BAR;
      }
      y += GAP;
    }
    return svg.append("</svg>\n").toString();
  }

  private double[] ticks() {
    return scale == Scale.RATIO
        ? IntStream.rangeClosed((int) Math.floor(range.getMin()), (int) Math.ceil(range.getMax()))
            .asDoubleStream()
            .toArray()
        : IntStream.rangeClosed(0, 5).mapToDouble(i -> i / 5.0).toArray();
  }

  private double x(double position) {
    double low = Math.floor(range.getMin());
    return LEFT + (RIGHT - LEFT) * (position - low) / (Math.ceil(range.getMax()) - low);
  }

  private String colour(String name) {
    return COLOURS.get(series.indexOf(name) % COLOURS.size());
  }

  private static String box(double x, double y, double width, double height, String colour) {
    return String.format(
        Locale.ROOT,
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n",
        x,
        y,
        width,
        height,
        colour);
  }

  private static String text(double x, double y, String attributes, String content) {
    return String.format(
        Locale.ROOT,
        "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n",
        x,
        y,
        attributes,
        escape(content));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
