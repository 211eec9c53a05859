package org.nonprobj.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Interval;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Quantile;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Total;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.study.Experiment.Cell;

/**
 * An opt-in poll of about 1,000 from 20,000 adults, who join by age (four bands), sex and education
 * (three levels), beside a survey of 1,000 or the population's margins.
 */
final class Polls {
  private static final String TERMS = "~ age + sex + educ";
  private static final ControlInf CONTROL = ControlInf.defaults().withCores(1);
  private static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);

  private final Units units;
  private final Lazy<Double> median = new Lazy<>();
  private final Table sample;
  private final SurveyDesign survey;
  private final Map<String, Map<String, Integer>> margins = new HashMap<>();

  private Polls(long seed) {
    units = new Units(20_000, seed);
    double[] cluster = units.add("cluster", i -> i / 100);
    double[] tilt = units.random.doubles(200, 0.5, 2).toArray();
    double[] age =
        units.add(
            "age",
            i -> Math.floor(4 * Math.pow(units.random.nextDouble(), tilt[(int) cluster[i]])));
    double[] sex = units.add("sex", i -> units.random.nextInt(2));
    double[] educ = units.add("educ", i -> units.random.nextInt(3));
    double[] income =
        units.add(
            "income",
            i -> 3 + 0.6 * age[i] + 0.5 * educ[i] - 0.3 * sex[i] + units.random.nextGaussian());
    double[] vote =
        units.add(
            "vote",
            i ->
                units.coin(-1.5) == 1
                    ? 2
                    : units.coin(0.4 * age[i] - 0.4 * educ[i] + 0.3 * sex[i]));
    units.add("lead", i -> vote[i] == 0 ? 1 : vote[i] == 1 ? -1 : 0);
    units.add("bin", i -> income[i] > 4.5 ? 1 : 0);
    units.add("rare", i -> units.coin(-5.3));
    sample = factors(units.sample(i -> -3.1 - 0.45 * age[i] + 0.3 * sex[i] + 0.5 * educ[i]));
    survey = SurveyDesign.of(factors(units.survey(1000).table())).fpc("units");
    for (String name : List.of("age", "sex", "educ")) {
      int[] counts = new int[4];
      Arrays.stream(units.column(name)).forEach(code -> counts[(int) code]++);
      margins.put(
          name,
          IntStream.range(0, 4)
              .filter(code -> counts[code] > 0)
              .boxed()
              .collect(Collectors.toMap(String::valueOf, code -> counts[code])));
    }
  }

  private static Table factors(Table table) {
    return table.asFactor("age").asFactor("sex").asFactor("educ").asFactor("vote");
  }

  private Nonprob weighted(String targets) {
    return Nonprob.data(sample)
        .selection(TERMS)
        .target("~" + targets)
        .controlInference(CONTROL)
        .seed(1);
  }

  private Nonprob estimator(String name, String target) {
    return switch (name) {
      case "IPW" -> weighted(target).svydesign(survey);
      case "DR" ->
          estimator("IPW", target)
              .outcome(target + TERMS)
              .familyOutcome(target.equals("vote") ? Family.BINOMIAL : Family.GAUSSIAN);
      case "raking to a survey" -> estimator("IPW", target).controlSelection(RAKING);
      default -> weighted(target).controlSelection(RAKING).popMargins(margins);
    };
  }

  static Experiment<Polls> estimands() {
    List<Cell<Polls>> cells = new ArrayList<>();
    for (String name : List.of("IPW", "DR", "raking")) {
      cells.add(
          Cell.of(
              name,
              "lead",
              "",
              poll -> {
                NonprobResult fit = poll.estimator(name, "vote").fit();
                return Outcome.of(
                    fit, fit.contrast("lead", "`vote=0` - `vote=1`"), poll.units.mean("lead"));
              }));
      cells.add(
          Cell.of(
              name,
              "gap between domains",
              "",
              poll -> {
                NonprobResult fit = poll.estimator(name, "income").strata("~ sex").fit();
                double[] sex = poll.units.column("sex");
                return Outcome.of(
                    fit,
                    fit.contrast("gap", "`income:0` - `income:1`"),
                    poll.units.mean("income", i -> sex[i] == 0)
                        - poll.units.mean("income", i -> sex[i] == 1));
              }));
      cells.add(
          Cell.of(
              name,
              "total",
              "",
              poll -> {
                NonprobResult fit = poll.estimator(name, "income").fit();
                Total total = fit.totals().get(0);
                return Outcome.of(
                    fit,
                    total.total(),
                    total.se(),
                    total.lowerBound(),
                    total.upperBound(),
                    poll.units.mean("income") * poll.units.size);
              }));
      cells.add(
          Cell.of(
              name,
              "median",
              "",
              poll -> {
                NonprobResult fit =
                    poll.estimator(name, "income")
                        .controlInference(CONTROL.withQuantiles(0.5))
                        .fit();
                Quantile median = fit.quantiles().get(0);
                return Outcome.of(
                    fit,
                    median.quantile(),
                    (median.upperBound() - median.lowerBound()) / 3.92,
                    median.lowerBound(),
                    median.upperBound(),
                    poll.median.get(
                        () ->
                            Arrays.stream(poll.units.column("income"))
                                .sorted()
                                .skip(poll.units.size / 2 - 1)
                                .findFirst()
                                .orElseThrow()));
              }));
    }
    return new Experiment<>("estimands", 2000, Polls::new, cells);
  }

  static Experiment<Polls> raking() {
    List<Cell<Polls>> cells = new ArrayList<>();
    for (String name : List.of("raking", "raking to a survey")) {
      for (String target : List.of("income", "bin")) {
        cells.add(mean(name, target, "", poll -> poll.estimator(name, target)));
        cells.add(
            mean(
                name,
                target,
                "bounds 0.35 to 3.5",
                poll ->
                    poll.estimator(name, target).controlSelection(RAKING.withBounds(0.35, 3.5))));
      }
    }
    return new Experiment<>("raking", 2000, Polls::new, cells);
  }

  /** A survey of six clusters, and a share of 0.5%. */
  static Experiment<Polls> smallSamples() {
    List<Cell<Polls>> cells = new ArrayList<>();
    for (Interval interval : Interval.values()) {
      ControlInf control = CONTROL.withInterval(interval);
      cells.add(
          mean(
              "MI-GLM",
              "income",
              "six clusters; " + interval,
              poll ->
                  Nonprob.data(poll.sample)
                      .outcome("income" + TERMS)
                      .svydesign(poll.sixClusters())
                      .controlInference(control)));
      cells.add(
          mean(
              "raking",
              "rare",
              "share of 0.5%; " + interval,
              poll -> poll.estimator("raking", "rare").controlInference(control)));
    }
    return new Experiment<>("adjusted", 2000, Polls::new, cells);
  }

  // Clusters were drawn independently, so the first six are a random six.
  private SurveyDesign sixClusters() {
    return SurveyDesign.of(
            factors(units.rows(IntStream.range(0, 600).toArray()))
                .withColumn("clusters", Vectors.filled(600, 200)))
        .ids("cluster")
        .fpc("clusters");
  }

  private static Cell<Polls> mean(
      String estimator, String target, String options, Function<Polls, Nonprob> request) {
    return Cell.of(
        estimator,
        target,
        options,
        poll -> {
          NonprobResult fit = request.apply(poll).fit();
          return Outcome.of(fit, fit.estimate(target), poll.units.mean(target));
        });
  }
}
