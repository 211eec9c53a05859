package org.nonprobj.internal.outcome;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.penalty.Folds;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weights;

/**
 * The user's own learner, cross-fitted (Chernozhukov and others 2018): a row of the sample is
 * predicted by the fit that left its fold out, and a row of the reference by the mean of the fits.
 */
public record CrossFit(double[][] atSample, double[][] atReference, List<View<double[]>> views)
    implements OutcomeModel {
  /** Fits the target at this position, and with it the other levels of its variable. */
  public static CrossFit fit(Problem problem, FoldLearner learner, int first, Run run) {
    int levels = problem.targets().get(first).span();
    int count = problem.plan().outcome().nfolds();
    double[] w = problem.sample().rows().answered(first);
    int[] answered = Vectors.support(w);
    if (answered.length < count) {
      throw badInput(
          "`nfolds` is %s, but only %s rows can train the learner. Lower `nfolds`.",
          count, answered.length);
    }
    int[] folds = Folds.assign(w, count, "non-probability sample", run.random("learner folds", 0));
    int[] recipients = Vectors.support(problem.reference().weights());
    double[][] atSample = new double[levels][problem.rows()];
    double[][] atReference = new double[levels][problem.reference().weights().length];
    // One fold at a time, since the learner need not be safe between threads.
    run.forEachInTurn(
        "Learner folds",
        count,
        fold -> {
          int[] training = Arrays.stream(answered).filter(i -> folds[i] != fold).toArray();
          int[] held = Vectors.which(w.length, i -> folds[i] == fold);
          for (int level = 0; level < levels; level++) {
            Target target = problem.targets().get(first + level);
            Message who =
                Message.of(
                    "In fold %s of %s for '%s', the learner", fold + 1, count, target.name());
            Callable<double[]> call =
                () ->
                    learner.predict(
                        training,
                        Vectors.gather(target.values(), training),
                        Vectors.gather(w, training),
                        held);
            double[] found = checked(call, held.length + recipients.length, who);
            for (int i = 0; i < held.length; i++) {
              atSample[level][held[i]] = found[i];
            }
            for (int i = 0; i < recipients.length; i++) {
              atReference[level][recipients[i]] += found[held.length + i] / count;
            }
          }
        });
    if (levels > 1) {
      addUpToOne(atSample);
      addUpToOne(atReference);
    }
    return new CrossFit(atSample, atReference, Arrays.stream(atSample).map(View::of).toList());
  }

  private static double[] checked(Callable<double[]> learner, int rows, Message who) {
    double[] found;
    try {
      found = learner.call();
    } catch (CancellationException e) {
      throw e;
    } catch (InterruptedException e) {
      throw Run.interrupted();
    } catch (Exception e) {
      EstimationException failure =
          estimationError(
              "%s failed: %s", who, Objects.requireNonNullElse(e.getMessage(), e.toString()));
      failure.initCause(e);
      throw failure;
    }
    if (found == null || found.length != rows) {
      throw badInput(
          "%s returned %s values for the %s rows of `newx`. Return one number for each.",
          who, found == null ? 0 : found.length, rows);
    }
    for (int i = 0; i < rows; i++) {
      if (!Double.isFinite(found[i])) {
        throw badInput(
            "%s returned %s for row %s of `newx`. Return a finite number for each row.",
            who, found[i], i + 1);
      }
    }
    return found;
  }

  // Each level has a fit of its own, and their shares must still add up to 1.
  private static void addUpToOne(double[][] chances) {
    for (int i = 0; i < chances[0].length; i++) {
      double excess = -1;
      for (double[] level : chances) {
        excess += level[i];
      }
      for (double[] level : chances) {
        level[i] -= excess / chances.length;
      }
    }
  }

  @Override
  public View<double[]> predictions(int level) {
    return views.get(level);
  }

  @Override
  public double[] referencePredictions(int level) {
    return atReference[level];
  }

  @Override
  public List<Slope> slopes(int level) {
    return List.of();
  }

  @Override
  public Sensitivity sensitivity(Run run) {
    throw new IllegalStateException("A learner has no coefficients.");
  }

  @Override
  public OutcomeModel refit(Weights replicate, Run run) {
    throw new IllegalStateException("A learner is not resampled.");
  }

  @Override
  public Imputation imputation(int level, boolean withErrors, Run run) {
    return Imputation.of(atSample[level], atReference[level], null);
  }
}
