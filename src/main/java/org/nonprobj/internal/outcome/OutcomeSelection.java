package org.nonprobj.internal.outcome;

import java.util.stream.IntStream;
import org.nonprobj.ControlOut;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.penalty.CrossValidation;
import org.nonprobj.internal.penalty.Folds;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.problem.Problem;

/**
 * Selects an outcome model's columns by cross-validated deviance, on the path of {@code ncvreg}.
 */
public final class OutcomeSelection {
  private OutcomeSelection() {}

  /** Returns the penalised fit at the chosen λ, on the columns it kept. */
  static GlmFit fit(Problem problem, Covariates covariates, int target, Run run) {
    ControlOut control = problem.plan().outcome();
    double[] w = problem.sample().rows().answered(target);
    Aliasing.warnOfConstants(covariates, w, problem.reference().weights(), run);
    int[] folds =
        Folds.assign(w, folds(control), "non-probability sample", run.random("outcome folds", 0));
    Glm full = Glm.of(problem, covariates, target, null);
    CrossValidation.Choice choice = choose(full, w, folds, run);
    Covariates kept = covariates.keep(choice.selection().kept());
    double[] beta =
        kept.names().stream()
            .mapToDouble(name -> choice.coefficients()[covariates.names().indexOf(name)])
            .toArray();
    return new Glm(problem, target, full.family(), kept, choice.selection(), penalty(control))
        .at(w, beta, choice.iterations(), run);
  }

  /** Cross-validates on the given folds. */
  static CrossValidation.Choice choose(Glm model, double[] w, int[] folds, Run run) {
    ControlOut control = model.control();
    GlmEquations equations = model.equations(w);
    double[] lambdas =
        control.lambda().isEmpty()
            ? new PenalisedPath(equations, penalty(control), control.maxit(), run)
                .grid(control.nlambda(), control.lambdaMin())
            : CrossValidation.descending(control.lambda());
    return new CrossValidation(
            model.name(), equations, penalty(control), lambdas, control.maxit(), w.length)
        .choose(folds(control), (fold, own) -> fold(model, w, folds, fold, own), run);
  }

  private static CrossValidation.Fold fold(Glm model, double[] w, int[] folds, int fold, Run run) {
    Patterns x = model.covariates().sample();
    double[] y = model.target().values();
    double[] heldWeights = Folds.part(w, folds, fold, true);
    GlmEquations held = GlmEquations.of(model.family(), x, y, heldWeights);
    double[] totals = x.expand(held.totals());
    double[] sizes = x.expand(held.weights());
    double withinPatterns =
        IntStream.range(0, y.length)
            .filter(i -> heldWeights[i] > 0)
            .mapToDouble(i -> w[i] * model.family().deviance(y[i], totals[i] / sizes[i]))
            .sum();
    GlmEquations compact = held.withoutEmptyRows();
    double size = Vectors.sum(w);
    return new CrossValidation.Fold(
        GlmEquations.of(model.family(), x, y, Folds.part(w, folds, fold, false)),
        beta -> {
          double[] eta = Passes.times(compact.matrix(), beta, run);
          return (withinPatterns + compact.deviance(g -> model.family().mean(eta[g]))) / size;
        });
  }

  private static Threshold penalty(ControlOut control) {
    return Threshold.of(control.penalty(), control.aScad(), control.aMcp());
  }

  private static int folds(ControlOut control) {
    return CrossValidation.descending(control.lambda()).length == 1 ? 1 : control.nfolds();
  }
}
