package org.nonprobj.internal.report;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.nonprobj.internal.table.Spelling;

/**
 * A picture with one horizontal axis. Its labels are HTML and its shapes are placed in percent, so
 * it fits any width without shrinking or cutting its text. Styles come from the page.
 */
final class Chart {
  private static final int BINS = 40;
  private static final int MOST_TICKS = 6;

  private final StringBuilder shapes = new StringBuilder();
  private final StringBuilder labels = new StringBuilder();
  private final Axis axis;
  private final int rows;
  private final double low;
  private final double high;

  /** How values are placed and written. */
  enum Axis {
    PLAIN,
    PERCENT,
    /** For ratios; it leaves out what is not positive. */
    LOG;

    double place(double value) {
      return this == LOG ? Math.log10(value) : value;
    }
  }

  /** Starts a picture whose axis spans the finite values. A histogram has no rows. */
  Chart(Axis axis, int rows, DoubleStream values) {
    DoubleSummaryStatistics range =
        values.map(axis::place).filter(Double::isFinite).summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    boolean flat = most - least <= 1e-9 * (axis == Axis.LOG ? 1 : Math.abs(most));
    double margin = flat ? Math.max(0.05 * Math.abs(most), 1e-3) : 0.04 * (most - least);
    this.axis = axis;
    this.rows = rows;
    // A histogram's bars stay within the values' range.
    boolean tight = rows == 0 && !flat;
    this.low = tight ? least : least - margin;
    // Off centre, so that equal values do not straddle two bars.
    this.high = tight ? most : most + (flat ? 1.05 : 1) * margin;
  }

  /** Labels the next row, with a value in bold that may be empty. */
  void label(String text, String value) {
    labels.append(
        "<div><span>" + Html.escape(text) + "</span><b>" + Html.escape(value) + "</b></div>");
  }

  void dot(int row, double value, String style) {
    if (Double.isFinite(value)) {
      add(
          "<circle class='%s' cx='%.2f%%' cy='%.2f%%' r='4.5'><title>%s</title></circle>",
          style, x(value), y(row), written(value));
    }
  }

  /** Draws a level line; {@code shift} moves it down by a share of the row's height. */
  void segment(int row, double shift, double from, double to, String style) {
    if (Double.isFinite(from) && Double.isFinite(to)) {
      shapes.append(line(style, x(from), y(row + shift), x(to), y(row + shift)));
    }
  }

  /** Draws an upright line through one row. */
  void tick(int row, double value, String style) {
    if (Double.isFinite(value)) {
      shapes.append(line(style, x(value), y(row - 0.42), x(value), y(row + 0.42)));
    }
  }

  /** Draws an upright line through all rows. */
  void rule(double value, String style) {
    if (x(value) >= 0 && x(value) <= 100) {
      shapes.append(line(style, x(value), 0, x(value), 100));
    }
  }

  /**
   * Draws histograms on one scale, a second one downwards.
   *
   * @param weights each series' weights, or an empty array for equal ones
   */
  void histograms(List<double[]> series, List<double[]> weights, List<String> styles) {
    double[][] shares = new double[series.size()][BINS];
    for (int s = 0; s < shares.length; s++) {
      double[] values = series.get(s);
      double[] own = weights.get(s);
      double total = own.length == 0 ? values.length : Arrays.stream(own).sum();
      for (int i = 0; i < values.length; i++) {
        double x = x(values[i]);
        if (Double.isFinite(x)) {
          int bin = Math.min(BINS - 1, (int) (BINS * x / 100));
          shares[s][bin] += (own.length == 0 ? 1 : own[i]) / total;
        }
      }
    }
    double tallest = Arrays.stream(shares).flatMapToDouble(Arrays::stream).max().orElse(1);
    double room = 100.0 / shares.length;
    for (int s = 0; s < shares.length; s++) {
      for (int bin = 0; bin < BINS; bin++) {
        // One extreme unit matters, so no bar is too low to see.
        double tall = Math.max(1, room * shares[s][bin] / tallest);
        if (shares[s][bin] > 0) {
          add(
              "<rect class='%s' x='%.2f%%' y='%.2f%%' width='%.2f%%'"
                  + " height='%.2f%%'><title>%.2f%%</title></rect>",
              styles.get(s),
              100.0 * bin / BINS,
              room - (s == 0 ? tall : -0.5),
              92.0 / BINS,
              tall,
              100 * shares[s][bin]);
        }
      }
      height(100 * s, tallest);
    }
    height(room, 0);
  }

