package org.nonprobj.internal.imputation;

import java.util.Locale;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;

/** Warns when the interval of one mean is narrower than the data can support. */
final class Review {
  private static final double SANDWICH_ABOVE = 1.1;
  private static final double TIE_NOISE_ABOVE = 0.25;
  // A bias of 0.3 SE, or an SE 5% short, costs a 95% interval a point of coverage.
  private static final double BIAS_ABOVE = 0.3;
  private static final double LEAVE_ONE_OUT_ABOVE = 1.05;

  private final String name;
  private final boolean overall;
  private final double surveyVariance;
  private final Run run;

  Review(Problem problem, int target, ReferenceMean mean, Run run) {
    this.name = Words.quote(problem.targets().get(target).name());
    this.overall = mean.scope().domains() == null;
    this.surveyVariance = problem.reference().variance(mean.influence());
    this.run = run;
  }

  private double se(double sampleVariance) {
    return Math.sqrt(surveyVariance + sampleVariance);
  }

  /** Compares the analytic V_NP, which is reported, with the sandwich. */
  void compare(double analytic, double sandwich) {
    if (se(sandwich) > SANDWICH_ABOVE * se(analytic)) {
      String finding =
          overall
              ? "The analytic SE of %s is %s and the sandwich SE is %s."
                  .formatted(name, shown(se(analytic)), shown(se(sandwich)))
              : "In some domains the sandwich SE of %s is over 10%% above the analytic SE."
                  .formatted(name);
      run.warn(
          "analytic_se_too_small",
          finding
              + " The analytic formula ignores how unevenly the sample's rows are used, so its"
              + " interval is too narrow. Use `var_method = \"sandwich\"`.");
    }
  }

  /**
   * Compares the sandwich V_NP, which is reported, with that of loess's leave-one-out residuals.
   */
  void sparseRows(double sandwich, double leaveOneOut) {
    if (se(leaveOneOut) > LEAVE_ONE_OUT_ABOVE * se(sandwich)) {
      String finding =
          overall
              ? "The sandwich SE of %s is %s, but leave-one-out residuals of loess give %s."
                  .formatted(name, shown(se(sandwich)), shown(se(leaveOneOut)))
              : "In some domains leave-one-out residuals of loess give %s an SE over 5%% above the sandwich."
                  .formatted(name);
      run.warn(
          "loess_se_too_small",
          finding
              + " The estimate leans on sparse rows, which loess follows closely, so the interval"
              + " is too narrow. Use `var_method = \"bootstrap\"`, or a GLM.");
    }
  }

  /** Compares the variance from breaking ties at random with the whole. */
  void tieNoise(double tieVariance, double sampleVariance) {
    if (overall && Math.sqrt(tieVariance) > TIE_NOISE_ABOVE * se(sampleVariance)) {
      run.warn(
          "tie_noise",
          ("Breaking ties at random moves the estimate of %s by about %s from seed to seed, beside"
                  + " an SE of %s. `ties = \"average\"` in `control_outcome` removes that noise.")
              .formatted(name, shown(Math.sqrt(tieVariance)), shown(se(sampleVariance))));
    }
  }

  /** Compares the bias that the distance between donors and recipients predicts with the SE. */
  void matchingBias(double bias, double sampleVariance) {
    if (se(sampleVariance) > 0 && Math.abs(bias) > BIAS_ABOVE * se(sampleVariance)) {
      String finding =
          overall
              ? "a regression puts the bias of %s at about %s, beside an SE of %s"
                  .formatted(name, shown(bias), shown(se(sampleVariance)))
              : "in some domains a regression puts the bias of %s above 0.3 of its SE"
                  .formatted(name);
      run.warn(
          "matching_bias",
          "Donors differ systematically from their recipients: "
              + finding
              + ", and the interval does not count it. Lower `k`, match on fewer or rescaled"
              + " covariates, or use `method_outcome = \"glm\"`.");
    }
  }

  private static String shown(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }
}
