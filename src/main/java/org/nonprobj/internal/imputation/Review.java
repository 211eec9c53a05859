package org.nonprobj.internal.imputation;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.problem.Target;

/**
 * Warns when the interval of one mean is narrower than the data can support.
 *
 * @param raised the warnings so far, so that a variable's levels give one between them
 */
record Review(
    Target target, boolean overall, double surveyVariance, Set<List<Object>> raised, Run run) {
  private static final double SANDWICH_ABOVE = 1.1;
  private static final double TIE_NOISE_ABOVE = 0.25;
  // A bias of 0.3 SE costs a 95% interval a point of coverage.
  private static final double BIAS_ABOVE = 0.3;

  private void warn(String code, String template, Object... values) {
    if (raised.add(List.of(code, target.variable(), overall))) {
      run.warn(code, template, values);
    }
  }

  private double se(double sampleVariance) {
    return Math.sqrt(surveyVariance + sampleVariance);
  }

  /** Compares the analytic V_NP, which is reported, with the sandwich. */
  void compare(double analytic, double sandwich) {
    if (se(sandwich) > SANDWICH_ABOVE * se(analytic)) {
      Message finding =
          overall
              ? Message.of(
                  "The analytic SE of '%s' is %s and the sandwich SE is about %s.",
                  target.name(), shown(se(analytic)), shown(se(sandwich)))
              : Message.of(
                  "In some domains the sandwich SE of '%s' is over 10% above the analytic SE.",
                  target.name());
      warn(
          "analytic_se_too_small",
          "%s The analytic formula ignores how unevenly the sample's rows are used, so its interval"
              + " is too narrow. Use `var_method = \"sandwich\"`.",
          finding);
    }
  }

  /** Compares the variance from breaking ties at random with the whole. */
  void tieNoise(double tieVariance, double sampleVariance) {
    if (overall && Math.sqrt(tieVariance) > TIE_NOISE_ABOVE * se(sampleVariance)) {
      warn(
          "tie_noise",
          "Breaking ties at random moves the estimate of '%s' by about %s from seed to seed, beside"
              + " an SE of %s. `ties = \"average\"` in `control_outcome` removes that noise.",
          target.name(),
          shown(Math.sqrt(tieVariance)),
          shown(se(sampleVariance)));
    }
  }

  /** Compares the bias that the distance between donors and recipients predicts with the SE. */
  void matchingBias(double bias, double sampleVariance, boolean adjustable) {
    if (se(sampleVariance) > 0 && Math.abs(bias) > BIAS_ABOVE * se(sampleVariance)) {
      Message finding =
          overall
              ? Message.of(
                  "a regression puts the bias of '%s' at about %s, beside an SE of %s",
                  target.name(), shown(bias), shown(se(sampleVariance)))
              : Message.of(
                  "in some domains a regression puts the bias of '%s' above 0.3 of its SE",
                  target.name());
      warn(
          "matching_bias",
          "Donors differ systematically from their recipients: %s, and the interval does not count"
              + " it. %s",
          finding,
          adjustable
              ? Message.of("`nn_adjust = TRUE` in `control_outcome` removes that bias.")
              : Message.of("Lower `k`, or use `method_outcome = \"glm\"`."));
    }
  }

  private static String shown(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }
}
