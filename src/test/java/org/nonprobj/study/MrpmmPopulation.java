package org.nonprobj.study;

import java.util.List;
import java.util.SplittableRandom;
import org.nonprobj.ControlInf;
import org.nonprobj.Mrpmm;
import org.nonprobj.MrpmmResult;
import org.nonprobj.Nonprob;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Vectors;

/** One population of the simulation in Chen, Haziza and Stubblefield (2021), and its samples. */
final class MrpmmPopulation {
  static final List<String> ESTIMATORS = List.of("Naive", "Reg", "PMM1", "New1", "New2");

  private static final int SIZE = 20_000;
  private static final ControlInf ONE_THREAD = ControlInf.defaults().withCores(1);

  private final SplittableRandom random;
  private final double[][] x = new double[4][SIZE];
  private final double[] y = new double[SIZE];
  private final double[] sizes = new double[SIZE];

  /** Each estimator's mean and, for the three that match, whether its interval holds the truth. */
  record Outcome(double truth, double[] means, boolean[] covered) {}

  MrpmmPopulation(boolean linear, long seed) {
    random = new SplittableRandom(seed);
    for (int i = 0; i < SIZE; i++) {
      for (double[] column : x) {
        column[i] = random.nextGaussian();
      }
      double curved = x[0][i] * x[0][i] + x[1][i] * x[1][i] + x[2][i] * x[3][i];
      y[i] = 1 + (linear ? x[0][i] + x[1][i] : curved) + x[2][i] + x[3][i] + random.nextGaussian();
      sizes[i] = Math.log(0.1 * Math.abs(y[i] + random.nextGaussian()) + 4);
    }
  }

  /** Draws a sample of n with this response rate in percent, and applies every estimator. */
  Outcome estimate(int n, int responseRate) {
    Table sample = draw(n, responseRate == 70 ? 1.38 : 0);
    Mrpmm pmm1 =
        Mrpmm.svydesign(SurveyDesign.of(sample).weights("d"))
            .controlInference(ONE_THREAD)
            .seed(random.nextLong())
            .outcome("y ~ x1 + x2 + x3 + x4");
    Mrpmm new1 = pmm1.outcome("y ~ I(x1^2) + I(x2^2) + x3 * x4");
    Mrpmm new2 = new1.outcome("y ~ x1").outcome("y ~ I(x1^2)");
    List<MrpmmResult> fits = List.of(pmm1.fit(), new1.fit(), new2.fit());
    double truth = Vectors.sum(y) / SIZE;
    double[] means = {fits.get(0).naiveMean(), regression(sample), 0, 0, 0};
    boolean[] covered = new boolean[means.length];
    for (int k = 0; k < fits.size(); k++) {
      means[2 + k] = fits.get(k).mean();
      covered[2 + k] = fits.get(k).lowerBound() <= truth && truth <= fits.get(k).upperBound();
    }
    return new Outcome(truth, means, covered);
  }

  // Systematic sampling with probability proportional to size; the units are in random order.
  private Table draw(int n, double alpha) {
    double step = Vectors.sum(sizes) / n;
    double start = random.nextDouble() * step;
    int[] units = new int[n];
    double[] observed = new double[n];
    double[] weights = new double[n];
    int unit = 0;
    double passed = sizes[0];
    for (int k = 0; k < n; k++) {
      while (passed < start + k * step && unit < SIZE - 1) {
        passed += sizes[++unit];
      }
      double eta = alpha + x[0][unit] + x[1][unit] + x[2][unit] + x[3][unit];
      units[k] = unit;
      observed[k] = random.nextDouble() < 0.1 + 0.9 / (1 + Math.exp(-eta)) ? y[unit] : Double.NaN;
      weights[k] = step / sizes[unit];
    }
    Table.Builder table = Table.builder().numeric("y", observed).numeric("d", weights);
    for (int j = 0; j < x.length; j++) {
      table.numeric("x" + (j + 1), Vectors.gather(x[j], units));
    }
    return table.build();
  }

  // Weighted residuals sum to zero, so regression imputation is the mean of the predictions.
  private static double regression(Table sample) {
    return Nonprob.data(sample)
        .outcome("y ~ x1 + x2 + x3 + x4")
        .caseWeights("d")
        .svydesign(SurveyDesign.of(sample).weights("d"))
        .controlInference(ONE_THREAD)
        .se(false)
        .fit()
        .estimate("y")
        .mean();
  }
}
