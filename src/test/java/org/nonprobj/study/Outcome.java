package org.nonprobj.study;

import java.util.List;
import java.util.stream.Stream;
import org.nonprobj.Contrast;
import org.nonprobj.Estimate;
import org.nonprobj.ModelFit;
import org.nonprobj.NonprobResult;
import org.nonprobj.VariableSelection;
import org.nonprobj.Warning;

/** One interval against its population's own value. */
record Outcome(
    double error,
    double se,
    double halfWidth,
    boolean covered,
    List<String> warnings,
    List<VariableSelection> selections) {
  static Outcome of(
      NonprobResult fit, double estimate, double se, double lower, double upper, double truth) {
    List<VariableSelection> selections =
        Stream.of(fit.selection(), fit.outcome(fit.estimates().get(0).target()))
            .flatMap(model -> model.flatMap(ModelFit::selection).stream())
            .toList();
    return new Outcome(
        estimate - truth,
        se,
        (upper - lower) / 2,
        lower <= truth && truth <= upper,
        fit.warnings().stream().map(Warning::code).distinct().toList(),
        selections);
  }

  static Outcome of(NonprobResult fit, Estimate e, double truth) {
    return of(fit, e.mean(), e.se(), e.lowerBound(), e.upperBound(), truth);
  }

  static Outcome of(NonprobResult fit, Contrast c, double truth) {
    return of(fit, c.estimate(), c.se(), c.lowerBound(), c.upperBound(), truth);
  }
}
