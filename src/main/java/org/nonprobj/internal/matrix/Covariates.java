package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/**
 * One model's columns in both samples, ready for fitting: collapsed to patterns, centred where a
 * large mean would cost precision, and without the columns that were left out. Fits work in this
 * basis, and {@link #report} turns their coefficients back into the user's.
 */
public final class Covariates {
  /** Squared: a mean ten times the standard deviation costs two digits in a cross-product. */
  private static final double CENTRE_ABOVE = 100;

  private final List<String> allNames;
  private final Set<String> aliased;
  private final Patterns sample;
  private final Patterns reference;
  private final double[] shifts;
  private final double[] reach;

  private Covariates(
      List<String> allNames,
      Set<String> aliased,
      Patterns sample,
      Patterns reference,
      double[] shifts,
      double[] reach) {
    this.allNames = allNames;
    this.aliased = aliased;
    this.sample = sample;
    this.reference = reference;
    this.shifts = shifts;
    this.reach = reach;
  }

  /** Prepares two matrices with the same columns, under the sample's case weights. */
  public static Covariates of(
      ModelMatrix sampleRows, ModelMatrix referenceRows, double[] weights, Run run) {
    Patterns sample = Patterns.of(sampleRows);
    Patterns reference = Patterns.of(referenceRows);
    ModelMatrix x = sample.matrix();
    Moments moments = Moments.of(x, sample.sum(weights), run);
    double[] shifts = new double[x.columns()];
    double[] reach = Vectors.filled(x.columns(), 1);
    for (Slot slot : x.slots()) {
      for (int j : slot.columnOfCode()) {
        if (j < 0 || slot.values() == null) {
          continue;
        }
        double mean = moments.means()[j];
        if (!Double.isFinite(moments.squares()[j])) {
          throw new BadInputException(
              "The column "
                  + Words.quote(x.names().get(j))
                  + " has values that are missing, infinite or too large to square. Drop or rescale"
                  + " them.");
        }
        if (slot.codes() == null
            && x.intercept() >= 0
            && mean * mean > CENTRE_ABOVE * moments.variance(j)) {
          shifts[j] = mean;
          sample = sample.with(sample.matrix().shifted(j, mean));
          reference = reference.with(reference.matrix().shifted(j, mean));
        }
        // Far out in the tail of the column, which is as near its largest value as a tolerance
        // needs.
        reach[j] =
            4
                * Math.sqrt(
                    Math.max(
                        moments.squares()[j] - shifts[j] * shifts[j],
                        Math.ulp(moments.squares()[j])));
      }
    }
    return new Covariates(x.names(), Set.of(), sample, reference, shifts, reach);
  }

  /** Returns the non-probability sample's columns. */
  public Patterns sample() {
    return sample;
  }

  /** Returns the reference's columns. */
  public Patterns reference() {
    return reference;
  }

  /** Returns the names of the columns in use. */
  public List<String> names() {
    return sample.matrix().names();
  }

  /** Returns the names of these columns in use. */
  public List<String> names(BitSet columns) {
    return columns.stream().mapToObj(names()::get).toList();
  }

  /** Returns the number of columns in use. */
  public int columns() {
    return shifts.length;
  }

  /** Returns the position of the intercept among the columns in use, or -1. */
  public int intercept() {
    return sample.matrix().intercept();
  }

  /** Returns about how large each column gets. Never write it. */
  public double[] reach() {
    return reach;
  }

  /** Returns what was subtracted from the column. */
  public double shift(int column) {
    return shifts[column];
  }

  /** Keeps the named columns. The others report a coefficient of zero. */
  public Covariates keep(Collection<String> kept) {
    Set<String> wanted = new HashSet<>(kept);
    return select(j -> wanted.contains(names().get(j)), aliased);
  }

  /** Drops these columns, which then report no coefficient. */
  Covariates withAliased(BitSet columns) {
    Set<String> all = new HashSet<>(aliased);
    all.addAll(names(columns));
    return select(j -> !columns.get(j), all);
  }

  private Covariates select(IntPredicate kept, Set<String> nowAliased) {
    int[] columns = IntStream.range(0, columns()).filter(kept).toArray();
    return new Covariates(
        allNames,
        nowAliased,
        sample.with(sample.matrix().selectColumns(columns)),
        reference.with(reference.matrix().selectColumns(columns)),
        Vectors.gather(shifts, columns),
        Vectors.gather(reach, columns));
  }

  /** Returns the coefficients that give every row this linear predictor, as nearly as can be. */
  public double[] constant(double eta, double[] weights, Run run) {
    if (intercept() < 0) {
      return Cholesky.of(sample.gram(weights, run))
          .solve(Vectors.scaled(sample.total(weights, run), eta));
    }
    double[] coefficients = new double[columns()];
    coefficients[intercept()] = eta;
    return coefficients;
  }

  /** Turns a user's start values, one for each column of the full model, into this basis. */
  public double[] start(double[] given, String option) {
    if (given.length != allNames.size() || !Arrays.stream(given).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "`"
              + option
              + "` needs "
              + allNames.size()
              + " finite values, one for each of "
              + Words.list(allNames)
              + "; it has "
              + Arrays.stream(given).filter(Double::isFinite).count()
              + ".");
    }
    double[] start = names().stream().mapToDouble(name -> given[allNames.indexOf(name)]).toArray();
    if (intercept() >= 0) {
      start[intercept()] += Vectors.dot(start, shifts);
    }
    return start;
  }

  /**
   * Returns the user's coefficients, for every column of the full model.
   *
   * @param variance gives the variance of a linear combination of the fitted coefficients
   */
  public List<ModelFit.Coefficient> report(double[] fitted, ToDoubleFunction<double[]> variance) {
    List<ModelFit.Coefficient> report = new ArrayList<>();
    for (String name : allNames) {
      int j = names().indexOf(name);
      if (j < 0) {
        report.add(
            new ModelFit.Coefficient(name, aliased.contains(name) ? Double.NaN : 0, Double.NaN));
      } else {
        double[] combination =
            j == intercept() ? Vectors.scaled(shifts, -1) : new double[columns()];
        combination[j] = 1;
        report.add(
            new ModelFit.Coefficient(
                name,
                Vectors.dot(combination, fitted),
                Math.sqrt(variance.applyAsDouble(combination))));
      }
    }
    return report;
  }
}
