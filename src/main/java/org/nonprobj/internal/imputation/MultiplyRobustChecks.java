package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;

/** Refuses input that multiply robust matching cannot serve. */
final class MultiplyRobustChecks {

  private MultiplyRobustChecks() {}

  static void check(
      String name,
      double[] y,
      List<CandidateModel> models,
      double[] d,
      ControlOut outcome,
      Run run) {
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
}
