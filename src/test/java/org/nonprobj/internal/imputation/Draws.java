package org.nonprobj.internal.imputation;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmRegEngine;
import org.nonprobj.PmmWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Ties;
import org.nonprobj.VarMethod;

/** Each way of imputing by matching or loess, on drawn data with categories, gaps and domains. */
enum Draws {
  NN,
  NN_ADJUSTED,
  PMM,
  PMM_BY_DISTANCE,
  PMM_TYPE_2,
  PMM_LOESS,
  NPAR;

  static final ControlInf SANDWICH = ControlInf.defaults().withVarMethod(VarMethod.SANDWICH);

  static Table table(long seed, int rows, double shift) {
    Random random = new Random(seed);
    IntFunction<double[]> uniform = count -> random.ints(rows, 0, count).asDoubleStream().toArray();
    double[] x = column(rows, i -> random.nextGaussian() + shift);
    double[] age = uniform.apply(9);
    double[] y = column(rows, i -> x[i] + 0.1 * age[i] + random.nextGaussian());
    double[] v = column(rows, i -> y[i] + random.nextGaussian());
    return Table.builder()
        .numeric("x", x)
        .numeric("u", column(rows, i -> random.nextGaussian()))
        .numeric("age", age)
        .numeric("g", uniform.apply(3))
        .numeric("h", uniform.apply(2))
        .numeric("area", column(rows, i -> i % 130))
        .numeric("y", y)
        .numeric("v", v)
        .numeric("both", column(rows, i -> y[i] + v[i]))
        .numeric("gappy", column(rows, i -> i % 4 == 0 ? Double.NaN : v[i]))
        .numeric("party", column(rows, i -> Math.min(3, Math.floor(Math.abs(v[i])))))
        .numeric("w", uniform.apply(6))
        .numeric("d", column(rows, i -> 4000 + 2000 * random.nextDouble()))
        .build()
        .asFactor("g")
        .asFactor("h")
        .asFactor("area")
        .asFactor("party");
  }

  private static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  ControlOut control() {
    return ControlOut.defaults()
        .withTies(this == NPAR ? Ties.RANDOM : Ties.AVERAGE)
        .withNnAdjust(this == NN_ADJUSTED)
        .withPmmMatchType(this == PMM_TYPE_2 ? 2 : 1)
        .withPmmWeights(this == PMM_BY_DISTANCE ? PmmWeights.DIST : PmmWeights.NONE)
        .withPmmRegEngine(this == PMM_LOESS ? PmmRegEngine.LOESS : PmmRegEngine.GLM);
  }

  Nonprob request(Table data, String outcome) {
    return Nonprob.data(data)
        .outcome(outcome)
        .svydesign(SurveyDesign.of(table(2, 520, 0)).weights("d"))
        .methodOutcome(
            switch (this) {
              case NN, NN_ADJUSTED -> OutcomeMethod.NN;
              case NPAR -> OutcomeMethod.NPAR;
              default -> OutcomeMethod.PMM;
            })
        .familyOutcome(Family.GAUSSIAN)
        .controlOutcome(control())
        .controlInference(SANDWICH)
        .naAction(NaAction.PASS)
        .seed(1);
  }
}
