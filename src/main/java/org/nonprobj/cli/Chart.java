package org.nonprobj.cli;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.nonprobj.internal.table.Spelling;

/** A picture in inline SVG with one horizontal axis. Styles come from the page. */
final class Chart {
  static final int ROW = 24;

  private static final int WIDTH = 760;
  private static final int RIGHT = 30;
  private static final int TOP = 34;
  private static final int LONGEST_LABEL = 26;

  private final StringBuilder shapes = new StringBuilder();
  private final int left;
  private final int height;
  private final double low;
  private final double high;
  private int legendEnd;

  /** Starts a picture whose axis spans the finite values; {@code left} is the room for labels. */
  Chart(int left, int height, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    boolean flat = most - least <= 1e-9 * Math.abs(most);
    double margin = flat ? Math.max(0.05 * Math.abs(most), 1e-3) : 0.04 * (most - least);
    this.left = left;
    this.height = height;
    this.low = least - margin;
    this.high = most + margin;
    this.legendEnd = left;
  }

  /** Makes text safe inside HTML and SVG. */
  static String escape(String text) {
    return Terminal.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  void legend(String style, String label) {
    add(
        "<circle class='%s' cx='%d' cy='12' r='5'/><text x='%d' y='16'>%s</text>",
        style, legendEnd + 6, legendEnd + 17, escape(label));
    legendEnd += 40 + 7 * label.length();
  }

  void label(int row, String text) {
    String shown =
        text.codePointCount(0, text.length()) > LONGEST_LABEL
            ? text.substring(0, text.offsetByCodePoints(0, LONGEST_LABEL - 1)) + "…"
            : text;
    add(
        "<text x='%d' y='%d' text-anchor='end'><title>%s</title>%s</text>",
        left - 10, y(row) + 4, escape(text), escape(shown));
  }

  void dot(int row, double value, String style) {
    if (Double.isFinite(value)) {
      add(
          "<circle class='%s' cx='%.1f' cy='%d' r='5'><title>%s</title></circle>",
          style, x(value), y(row), Grid.brief(value));
    }
  }

  void segment(int row, double from, double to, String style) {
    if (Double.isFinite(from) && Double.isFinite(to)) {
      add("<path class='%s' d='M%.1f %dH%.1f'/>", style, x(from), y(row), x(to));
    }
  }

  void rule(double value, String style) {
    add("<path class='%s' d='M%.1f %dV%d'/>", style, x(value), TOP, TOP + height);
  }

  /**
   * Draws histograms on one scale, a second one downwards.
   *
   * @param weights each series' weights, or an empty array for equal ones
   */
  void histograms(List<double[]> series, List<double[]> weights, List<String> styles) {
    int bins = 48;
    double[][] shares = new double[series.size()][bins];
    for (int s = 0; s < shares.length; s++) {
      double[] values = series.get(s);
      double[] own = weights.get(s);
      double total = own.length == 0 ? values.length : Arrays.stream(own).sum();
      for (int i = 0; i < values.length; i++) {
        if (values[i] >= low && values[i] < high) {
          int bin = Math.min(bins - 1, (int) (bins * (values[i] - low) / (high - low)));
          shares[s][bin] += (own.length == 0 ? 1 : own[i]) / total;
        }
      }
    }
    double tallest = Arrays.stream(shares).flatMapToDouble(Arrays::stream).max().orElse(1);
    double room = (double) height / shares.length;
    double width = (double) (WIDTH - RIGHT - left) / bins;
    for (int s = 0; s < shares.length; s++) {
      for (int bin = 0; bin < bins; bin++) {
        // One extreme unit matters, so no bar is too low to see.
        double tall = Math.max(2, room * shares[s][bin] / tallest);
        if (shares[s][bin] > 0) {
          add(
              "<rect class='%s' x='%.1f' y='%.1f' width='%.1f'"
                  + " height='%.1f'><title>%.2f%%</title></rect>",
              styles.get(s),
              left + bin * width,
              TOP + room - (s == 0 ? tall : -1),
              width - 1,
              tall,
              100 * shares[s][bin]);
        }
      }
      add(
          "<text x='%d' y='%.1f' text-anchor='end'>%.0f%%</text>",
          left - 8, TOP + (s == 0 ? 10 : 2 * room), 100 * tallest);
    }
    add("<text x='%d' y='%.1f' text-anchor='end'>0%%</text>", left - 8, TOP + room + 4);
  }

  /** Returns the finished picture; {@code axis} says what the values are. */
  String svg(String title, String axis) {
    String marks = shapes.toString();
    shapes.setLength(0);
    add(
        "<svg role='img' aria-label='%s' viewBox='0 0 %d %d'>",
        escape(title), WIDTH, TOP + height + 46);
    double rough = (high - low) / 7;
    BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10(rough)));
    double ratio = rough / power.doubleValue();
    BigDecimal step = power.multiply(BigDecimal.valueOf(ratio > 5 ? 10 : ratio > 2 ? 5 : 2));
    for (long k = (long) Math.ceil(low / step.doubleValue());
        k <= (long) Math.floor(high / step.doubleValue());
        k++) {
      double tick = step.multiply(BigDecimal.valueOf(k)).doubleValue();
      rule(tick, "grid");
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x(tick), TOP + height + 18, Spelling.label(tick));
    }
    add(
        "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
        (left + WIDTH - RIGHT) / 2, TOP + height + 38, escape(axis));
    return shapes + marks + "</svg>\n";
  }

  private double x(double value) {
    return left + (WIDTH - RIGHT - left) * (value - low) / (high - low);
  }

  private static int y(int row) {
    return TOP + ROW * row + ROW / 2;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private void add(String template, Object... values) {
    shapes.append(String.format(Locale.ROOT, template, values));
  }
}
