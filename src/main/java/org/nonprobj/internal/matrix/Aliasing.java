package org.nonprobj.internal.matrix;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Finds the columns that the others determine. */
public final class Aliasing {
  private Aliasing() {}

  /** Drops the columns that are aliased in the sample, as {@code glm} does, with a warning. */
  public static Covariates drop(
      Covariates x, Kernel<double[]> weights, double[] referenceWeights, Run run) {
    DMatrixRMaj gram = x.gram(weights, run);
    BitSet aliased = Cholesky.of(gram).dependentColumns();
    if (aliased.isEmpty()) {
      return x;
    }
    if (aliased.cardinality() == x.columns()) {
      throw badInput("Every column of the model is zero. Add an intercept or a covariate.");
    }
    run.warn(
        "aliased_columns",
        "The other columns determine %s in the sample, so they are dropped and their coefficients"
            + " are NA. Remove them from the formula.",
        x.names(aliased));
    double[] sizes = Arrays.stream(referenceWeights).map(Math::abs).toArray();
    double units = x.rows().total((block, own) -> Vectors.sum(weights.on(block, own)), run);
    CommonOps_DDRM.addEquals(gram, units / Vectors.sum(sizes), x.reference().gram(sizes, run));
    BitSet unmatched = (BitSet) aliased.clone();
    unmatched.andNot(Cholesky.of(gram).dependentColumns());
    warnUnmatched(x.names(unmatched), run);
    return x.withAliased(aliased);
  }

  /** Warns of columns that are constant in the sample and not in the reference. */
  public static void warnOfConstants(
      Covariates x, double[] weights, double[] referenceWeights, Run run) {
    Moments sample = Moments.of(x.sample().matrix(), x.sample().sum(weights), run);
    Moments reference =
        Moments.of(x.reference().matrix(), x.reference().sum(referenceWeights), run);
    BitSet unmatched = new BitSet();
    for (int j = 0; j < x.columns(); j++) {
      double gap = Math.abs(sample.means()[j] - reference.means()[j]);
      unmatched.set(
          j,
          sample.variance(j) == 0
              && gap > 1e-9 * (Math.abs(sample.means()[j]) + Math.abs(x.shift(j))));
    }
    warnUnmatched(x.names(unmatched), run);
  }

  private static void warnUnmatched(List<String> columns, Run run) {
    if (!columns.isEmpty()) {
      run.warn(
          "unrepresented_units",
          "The population differs from the non-probability sample in %s, which the sample says"
              + " nothing about. The estimate assumes that this has no effect. Merge the categories"
              + " or simplify the model.",
          columns);
    }
  }

  /**
   * Returns the columns that a replicate's weights leave without information, because a category
   * lost all its rows. They keep their full-sample coefficients.
   */
  public static BitSet emptied(Weighted x, Run run) {
    for (Slot slot : x.matrix().slots()) {
      if (mayBeEmptied(slot, x.weights())) {
        double[] sizes = Arrays.stream(x.weights()).map(Math::abs).toArray();
        return Cholesky.of(Passes.gram(x.matrix(), sizes, run)).dependentColumns();
      }
    }
    return new BitSet();
  }

  // Rows are read only until every level, or a second value, has shown up.
  private static boolean mayBeEmptied(Slot slot, double[] weights) {
    if (slot.intercept()) {
      return false;
    }
    double[] first = Vectors.filled(slot.size(), Double.NaN);
    boolean[] settled = new boolean[slot.size()];
    int open = slot.size();
    for (int i = 0; i < weights.length && open > 0; i++) {
      int code = slot.code(i);
      if (weights[i] == 0 || settled[code]) {
        continue;
      }
      if (slot.values() != null && Double.isNaN(first[code])) {
        first[code] = slot.value(i);
      } else if (slot.value(i) != first[code]) {
        settled[code] = true;
        open--;
      }
    }
    return open > 0;
  }
}
