package org.nonprobj.internal.matching;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.Ties;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Each donor against its own neighbours, from one search for all targets.
 *
 * @param residuals by target: y minus the plain mean of the k nearest other donors
 * @param fitted by target, if asked for: the mean of the k nearest with the donor itself among them
 * @param shrinkage 1 / (1 + Σω²), which makes a squared residual an estimate of y's variance
 */
public record LeaveOneOut(List<double[]> residuals, List<double[]> fitted, double[] shrinkage)
    implements Serializable {

  /** Searches at least two donors. With k equal to their number, each takes all the others. */
  public static LeaveOneOut of(
      Donors donors, List<double[]> targets, MatchRule rule, boolean withFitted, Run run) {
    Points points = donors.points();
    PointSums[] sums =
        targets.stream().map(y -> new PointSums(points, y)).toArray(PointSums[]::new);
    return search(donors, sums, targets.get(0).length, rule, withFitted, run);
  }

  /**
   * Searches a summary's points under averaged ties, where a donor's residual and fitted value are
   * linear in its y. Each target gives their values at y = 0, and one more their slopes.
   */
  public static LeaveOneOut lines(Donors donors, List<double[]> totals, MatchRule rule, Run run) {
    int rows = totals.get(0).length;
    PointSums[] sums = new PointSums[totals.size() + 1];
    for (int t = 0; t < totals.size(); t++) {
      sums[t] = new PointSums(donors.points(), totals.get(t), 0);
    }
    sums[totals.size()] = new PointSums(donors.points(), new double[rows], 1);
    return search(donors, sums, rows, rule, true, run);
  }

  /**
   * Evaluates {@link #lines} for rows with these targets.
   *
   * @param places each row's point, or -1 for a row that is to get zeros
   */
  public LeaveOneOut at(int[] places, List<double[]> targets) {
    double[] factors = Vectors.of(places.length, j -> places[j] < 0 ? 0 : shrinkage[places[j]]);
    return new LeaveOneOut(at(residuals, places, targets), at(fitted, places, targets), factors);
  }

  private static List<double[]> at(List<double[]> lines, int[] places, List<double[]> targets) {
    double[] slopes = lines.get(targets.size());
    List<double[]> values = new ArrayList<>();
    for (double[] y : targets) {
      double[] base = lines.get(values.size());
      double[] found =
          Vectors.of(y.length, j -> places[j] < 0 ? 0 : base[places[j]] + slopes[places[j]] * y[j]);
      values.add(found);
    }
    return values;
  }

  private static LeaveOneOut search(
      Donors donors, PointSums[] sums, int rows, MatchRule rule, boolean withFitted, Run run) {
    int others = (int) Math.min(rule.k(), donors.count() - 1);
    LeaveOneOut result =
        new LeaveOneOut(
            Arrays.stream(sums).map(y -> new double[rows]).toList(),
            Arrays.stream(sums).filter(y -> withFitted).map(y -> new double[rows]).toList(),
            Vectors.filled(rows, others / (others + 1.0)));
    Points points = donors.points();
    Pass pass = new Pass(points, rule.ties(), run);
    donors.search(
        points,
        others + 1,
        run,
        (point, found) -> {
          if (points.size(point) == 0) {
            return;
          }
          found.settle(others + 1);
          for (int t = 0; t < sums.length; t++) {
            pass.write(point, found, sums[t], 1, -1.0 / others, result.residuals.get(t));
          }
          if (rule.ties() == Ties.AVERAGE && found.places() < found.tiedDonors()) {
            pass.writeShrinkage(point, found, others, result.shrinkage);
          }
          if (withFitted) {
            found.settle(rule.k());
            double each = 1.0 / rule.k();
            for (int t = 0; t < sums.length; t++) {
              pass.write(point, found, sums[t], each, each, result.fitted.get(t));
            }
          }
        });
    return result;
  }

  /** A donor is its own nearest neighbour, so it is tied only when nothing lies inside. */
  private record Pass(Points points, Ties ties, Run run) {
    /** Writes own·y + others·(the sum over the other neighbours) for each donor on a point. */
    void write(
        int point, Neighbourhood found, PointSums y, double own, double others, double[] into) {
      int self = found.inside() == 0 ? 1 : 0;
      int places = found.places() - self;
      long tied = found.tiedDonors() - self;
      double inside = y.sum(found, 0, found.inside());
      double tiedSum = y.sum(found, found.inside(), found.tiedEnd());
      boolean drawn = ties == Ties.RANDOM && places > 0 && places < tied;
      double part = places == 0 ? 0 : (double) places / tied;
      int first = points.start()[point];
      int firstRank = drawn && self == 1 ? found.rankOf(point) : 0;
      for (int i = 0; i < points.size(point); i++) {
        int row = points.rows()[first + i];
        double value = y.value(point, row);
        double sum = self == 1 ? 0 : inside - value;
        if (drawn) {
          int barred = self == 1 ? firstRank + i : -1;
          sum += y.sum(found.draw(places, barred, run.random("other donors", row)), places);
        } else {
          sum += part * (tiedSum - self * value);
        }
        into[row] = own * value + others * sum;
      }
    }

    void writeShrinkage(int point, Neighbourhood found, int k, double[] into) {
      int self = found.inside() == 0 ? 1 : 0;
      double places = found.places() - self;
      double squares = (k - places + places * places / (found.tiedDonors() - self)) / k / k;
      for (int at = points.start()[point]; at < points.start()[point + 1]; at++) {
        into[points.rows()[at]] = 1 / (1 + squares);
      }
    }
  }
}
