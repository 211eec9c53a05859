package org.nonprobj.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Missing;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.survey.Design;

/**
 * The population's mean of each column of a model: the known one if there is one, and else that of
 * the first survey that has the column, among the rows that have it.
 */
public final class ColumnMeans {
  /**
   * The columns that one survey supplies.
   *
   * @param start where its rows begin among those of all surveys
   * @param columns their positions among all the columns
   * @param values with zero in the gaps
   * @param gaps 1 in the gaps of each column; null without any
   * @param sizes the weight of the rows that have each column
   */
  private record Source(
      int start, int[] columns, ModelMatrix values, @Nullable ModelMatrix gaps, double[] sizes) {}

  private final List<String> names;
  private final double[] means;
  private final List<Source> sources;

  private ColumnMeans(List<String> names, double[] means, List<Source> sources) {
    this.names = names;
    this.means = means;
    this.sources = sources;
  }

  /** Finds the means of a model's columns. */
  public static ColumnMeans of(Model model, Reference reference) {
    List<String> names = model.sample().names();
    double[] unknown = Vectors.filled(names.size(), Double.NaN);
    double[] known = reference.design() == null ? reference.knownMeans(model.sample()) : unknown;
    return of(names, known, model.surveys(), reference.surveys());
  }

  /** Completes the known means, which are NaN where they are not known, from the surveys. */
  static ColumnMeans of(
      List<String> names, double[] known, List<ModelMatrix> matrices, List<Design> surveys) {
    double[] means = known.clone();
    List<Source> sources = new ArrayList<>();
    int start = 0;
    for (int s = 0; s < surveys.size(); s++) {
      double[] d = surveys.get(s).weights();
      double[] sizes = Arrays.stream(d).map(Math::abs).toArray();
      double[] missing = Missing.weights(matrices.get(s), sizes);
      double all = Vectors.sum(sizes);
      int[] columns =
          Vectors.which(
              means.length, j -> Double.isNaN(means[j]) && missing[j] < all * (1 - 1e-12));
      ModelMatrix own = matrices.get(s).selectColumns(columns);
      ModelMatrix gaps =
          Arrays.stream(columns).allMatch(j -> missing[j] == 0)
              ? null
              : Missing.indicators(own, own.names());
      Source source =
          new Source(start, columns, Missing.zeroed(own), gaps, sizes(gaps, d, columns.length));
      source(source, d, source.sizes, means);
      sources.add(source);
      start += d.length;
    }
    return new ColumnMeans(names, means, sources);
  }

  private static double[] sizes(@Nullable ModelMatrix gaps, double[] d, int columns) {
    double[] sizes = Vectors.filled(columns, Vectors.sum(d));
    return gaps == null
        ? sizes
        : Vectors.plus(sizes, -1, Passes.transposeTimes(gaps, d, Run.serial(0)));
  }

  private static void source(Source source, double[] d, double[] sizes, double[] means) {
    double[] totals = Passes.transposeTimes(source.values, d, Run.serial(0));
    for (int j = 0; j < totals.length; j++) {
      means[source.columns[j]] = totals[j] / sizes[j];
    }
  }

  /** Returns the means of some of the columns, in this order. */
  public ColumnMeans of(List<String> wanted) {
    List<Source> kept = new ArrayList<>();
    for (Source source : sources) {
      List<String> own = source.values.names().stream().filter(wanted::contains).toList();
      int[] columns = own.stream().mapToInt(wanted::indexOf).toArray();
      int[] before = own.stream().mapToInt(source.values.names()::indexOf).toArray();
      ModelMatrix gaps = source.gaps == null ? null : source.gaps.selectColumns(own);
      double[] sizes = Vectors.gather(source.sizes, before);
      kept.add(new Source(source.start, columns, source.values.selectColumns(own), gaps, sizes));
    }
    return new ColumnMeans(
        wanted, Vectors.gather(means, wanted.stream().mapToInt(names::indexOf).toArray()), kept);
  }

  /** Returns the means, with NaN where no source has the column. Never write them. */
  public double[] values() {
    return means;
  }

  /** Returns the means under other weights for the rows of all surveys. */
  public double[] under(double[] weights) {
    double[] moved = means.clone();
    for (Source source : sources) {
      double[] d = Arrays.copyOfRange(weights, source.start, source.start + source.values.rows());
      source(source, d, sizes(source.gaps, d, source.columns.length), moved);
    }
    return moved;
  }

  /** Adds to t the influence of an estimate that has these derivatives in the means. */
  public void addInfluence(double[] slopes, double[] t) {
    for (Source source : sources) {
      double[] perUnit = new double[source.columns.length];
      Arrays.setAll(perUnit, j -> slopes[source.columns[j]] / source.sizes[j]);
      double[] centres = Vectors.times(perUnit, Vectors.gather(means, source.columns));
      double[] values = Passes.times(source.values, perUnit, Run.serial(0));
      if (source.gaps != null) {
        values = Vectors.plus(values, 1, Passes.times(source.gaps, centres, Run.serial(0)));
      }
      double centre = Vectors.sum(centres);
      for (int i = 0; i < values.length; i++) {
        t[source.start + i] += values[i] - centre;
      }
    }
  }
}
