package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.nonprobj.ControlInf;
import org.nonprobj.Estimate;
import org.nonprobj.Fixtures;
import org.nonprobj.Interval;
import org.nonprobj.Jobs;
import org.nonprobj.Nonprob;

class CalibrationTest {
  @BeforeAll
  static void load() {
    R.set("path", new String[] {Fixtures.GOLDEN.resolve("panel.csv").toString()});
    R.run(
        "suppressMessages(library(survey)); panel <- read.csv(path, colClasses = c(region ="
            + " 'character'))");
  }

  @Test
  void rakedWeightsAreThoseOfCalibrate() {
    for (double[] bounds : new double[][] {{0, Double.POSITIVE_INFINITY}, {0.7, 1.38}}) {
      R.set("bounds", bounds);
      assertThat(
              Jobs.onMargins()
                  .controlSelection(Jobs.RAKING.withBounds(bounds[0], bounds[1]))
                  .fit()
                  .ipwWeights())
          .containsExactly(
              R.numbers(
                  "weights(calibrate(svydesign(~1, weights = rep(1, nrow(panel)), data = panel), ~"
                      + " size + urban + region, nrow(panel) * c(1, 0.3, 0.5, 0.6, 0.15, 0.2, 0.25,"
                      + " 0.3), calfun = 'raking', bounds = bounds, epsilon = 1e-12, maxit ="
                      + " 200))"),
              within(1e-8));
    }
  }

  // The two apply alike to a weighted sample of an infinite population, where only svyciprop has
  // the factor n / (n - 1) in the variance.
  @Test
  void theAdjustedIntervalOfAShareIsThatOfSvyciprop() {
    Estimate share =
        Fixtures.first(
            Nonprob.data(Jobs.PANEL)
                .selection("~ 1")
                .target("~ I(y_count > 4)")
                .popMeans(Map.of())
                .popSize(Double.POSITIVE_INFINITY)
                .controlInference(ControlInf.defaults().withInterval(Interval.ADJUSTED)));
    assertThat(new double[] {share.lowerBound(), share.upperBound()})
        .containsExactly(
            R.numbers(
                "confint(svyciprop(~ I(y_count > 4), svydesign(~1, weights = rep(1, nrow(panel)),"
                    + " data = panel), method = 'beta'))"),
            within(5e-5));
  }
}
