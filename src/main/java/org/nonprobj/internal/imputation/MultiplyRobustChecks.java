package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.OptionValues;
import org.nonprobj.internal.outcome.ExponentialFamily;

/** Refuses input that multiply robust matching cannot serve. */
final class MultiplyRobustChecks {
  private static final Set<String> OF_OUTCOME =
      Set.of(
          "epsilon", "maxit", "trace", "k", "ties", "pmm_weights", "treetype", "searchtype", "eps");
  private static final Set<String> OF_INFERENCE =
      Set.of("var_method", "alpha", "cores", "keep_boot");
  private static final Set<String> OF_REPLICATION = Set.of("rep_type", "num_boot", "fay_rho");

  private MultiplyRobustChecks() {}

  static void check(
      String name,
      double[] y,
      List<CandidateModel> models,
      double[] d,
      ControlOut outcome,
      ControlInf inference,
      Run run) {
    if (models.isEmpty()) {
      throw badInput("`outcome` needs at least one model, such as 'y ~ x1 + x2'.");
    }
    if (y.length != d.length || models.stream().anyMatch(m -> m.matrix().rows() != d.length)) {
      throw badInput(
          "The target and every model need one row for each of the survey's %s.", d.length);
    }
    int[] respondents = MultiplyRobust.respondents(name, y, d);
    if (!(Vectors.sum(Vectors.gather(d, respondents)) > 0)) {
      throw badInput(
          "The respondents' weights do not add up to a positive number. Check `weights`.");
    }
    Imputers.checkK(outcome.k(), respondents.length, "");
    for (CandidateModel model : models) {
      checkRange(name, y, respondents, model.family() == null ? Family.GAUSSIAN : model.family());
    }
    if (IntStream.range(0, y.length).noneMatch(i -> d[i] != 0 && Double.isNaN(y[i]))) {
      run.warn(
          "nothing_to_impute",
          "'%s' has no missing values, so nothing was imputed. If a code such as -9 means missing,"
              + " make it so first.",
          name);
    }
    warnOfUnused(outcome, inference, run);
  }

  private static void checkRange(String name, double[] y, int[] respondents, Family family) {
    ExponentialFamily range = ExponentialFamily.of(family);
    for (int row : respondents) {
      if (!range.admits(y[row])) {
        throw badInput(
            "'%s' is %s in row %s, but the %s family takes %s. Correct the value, or change"
                + " `family_outcome`.",
            name, y[row], row + 1, family, range.range());
      }
    }
  }

  private static void warnOfUnused(ControlOut outcome, ControlInf inference, Run run) {
    Set<String> unused = OptionValues.changed(outcome.asMap(), ControlOut.defaults().asMap());
    unused.addAll(OptionValues.changed(inference.asMap(), ControlInf.defaults().asMap()));
    unused.removeAll(OF_OUTCOME);
    unused.removeAll(OF_INFERENCE);
    if (inference.varMethod() == VarMethod.BOOTSTRAP) {
      unused.removeAll(OF_REPLICATION);
    }
    for (String option :
        List.of("pmm_match_type", "pmm_k_choice", "pmm_reg_engine", "vars_selection")) {
      if (unused.contains(option)) {
        throw badInput(
            "Multiply robust imputation does not take `%s`: it matches fitted values of the models"
                + " as listed, with a fixed k. For loess, make it a model's `family_outcome`.",
            option);
      }
    }
    if (!unused.isEmpty()) {
      run.warn(
          "unused_options",
          "Multiply robust imputation does not use `%s` here. Replicates need `var_method ="
              + " \"bootstrap\"`.",
          String.join("`, `", unused));
    }
  }
}
