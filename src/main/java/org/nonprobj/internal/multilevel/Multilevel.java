package org.nonprobj.internal.multilevel;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.SdPrior;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.problem.Domains;

/** Fits a model with random intercepts by REML, under the Laplace approximation. */
public final class Multilevel {
  /** The most fixed columns and sampled levels, those of the largest term apart. */
  public static final int MOST_DENSE = 2000;

  private Multilevel() {}

  /**
   * Fits the model. No bit of the result depends on the number of threads.
   *
   * @param z the fixed columns, none aliased
   * @param terms the random intercepts, at least one
   * @param y the target, NaN in a row that does not count
   * @param w frequencies, zero in a row that does not count
   * @param maxit the most steps in the terms' SDs
   * @throws BadInputException if a group is missing, a term has one level or one row for each
   *     level, or the model is past {@link #MOST_DENSE}
   * @throws EstimationException under separation in the fixed part, or without convergence
   */
  public static MultilevelFit fit(
      String target,
      ModelMatrix z,
      ModelMatrix zReference,
      List<Domains> terms,
      double[] y,
      double[] w,
      ExponentialFamily family,
      SdPrior prior,
      int maxit,
      Run run) {
    String name = Glm.name(target);
    int[] counted = Vectors.which(y.length, i -> w[i] != 0 && !Double.isNaN(y[i]));
    terms.forEach(term -> checkKnown(term, counted));
    Layout layout = new Layout(z.columns(), terms, counted);
    // A mean of several trials, or of several counts, shows variation within its level.
    boolean pooled =
        !family.linear()
            && Arrays.stream(counted).anyMatch(i -> w[i] > 1 && family.variance(y[i]) > 0);
    checkLevels(layout, target, pooled ? Integer.MAX_VALUE : counted.length);
    checkSize(name, layout);
    SampleCells cells = new SampleCells(layout, z, counted, y, w, family, run);
    checkTarget(name, cells);
    Search.Result result = new Search(name, z, cells, prior, run).minimise(maxit);
    return new MultilevelFit(z, zReference, cells, result, run);
  }

  private static void checkKnown(Domains term, int[] counted) {
    if (term.referenceCodes() == null) {
      throw badInput(
          "The grouping '%s' is not in the reference. Add it there, or drop the term.",
          term.name());
    }
    for (int row : counted) {
      if (term.sampleCodes()[row] < 0) {
        throw badInput(
            "The grouping '%s' is missing in row %s of the sample. Fill it in, or drop the row.",
            term.name(), row + 1);
      }
    }
  }

  private static void checkLevels(Layout layout, String target, int rows) {
    for (int k = 0; k < layout.levels.length; k++) {

      if (layout.levels[k] < 2) {
        throw badInput(
            "The grouping '%s' has %s among the sample's rows with '%s', and a random intercept"
                + " needs at least two. Drop the term.",
            layout.terms.get(k).name(),
            layout.levels[k] == 1 ? "only one level" : "no level",
            target);
      }
      if (layout.levels[k] == rows) {
        throw badInput(
            "The grouping '%s' has one row for each level among the sample's rows with '%s', so its"
                + " effects cannot be told from noise. Merge levels, or drop the term.",
            layout.terms.get(k).name(), target);
      }
    }
  }

  private static void checkSize(String name, Layout layout) {
    if (layout.dense > MOST_DENSE) {
      throw badInput(
          "%s has %s fixed columns and random levels besides those of its largest term, '%s', and"
              + " the limit is %s. Merge levels, or drop a term.",
          name, layout.dense, layout.terms.get(layout.largest).name(), MOST_DENSE);
    }
  }

  private static void checkTarget(String name, SampleCells cells) {
    if (!Double.isFinite(cells.family.link(cells.targetMean))) {
      throw estimationError(
          "%s has no finite solution, because every value of the target is %s (complete"
              + " separation). Check the column.",
          name, cells.targetMean);
    }
    if (cells.family.linear() && cells.totalWeight <= cells.layout.fixed) {
      throw badInput(
          "%s has %s fixed columns, but its rows count for only %s. Drop terms, or check that"
              + " `case_weights` are frequencies.",
          name, cells.layout.fixed, cells.totalWeight);
    }
  }
}
