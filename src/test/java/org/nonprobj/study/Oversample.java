package org.nonprobj.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.study.Experiment.Cell;

/**
 * A poll of about 1,200 from 50,000 adults, who join by age and sex. A minority of a tenth, whose
 * answers differ, is invited six times as often. No model has it, so only the design weights
 * correct for that.
 */
final class Oversample {
  private static final String TERMS = "~ age + sex";
  private static final double BOOST = 6;
  private static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);

  private final Units units;
  private final Table sample;
  private final Table invited;
  private final SurveyDesign survey;

  private Oversample(long seed) {
    units = new Units(50_000, seed);
    double[] age = units.add("age", i -> units.random.nextGaussian());
    double[] sex = units.add("sex", i -> units.random.nextInt(2));
    double[] minority = units.add("minority", i -> units.coin(-2.2));
    double[] weight = units.add("weight", i -> minority[i] == 1 ? 10 : 10 * BOOST);
    units.add(
        "income", i -> 3 + 0.6 * age[i] - 0.3 * sex[i] - minority[i] + units.random.nextGaussian());
    units.add("vote", i -> units.coin(0.5 * age[i] + 0.3 * sex[i] - 1.5 * minority[i]));
    sample = drawn(i -> 60 / weight[i] / (1 + Math.exp(4.4 + 0.4 * age[i] - 0.3 * sex[i])));
    invited = drawn(i -> 1 / weight[i]);
    survey = units.survey(1000);
  }

  private Table drawn(IntToDoubleFunction chance) {
    return units.rows(
        Vectors.which(units.size, i -> units.random.nextDouble() < chance.applyAsDouble(i)));
  }

  private Nonprob estimator(String name, String target) {
    Nonprob weighted =
        Nonprob.data(sample).baseWeights("weight").selection(TERMS).target("~" + target);
    Nonprob raked =
        weighted
            .popMeans(Map.of("age", units.mean("age"), "sex", units.mean("sex")))
            .popSize(units.size);
    Family family = target.equals("vote") ? Family.BINOMIAL : Family.GAUSSIAN;
    return switch (name) {
      case "raking" -> raked.controlSelection(RAKING);
      case "bounded raking" -> raked.controlSelection(RAKING.withBounds(0.1, 3.5));
      case "IPW" -> weighted.svydesign(survey);
      case "DR" -> weighted.svydesign(survey).outcome(target + TERMS).familyOutcome(family);
      case "MI-GLM" ->
          Nonprob.data(sample)
              .baseWeights("weight")
              .svydesign(survey)
              .outcome(target + TERMS)
              .familyOutcome(family);
      default -> Nonprob.data(invited).baseWeights("weight").target("~" + target);
    };
  }

  static Experiment<Oversample> experiment() {
    List<Cell<Oversample>> cells = new ArrayList<>();
    for (String name :
        List.of("raking", "bounded raking", "IPW", "DR", "MI-GLM", "already weighted")) {
      for (String target : List.of("income", "vote")) {
        cells.add(Cell.of(name, target, "base weights", poll -> poll.outcome(name, target)));
      }
    }
    return new Experiment<>("oversample", 2000, Oversample::new, cells);
  }

  private Outcome outcome(String name, String target) {
    NonprobResult fit = estimator(name, target).controlInference(c -> c.withCores(1)).seed(1).fit();
    return Outcome.of(fit, fit.estimate(target), units.mean(target));
  }
}
