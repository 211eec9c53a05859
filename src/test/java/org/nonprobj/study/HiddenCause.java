package org.nonprobj.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.TotalError;
import org.nonprobj.study.Experiment.Cell;

/**
 * Six covariates, six benchmarks and a target, each with its own normal loading (SD 0.3) on one
 * hidden trait. About 1,500 of 20,000 join, by that trait or else by the covariates alone.
 */
record HiddenCause(Units units, Table sample, SurveyDesign survey) {
  private static final int VARIABLES = 6;
  private static final ControlInf CONTROL = ControlInf.defaults().withCores(1);

  static Experiment<HiddenCause> experiment(boolean hidden) {
    ControlInf total = CONTROL.withTotalError(true);
    return new Experiment<>(
        hidden ? "hidden cause" : "no hidden cause",
        1000,
        seed -> draw(hidden, seed),
        List.of(
            Cell.of(
                "raking", "y", "sampling error alone", population -> population.outcome(CONTROL)),
            Cell.of(
                "raking",
                "y",
                "total error from covariates",
                population -> population.outcome(total)),
            Cell.of(
                "raking",
                "y",
                "total error from benchmarks",
                population -> population.outcome(total.withBenchmarks(terms("b"))))));
  }

  private static String terms(String prefix) {
    return IntStream.range(0, VARIABLES)
        .mapToObj(j -> prefix + j)
        .collect(Collectors.joining(" + ", "~ ", ""));
  }

  private static HiddenCause draw(boolean hidden, long seed) {
    Units units = new Units(20_000, seed);
    double[] trait = units.add("trait", i -> units.random.nextGaussian());
    for (String name : (terms("x") + terms("b") + "~y").split("[~+ ]+")) {
      double loading = 0.3 * units.random.nextGaussian();
      if (!name.isEmpty()) {
        units.add(name, i -> loading * trait[i] + units.random.nextGaussian());
      }
    }
    double[] observed = new double[units.size];
    IntStream.range(0, VARIABLES)
        .mapToObj(j -> units.column("x" + j))
        .forEach(x -> Arrays.setAll(observed, i -> observed[i] + 0.25 * x[i]));
    return new HiddenCause(
        units,
        units.sample(i -> -2.7 + (hidden ? 0.7 * trait[i] : observed[i])),
        units.survey(2000));
  }

  private Outcome outcome(ControlInf control) {
    NonprobResult fit =
        Nonprob.data(sample)
            .selection(terms("x"))
            .target("~ y")
            .svydesign(survey)
            .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))
            .controlInference(control)
            .fit();
    if (!control.totalError()) {
      return Outcome.of(fit, fit.estimate("y"), units.mean("y"));
    }
    TotalError error = fit.totalErrors().get(0);
    return Outcome.of(
        fit,
        error.mean(),
        Math.hypot(error.se(), error.biasSd()),
        error.lowerBound(),
        error.upperBound(),
        units.mean("y"));
  }
}
