package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import org.nonprobj.ControlInf;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.imputation.Distributed;
import org.nonprobj.internal.input.Request;

/** Refuses, by name and before any job, what needs the sample's rows in one memory. */
final class Refusals {
  private Refusals() {}

  static void check(Request request) {
    ControlInf inference = request.controlInference;
    boolean imputes = !request.outcomes.isEmpty();
    refuse(
        request.se && inference.varMethod() == VarMethod.BOOTSTRAP,
        "`var_method = \"bootstrap\"`",
        "Use `var_method = \"analytic\"`");
    refuse(request.replicates > 0, "`replicates`", "Ask for none");
    refuse(inference.varsSelection(), "`vars_selection`", "Leave it off");
    refuse(
        inference.biasCorrection() && imputes && request.selection != null,
        "`bias_correction`",
        "Leave it off");
    refuse(!inference.quantiles().isEmpty(), "`quantiles`", "Ask for none");
    refuse(
        inference.totalError() && !"auto".equals(inference.asMap().get("total_error")),
        "`total_error`",
        "Leave it off");
    refuse(request.learner != null, "A learner as `method_outcome`", "Use a GLM");
    refuse(request.outcomes.size() > 1, "A list of `outcome` formulas", "Give one");
    if (imputes) {
      Distributed.check(request.settings(null));
    }
  }

  private static void refuse(boolean asked, String what, String wayOut) {
    if (asked) {
      throw badInput(
          "%s needs the sample's rows in one memory, so it does not run on Spark. %s, or fit"
              + " without Spark.",
          what, wayOut);
    }
  }
}
