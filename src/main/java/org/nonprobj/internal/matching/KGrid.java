package org.nonprobj.internal.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.nonprobj.PmmWeights;
import org.nonprobj.Ties;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The mean squared error of predictive mean matching at every k: the design variance, plus the
 * variance from recipients that share donors, plus the squared bias in the score.
 *
 * <p>Each distinct recipient keeps running sums as its neighbourhood widens, so one k costs the two
 * samples' sizes. Tied donors are averaged, and under the random rule the variance of the draw is
 * added: the curve is that rule's expected one, and needs no seed.
 */
public final class KGrid {
  /** The most values of k × (donors + recipients) that the grid takes on. */
  public static final double MOST_WORK = 2e10;

  private static final int TASKS = 8;
  private static final int MOST_AT_ONCE = 256;
  private static final int MOST_VALUES = 1 << 20;
  private static final int SHORT_RANGE = 16;

  private final Points donors;
  private final double[] scores;
  private final double[] ySums;
  private final double[] ySquares;
  private final double[] residualSquares;
  private final Points recipients;
  private final double[] shares;
  private final double[] shareSquares;
  private final MatchRule rule;

  /** Takes donors indexed by score, their targets and model residuals, and recipients' shares. */
  public KGrid(
      Donors indexed,
      double[] y,
      double[] residuals,
      Points recipients,
      double[] share,
      MatchRule rule) {
    this.donors = indexed.points();
    this.scores = donors.coordinates();
    this.ySums = donors.sums(y);
    this.ySquares = donors.sums(Vectors.times(y, y));
    this.residualSquares = donors.sums(Vectors.times(residuals, residuals));
    this.recipients = recipients;
    this.shares = recipients.sums(share);
    this.shareSquares = recipients.sums(Vectors.times(share, share));
    this.rule = rule;
  }

  /**
   * Returns the criterion for k = 1 to {@code most}.
   *
   * @param designVariances V_P for several k, from each recipient's imputed value at each
   */
  public double[] curve(int most, Function<List<double[]>, double[]> designVariances, Run run) {
    double[] curve = new double[most];
    int chunk = Math.max(1, Math.min(MOST_AT_ONCE, MOST_VALUES / recipients.rows().length));
    run.forEach(
        "k grid",
        TASKS,
        task -> {
          Window[] windows = new Window[recipients.count()];
          Arrays.setAll(windows, Window::new);
          int end = (int) ((task + 1L) * most / TASKS);
          for (int first = (int) ((long) task * most / TASKS); first < end; first += chunk) {
            List<double[]> imputed = new ArrayList<>();
            for (int k = first + 1; k <= Math.min(end, first + chunk); k++) {
              Totals totals = new Totals();
              for (Window window : windows) {
                run.checkCancelled();
                window.widen(k);
                window.addTo(totals, k);
              }
              imputed.add(recipients.spread(totals.imputed));
              curve[k - 1] = totals.error();
            }
            double[] variances = designVariances.apply(imputed);
            for (int q = 0; q < variances.length; q++) {
              curve[first + q] += variances[q];
            }
          }
        });
    return curve;
  }

  /** Returns the smallest k whose criterion is least, but for rounding. */
  public static int best(double[] curve) {
    double least = Arrays.stream(curve).min().orElseThrow();
    int k = 0;
    while (curve[k] > least + 1e-9 * Math.abs(least)) {
      k++;
    }
    return k + 1;
  }

  /** Sums over the recipients at one k. A donor's κ is piecewise linear in its score. */
  private final class Totals {
    final double[] imputed = new double[recipients.count()];
    final double[] levelSteps = new double[scores.length + 1];
    final double[] slopeSteps =
        new double[rule.weights() == PmmWeights.DIST ? scores.length + 1 : 0];
    final double centre = scores[scores.length / 2];
    double bias;
    double alone;

    void addLevel(int from, int to, double level) {
      levelSteps[from] += level;
      levelSteps[to] -= level;
    }

