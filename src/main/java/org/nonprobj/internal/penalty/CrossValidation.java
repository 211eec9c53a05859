package org.nonprobj.internal.penalty;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;

/**
 * Chooses λ by the loss on held-out folds.
 *
 * @param model the model's name, to start a message
 * @param lambdas largest first
 * @param rows the rows of the sample; a path ends once it has as many columns as it was fitted on
 */
public record CrossValidation(
    String model, Penalisable equations, Threshold penalty, double[] lambdas, int maxit, int rows) {
  /** The equations without one fold, and that fold's part of the loss of some coefficients. */
  public record Fold(Penalisable training, ToDoubleFunction<double[]> loss) {}

  /** The selection, with the penalised coefficients of the full sample at its λ. */
  public record Choice(VariableSelection selection, double[] coefficients, int iterations) {}

  /** Compares the lambdas that the full sample and every fold can reach, in parallel. */
  public Choice choose(int folds, BiFunction<Integer, Run, Fold> makeFold, Run run) {
    int used = lambdas.length == 1 ? 0 : folds;
    double[][] losses = new double[used][lambdas.length];
    double[][] coefficients = new double[lambdas.length][];
    int[] iterations = new int[lambdas.length];
    End[] ends = new End[used + 1];
    run.forEach(
        "Cross-validation",
        used + 1,
        task -> {
          Run own = run.child("fold", task);
          if (task == used) {
            PenalisedPath path = new PenalisedPath(equations, penalty, maxit, own);
            ends[task] =
                walk(
                    path,
                    rows,
                    k -> {
                      coefficients[k] = path.coefficients();
                      iterations[k] = path.iterations();
                    });
          } else {
            Fold fold = makeFold.apply(task, own);
            PenalisedPath path = PenalisedPath.ofFold(fold.training(), penalty, maxit, own);
            ends[task] =
                walk(
                    path,
                    rows - rows / folds,
                    k -> losses[task][k] = fold.loss().applyAsDouble(path.coefficients()));
          }
        });
    End end = Collections.min(Arrays.asList(ends), Comparator.comparingInt(End::reached));
    if (end.reached() == 0) {
      throw estimationError(
          "%s did not converge under its penalty, in the full sample or in a fold. Use a larger"
              + " `lambda`, fewer folds (`nfolds`) or fewer columns.",
          model);
    }
    double[] errors = new double[end.reached()];
    int best = 0;
    for (int k = 0; k < errors.length; k++) {
      errors[k] = used == 0 ? Double.NaN : 0;
      for (double[] loss : losses) {
        errors[k] += loss[k];
      }
      // Where the path has stopped changing, rounding must not pick among its equal fits.
      best = errors[k] < errors[best] * (1 - 1e-9) ? k : best;
    }
    if (end.failed()) {
      run.warn(
          "path_cut_short",
          "%s did not converge for lambda %s, so only the %s larger values of %s were compared%s",
          model,
          lambdas[end.reached()],
          end.reached(),
          lambdas.length,
          best == errors.length - 1
              ? Message.of(", and the last of them won. Raise `maxit`, or merge rare categories.")
              : Message.of(
                  ". The best of them lies before that point; raise `lambda_min` to leave the rest"
                      + " out."));
    }
    return new Choice(
        new VariableSelection(
            lambdas[best],
            Arrays.stream(lambdas, 0, errors.length).boxed().toList(),
            Arrays.stream(errors).boxed().toList(),
            kept(coefficients[best], run)),
        coefficients[best],
        iterations[best]);
  }

  private record End(int reached, boolean failed) {}

  private End walk(PenalisedPath path, int mostColumns, IntConsumer visit) {
    for (int k = 0; k < lambdas.length; k++) {
      if (!path.moveTo(lambdas[k])) {
        return new End(k, true);
      }
      visit.accept(k);
      if (Arrays.stream(path.coefficients()).filter(b -> b != 0).count() >= mostColumns) {
        return new End(k + 1, false);
      }
    }
    return new End(lambdas.length, false);
  }

  private List<String> kept(double[] coefficients, Run run) {
    ModelMatrix x = equations.matrix();
    List<String> kept =
        IntStream.range(0, x.columns())
            .filter(j -> j == x.intercept() || coefficients[j] != 0)
            .mapToObj(x.names()::get)
            .toList();
    if (kept.size() == 1) {
      run.warn(
          "nothing_selected",
          "%s kept no column, so it has only its intercept and corrects no bias. Add covariates"
              + " that predict, or leave `vars_selection` off.",
          model);
    }
    return kept;
  }

  /** Returns a user's lambdas as a path visits them. */
  public static double[] descending(List<Double> lambdas) {
    return lambdas.stream()
        .distinct()
        .sorted(Comparator.reverseOrder())
        .mapToDouble(Double::doubleValue)
        .toArray();
  }
}
