package org.nonprobj.internal.loess;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Vectors;

/** One to four numeric columns, with equal rows collapsed where that pays. */
public record Predictors(Patterns patterns) {
  /** The most distinct rows. Every one of them is fitted on every other, so time goes as n². */
  public static final int MOST_ROWS = 100_000;

  /** Takes the points at which a surface is wanted, without the matrix's intercept. */
  public static Predictors at(ModelMatrix matrix) {
    Patterns patterns = Patterns.of(matrix.withoutIntercept());
    if (patterns.matrix().rows() > MOST_ROWS) {
      throw badInput(
          "Loess takes at most %s distinct rows, because its time grows with their square, and the"
              + " data have more. Round the predictors, or use `pmm` or `glm`.",
          MOST_ROWS);
    }
    return new Predictors(patterns);
  }

  /** Takes the rows to be smoothed, and refuses columns that loess cannot use. */
  public static Predictors of(ModelMatrix matrix) {
    List<String> names = matrix.withoutIntercept().names();
    // A factor of two levels is a 0/1 predictor, but factors alone leave nothing to smooth.
    List<Term> terms = Term.of(matrix);
    long most = terms.stream().allMatch(Term::factor) ? 0 : 1;
    // R names the first polynomial contrast of an ordered factor so.
    List<String> categorical =
        Stream.concat(
                terms.stream()
                    .filter(
                        term -> Arrays.stream(term.columns()).filter(j -> j >= 0).count() > most)
                    .map(Term::label),
                names.stream()
                    .filter(
                        n ->
                            n.endsWith(".L")
                                && names.contains(n.substring(0, n.length() - 1) + "Q")))
            .toList();
    if (!categorical.isEmpty()) {
      throw badInput(
          "Loess needs numeric or 0/1 predictors, not categorical ones such as %s. Drop them, or"
              + " use `pmm` or `glm` with a generalised linear model.",
          categorical);
    }
    if (names.isEmpty() || names.size() > Cloud.AXES) {
      throw badInput(
          "Loess takes one to four numeric predictors, and the model has %s. Change the formula, or"
              + " use `pmm` or `glm` with a generalised linear model.",
          names.size());
    }
    return at(matrix);
  }

  /** Returns these rows followed by some of another sample's. */
  public Predictors stackedOn(Predictors other, int[] otherRows) {
    MatrixBuilder stacked = new MatrixBuilder(patterns.size() + otherRows.length);
    for (int j = 0; j < count(); j++) {
      double[] below = Vectors.gather(other.patterns.expand(other.column(j)), otherRows);
      stacked.numeric(name(j), Vectors.concat(List.of(patterns.expand(column(j)), below)));
    }
    return new Predictors(Patterns.of(stacked.build()));
  }

  int count() {
    return patterns.matrix().columns();
  }

  String name(int predictor) {
    return patterns.matrix().names().get(predictor);
  }

  double[] column(int predictor) {
    return patterns.matrix().column(predictor);
  }

  Cloud standardised(double[] centres, double[] scales) {
    double[][] axes = new double[Cloud.AXES][patterns.matrix().rows()];
    for (int j = 0; j < count(); j++) {
      double[] column = column(j);
      for (int i = 0; i < column.length; i++) {
        axes[j][i] = (column[i] - centres[j]) / scales[j];
      }
    }
    return new Cloud(axes);
  }
}