  private void height(double y, double share) {
    add("<text x='-8' y='%.0f%%' dy='4' text-anchor='end'>%.0f%%</text>", y, 100 * share);
  }

  /** Returns the finished picture; {@code unit} says what the values are, and may be empty. */
  String figure(String title, String unit) {
    String marks = shapes.toString();
    shapes.setLength(0);
    add(
        "<figure><figcaption>%s</figcaption><div class='chart%s'><div class='labels'>%s</div>"
            + "<div class='plot'><svg role='img' aria-label='%s'>",
        Html.escape(title), rows == 0 ? " histogram" : "", labels, Html.escape(title));
    for (double tick : ticks()) {
      rule(tick, "grid");
      add(
          "<text x='%.2f%%' y='100%%' dy='16' text-anchor='middle'>%s</text>",
          x(tick), written(tick));
    }
    return shapes + marks + "</svg></div><p>" + Html.escape(unit) + "</p></div></figure>\n";
  }

  double[] ticks() {
    if (axis != Axis.LOG) {
      return evenTicks(low, high);
    }
    if (high - low < 1) {
      return evenTicks(Math.pow(10, low), Math.pow(10, high));
    }
    int[] multiples = high - low > 4 ? new int[] {1} : new int[] {1, 3};
    int[] shown = high - low > 2.2 ? multiples : new int[] {1, 2, 5};
    long every = (long) Math.ceil((high - low) / MOST_TICKS);
    return LongStream.rangeClosed((long) Math.floor(low), (long) Math.ceil(high))
        .filter(power -> power % every == 0)
        .boxed()
        .flatMapToDouble(power -> Arrays.stream(shown).mapToDouble(m -> m * Math.pow(10, power)))
        .filter(tick -> x(tick) > -0.01 && x(tick) < 100.01)
        .toArray();
  }

  private static double[] evenTicks(double from, double to) {
    // Long numbers need more room.
    double rough = (to - from) / (Math.abs(to) >= 1e4 ? MOST_TICKS - 2 : MOST_TICKS);
    BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10(rough)));
    double ratio = rough / power.doubleValue();
    BigDecimal step = power.multiply(BigDecimal.valueOf(ratio > 5 ? 10 : ratio > 2 ? 5 : 2));
    return LongStream.rangeClosed(
            (long) Math.ceil(from / step.doubleValue()), (long) Math.floor(to / step.doubleValue()))
        .mapToDouble(k -> step.multiply(BigDecimal.valueOf(k)).doubleValue())
        .toArray();
  }

  String written(double value) {
    return axis == Axis.PERCENT
        ? Spelling.label(Math.round(1e6 * value) / 1e4) + "%"
        : Rounding.brief(value);
  }

  /** Returns how far along the axis a value lies, in percent. */
  double x(double value) {
    return 100 * (axis.place(value) - low) / (high - low);
  }

  private double y(double row) {
    return 100 * (row + 0.5) / rows;
  }

  /** Returns a line between points in percent, or nothing if one is unknown. */
  static String line(String style, double x1, double y1, double x2, double y2) {
    return Double.isNaN(x1 + y1 + x2 + y2)
        ? ""
        : text(
            "<line class='%s' x1='%.2f%%' y1='%.2f%%' x2='%.2f%%' y2='%.2f%%'/>",
            style, x1, y1, x2, y2);
  }

  private void add(String template, Object... values) {
    shapes.append(text(template, values));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  static String text(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