    // Adds slope·(score − zero). A short range may be steep, and would swamp the running sums.
    void addRamp(int from, int to, double slope, double zero) {
      if (to - from <= SHORT_RANGE) {
        for (int point = from; point < to; point++) {
          addLevel(point, point + 1, slope * (scores[point] - zero));
        }
        return;
      }
      addLevel(from, to, slope * (centre - zero));
      slopeSteps[from] += slope;
      slopeSteps[to] -= slope;
    }

    double error() {
      double level = 0;
      double slope = 0;
      double squares = 0;
      for (int point = 0; point < scores.length; point++) {
        level += levelSteps[point];
        slope += slopeSteps.length == 0 ? 0 : slopeSteps[point];
        double kappa = level + slope * (scores[point] - centre);
        squares += kappa * kappa * residualSquares[point];
      }
      return squares + alone + bias * bias;
    }
  }

  /** Sums over some donors: of 1, y, the score less the recipient's, and the squared residual. */
  private static final class Sums {
    double count;
    double y;
    double offset;
    double residuals;

    void add(double factor, Sums other) {
      count += factor * other.count;
      y += factor * other.y;
      offset += factor * other.offset;
      residuals += factor * other.residuals;
    }
  }

  /** One distinct recipient's donors: those inside, and the shell at the k-th distance. */
  private final class Window {
    private final int recipient;
    private final double score;
    private final int position;
    private final double rounding;
    private final Sums inside = new Sums();
    private final Sums shell = new Sums();
    // The sums inside, each donor weighted by its gap to the shell; and residuals by squared gaps.
    private final Sums gaps = new Sums();
    private double squaredGaps;
    private double shellSquares;
    private double reach;
    private int insideFrom;
    private int insideTo;
    private int from;
    private int to;

    Window(int recipient) {
      this.recipient = recipient;
      score = recipients.coordinates()[recipient];
      SortedLine line = new SortedLine(scores);
      position = line.position(score);
      rounding = line.rounding(score);
      from = position;
      to = position;
    }

    void widen(int k) {
      while (inside.count + shell.count < k) {
        inside.add(1, shell);
        shell.add(-1, shell);
        shellSquares = 0;
        insideFrom = from;
        insideTo = to;
        double step = Math.min(distance(from - 1), distance(to)) - reach;
        reach = Math.min(distance(from - 1), distance(to));
        squaredGaps += step * (2 * gaps.residuals + step * inside.residuals);
        gaps.add(step, inside);
        double limit = reach * (1 + Neighbourhood.TIE) + rounding;
        while (from > 0 && distance(from - 1) <= limit) {
          take(--from);
        }
        while (to < scores.length && distance(to) <= limit) {
          take(to++);
        }
      }
    }

    private double distance(int point) {
      return point < 0 || point == scores.length
          ? Double.POSITIVE_INFINITY
          : Math.abs(scores[point] - score);
    }

    private void take(int point) {
      shell.count += donors.size(point);
      shell.y += ySums[point];
      shell.offset += donors.size(point) * (scores[point] - score);
      shell.residuals += residualSquares[point];
      shellSquares += ySquares[point];
    }

    void addTo(Totals totals, int k) {
      double share = shares[recipient];
      if (rule.weights() == PmmWeights.DIST && gaps.count > 0) {
        totals.imputed[recipient] = gaps.y / gaps.count;
        totals.bias += share * gaps.offset / gaps.count;
        totals.alone -= shareSquares[recipient] * squaredGaps / (gaps.count * gaps.count);
        totals.addRamp(insideFrom, position, share / gaps.count, score - reach);
        totals.addRamp(position, insideTo, -share / gaps.count, score + reach);
        return;
      }
      double places = k - inside.count;
      double part = places / shell.count;
      double each = 1.0 / k;
      double draw =
          rule.ties() == Ties.RANDOM
              ? MatchRule.drawVariance(places, shell.count, shell.y, shellSquares)
              : 0;
      double own = inside.residuals + part * part * shell.residuals;
      totals.imputed[recipient] = (inside.y + part * shell.y) * each;
      totals.bias += share * (inside.offset + part * shell.offset) * each;
      totals.alone += shareSquares[recipient] * (draw - own) * each * each;
      totals.addLevel(from, to, share * part * each);
      totals.addLevel(insideFrom, insideTo, share * (1 - part) * each);
    }
  }
}
