package org.nonprobj.internal.propensity;

import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlSel;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.penalty.CrossValidation;
import org.nonprobj.internal.penalty.Folds;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Standardisation;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;

/** Selects a propensity model's columns by their balance in held-out folds of both samples. */
public final class PropensitySelection {
  private PropensitySelection() {}

  /** Returns the selection. The caller refits on its columns without a penalty. */
  public static VariableSelection select(Problem problem, Covariates x, Run run) {
    ControlSel control = problem.plan().selection();
    Weights all = problem.weights();
    Aliasing.warnOfConstants(x, all.sample(), all.reference(), run);
    PropensityModel model = PropensityModel.of(problem, Equation.of(problem), x, null);
    PropensityEquations equations = model.equations(all);
    Threshold penalty = Threshold.of(control.penalty(), control.aScad(), control.aMcp());
    double[] lambdas =
        control.lambda().isEmpty()
            ? new PenalisedPath(equations, penalty, control.maxit(), run)
                .grid(control.nlambda(), control.lambdaMin())
            : CrossValidation.descending(control.lambda());
    int folds = lambdas.length == 1 ? 1 : control.nfolds();
    int[] sampleFolds =
        Folds.assign(all.sample(), folds, "non-probability sample", run.random("sample folds", 0));
    int[] surveyFolds =
        problem.reference().design() == null
            ? null
            : Folds.assign(all.reference(), folds, "survey", run.random("survey folds", 0));
    Standardisation scaling = Standardisation.of(equations, run);
    Equation balance =
        model.equation() == Equation.CALIBRATED ? Equation.CALIBRATED : Equation.EXPECTED_TOTALS;
    double foldSize = equations.size() / folds;
    return new CrossValidation(
            "The propensity model", equations, penalty, lambdas, control.maxit(), problem.rows())
        .choose(
            folds,
            (fold, own) -> {
              Weights held = part(all, sampleFolds, surveyFolds, fold, true);
              PropensityEquations gaps =
                  PropensityEquations.of(
                          model.link(), balance, x, problem.sample(held), held.reference())
                      .withoutEmptyRows();
              return new CrossValidation.Fold(
                  model.equations(part(all, sampleFolds, surveyFolds, fold, false)),
                  gamma -> {
                    double[] gap =
                        scaling.score(gaps.at(gamma, Curvature.NONE, own).score(), foldSize);
                    return Vectors.dot(gap, gap) / folds;
                  });
            },
            run)
        .selection();
  }

  // Known totals cannot be split, so they are scaled to the part's share of the sample.
  private static Weights part(
      Weights all, int[] sampleFolds, int @Nullable [] surveyFolds, int fold, boolean inside) {
    double[] w = Folds.part(all.sample(), sampleFolds, fold, inside);
    return new Weights(
        w,
        null,
        surveyFolds == null
            ? Vectors.scaled(all.reference(), Vectors.sum(w) / Vectors.sum(all.sample()))
            : Folds.part(all.reference(), surveyFolds, fold, inside));
  }
}
