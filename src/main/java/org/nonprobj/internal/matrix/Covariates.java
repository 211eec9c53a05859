package org.nonprobj.internal.matrix;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * One model's columns in both samples, ready for fitting: collapsed to patterns, centred where a
 * large mean would cost precision, and without the columns that were left out. Fits work in this
 * basis, and {@link #report} turns their coefficients back into the user's.
 *
 * @param allNames the columns of the full model
 * @param rows the full non-probability sample
 * @param view the columns of any block of it
 * @param shifts what was subtracted from each column
 * @param reach about how large each column gets
 * @param underWeights their cross-product, once it is asked for
 */
public record Covariates(
    List<String> allNames,
    Set<String> aliased,
    Sample rows,
    View<Patterns> view,
    Patterns reference,
    double[] shifts,
    double[] reach,
    Lazy<DMatrixRMaj> underWeights) {
  /** Squared: a mean ten times the standard deviation costs two digits in a cross-product. */
  private static final double CENTRE_ABOVE = 100;

  /**
   * Prepares the same columns of both samples.
   *
   * @param shape the sample's columns; only their names and terms are read
   */
  public static Covariates of(
      Sample rows,
      Kernel<ModelMatrix> columns,
      ModelMatrix shape,
      ModelMatrix referenceRows,
      Run run) {
    View<Patterns> collapsed =
        new View<>(
            (block, own) ->
                block.fleeting()
                    ? new Patterns(columns.on(block, own), null)
                    : Patterns.of(columns.on(block, own)));
    Moments moments = Moments.of(rows, collapsed, Kernel.WEIGHTS, run);
    double[] shifts = new double[shape.columns()];
    double[] reach = Vectors.filled(shape.columns(), 1);
    for (Slot slot : shape.slots()) {
      for (int j : slot.values() == null ? new int[0] : slot.columns().toArray()) {
        double mean = moments.means()[j];
        double square = moments.squares()[j];
        if (!Double.isFinite(square)) {
          throw ModelMatrix.notFinite(shape.names().get(j));
        }
        if (slot.codes() == null
            && shape.intercept() >= 0
            && mean * mean > CENTRE_ABOVE * moments.variance(j)) {
          shifts[j] = mean;
        }
        // Far out in the tail of the column, which is as near its largest value as a tolerance
        // needs.
        reach[j] = 4 * Math.sqrt(Math.max(square - shifts[j] * shifts[j], Math.ulp(square)));
      }
    }
    View<Patterns> view = new View<>((block, own) -> centred(collapsed.on(block, own), shifts));
    Patterns reference = centred(Patterns.of(referenceRows), shifts);
    return new Covariates(
        shape.names(), Set.of(), rows, view, reference, shifts, reach, new Lazy<>());
  }

  private static Patterns centred(Patterns x, double[] shifts) {
    ModelMatrix matrix = x.matrix();
    for (int j : Vectors.support(shifts)) {
      matrix = matrix.shifted(j, shifts[j]);
    }
    return new Patterns(matrix, x.patternOfRow());
  }

  /** Returns the columns of a non-probability sample that is in memory. */
  public Patterns sample() {
    return view.on(rows.rows(), Run.serial(0));
  }

  /** Returns a function of each sample row's linear predictor. */
  public View<double[]> predict(double[] beta, Curve function) {
    View<Patterns> x = view;
    return new View<>((block, run) -> x.on(block, run).predict(beta, function, run));
  }

  /** A function of one number that can go wherever the rows are. */
  @FunctionalInterface
  public interface Curve extends DoubleUnaryOperator, Serializable {}

  /** Returns Σ v·x over the full sample. */
  public double[] total(Kernel<double[]> v, Run run) {
    View<Patterns> x = view;
    return rows.sum((block, own) -> x.on(block, own).total(v.on(block, own), own), run);
  }

  /** Returns Σ v·xx' over the full sample. */
  public DMatrixRMaj gram(Kernel<double[]> v, Run run) {
    // Both models of a doubly robust fit look for aliasing in the same one.
    return v.equals(Kernel.WEIGHTS) ? underWeights.get(() -> sum(v, run)).copy() : sum(v, run);
  }

  private DMatrixRMaj sum(Kernel<double[]> v, Run run) {
    View<Patterns> x = view;
    return DMatrixRMaj.wrap(
        columns(),
        columns(),
        rows.sum((block, own) -> x.on(block, own).gram(v.on(block, own), own).data, run));
  }

  /** Returns these columns followed by more, which serve derivatives and no fit. */
  public Covariates append(Kernel<ModelMatrix> more, ModelMatrix inReference) {
    View<Patterns> x = view;
    int width = columns() + inReference.columns();
    return new Covariates(
        allNames,
        aliased,
        rows,
        new View<>(
            (block, run) ->
                new Patterns(x.on(block, run).rows().append(more.on(block, run)), null)),
        new Patterns(reference.rows().append(inReference), null),
        Arrays.copyOf(shifts, width),
        Arrays.copyOf(reach, width),
        new Lazy<>());
  }

  /** Returns the names of the columns in use. */
  public List<String> names() {
    return reference.matrix().names();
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
    return reference.matrix().intercept();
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
  public Covariates withAliased(BitSet columns) {
    Set<String> all = new HashSet<>(aliased);
    all.addAll(names(columns));
    return select(j -> !columns.get(j), all);
  }

  private Covariates select(IntPredicate kept, Set<String> nowAliased) {
    int[] columns = Vectors.which(columns(), kept);
    View<Patterns> all = view;
    return new Covariates(
        allNames,
        nowAliased,
        rows,
        new View<>((block, run) -> all.on(block, run).selectColumns(columns)),
        reference.selectColumns(columns),
        Vectors.gather(shifts, columns),
        Vectors.gather(reach, columns),
        new Lazy<>());
  }

  /** Returns the coefficients that give every row this linear predictor, as nearly as can be. */
  public double[] constant(double eta, Run run) {
    if (intercept() < 0) {
      return Cholesky.of(gram(Kernel.WEIGHTS, run))
          .solve(Vectors.scaled(total(Kernel.WEIGHTS, run), eta));
    }
    double[] coefficients = new double[columns()];
    coefficients[intercept()] = eta;
    return coefficients;
  }

  /** Turns a user's start values, one for each column of the full model, into this basis. */
  public double[] start(double[] given, String option) {
    if (given.length != allNames.size() || !Arrays.stream(given).allMatch(Double::isFinite)) {
      throw badInput(
          "`%s` needs %s finite values, one for each of %s; it has %s.",
          option, allNames.size(), allNames, Arrays.stream(given).filter(Double::isFinite).count());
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
    return report(
        fitted,
        IntStream.range(0, columns()).mapToObj(this::combination).mapToDouble(variance).toArray());
  }

  /** Does the same from the variance of each column's {@link #combination}. */
  public List<ModelFit.Coefficient> report(double[] fitted, double[] variances) {
    List<ModelFit.Coefficient> report = new ArrayList<>();
    for (String name : allNames) {
      int j = names().indexOf(name);
      report.add(
          j < 0
              ? new ModelFit.Coefficient(name, aliased.contains(name) ? Double.NaN : 0, Double.NaN)
              : new ModelFit.Coefficient(
                  name, Vectors.dot(combination(j), fitted), Math.sqrt(variances[j])));
    }
    return report;
  }

  /** Returns the combination of the fitted coefficients that is the user's for a column in use. */
  public double[] combination(int column) {
    double[] combination =
        column == intercept() ? Vectors.scaled(shifts, -1) : new double[columns()];
    combination[column] = 1;
    return combination;
  }
}
