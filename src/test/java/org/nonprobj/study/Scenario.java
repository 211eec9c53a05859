package org.nonprobj.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.PmmRegEngine;
import org.nonprobj.PmmWeights;
import org.nonprobj.RepType;
import org.nonprobj.VarMethod;
import org.nonprobj.study.Population.Plan;
import org.nonprobj.study.Population.Survey;

/** A kind of population, and the cells that are run on each one drawn. */
record Scenario(String id, Plan plan, List<Trial> trials) {
  private static final String TERMS = "~ x1 + x2";
  private static final Map<String, Family> FAMILIES =
      Map.of("y", Family.GAUSSIAN, "bin", Family.BINOMIAL, "count", Family.POISSON);
  private static final ControlSel GEE = ControlSel.defaults().withEstMethod(EstMethod.GEE);
  private static final ControlOut OUT = ControlOut.defaults();

  static List<Scenario> all() {
    double[] active = {0.7, -0.7, 0.7, -0.7};
    Plan simple = plan(500, Survey.SIMPLE);
    return List.of(
        new Scenario("base", simple, base()),
        new Scenario("matching", simple, matching()),
        new Scenario("bootstrap", simple, bootstrap()),
        new Scenario(
            "loess",
            simple,
            List.of(
                imputing(OutcomeMethod.NPAR, "y")
                    .variance(VarMethod.BOOTSTRAP)
                    .inferring(c -> c.withNumBoot(50)))),
        new Scenario("domains", simple, domains()),
        new Scenario("stratified", plan(500, Survey.STRATIFIED), main()),
        new Scenario("clustered", plan(500, Survey.CLUSTERED), main()),
        new Scenario("pps", plan(500, Survey.PPS), main()),
        new Scenario("large", plan(4000, Survey.SIMPLE), large()),
        new Scenario(
            "selection", new Plan(50, active, active, 1500, Survey.SIMPLE, 1000), selection()));
  }

  Experiment<Population> experiment() {
    int runs =
        switch (id) {
          case "base" -> 10_000;
          case "selection" -> 400;
          default -> 2000;
        };
    return new Experiment<>(
        id, runs, seed -> new Population(plan, seed), trials.stream().map(Trial::cell).toList());
  }

  private static Plan plan(int sampleSize, Survey survey) {
    return new Plan(
        3, new double[] {1, 0.5, -0.3}, new double[] {0.7, -0.4}, sampleSize, survey, 500);
  }

  private static Trial ipw(String y) {
    return Trial.of("IPW", y, r -> r.selection(TERMS).target("~" + y));
  }

  private static Trial calibrated(String y) {
    return ipw(y).with("gee 1", r -> r.controlSelection(GEE));
  }

  private static Trial glm(String y) {
    return Trial.of("MI-GLM", y, r -> r.outcome(y + TERMS).familyOutcome(FAMILIES.get(y)));
  }

  private static Trial dr(String y) {
    return Trial.of(
        "DR", y, r -> r.selection(TERMS).outcome(y + TERMS).familyOutcome(FAMILIES.get(y)));
  }

  private static Trial joint(String y) {
    return dr(y).inferring("joint", c -> c.withBiasCorrection(true));
  }

  private static Trial imputing(OutcomeMethod method, String y) {
    Family family = method == OutcomeMethod.PMM ? FAMILIES.get(y) : Family.GAUSSIAN;
    return Trial.of(
            method.name(), y, r -> r.outcome(y + TERMS).methodOutcome(method).familyOutcome(family))
        .variance(VarMethod.SANDWICH);
  }

  private static Trial adjusted(String y) {
    return imputing(OutcomeMethod.NN, y)
        .with("nn_adjust", r -> r.controlOutcome(OUT.withNnAdjust(true)));
  }

  private static List<Trial> base() {
    List<Trial> trials = new ArrayList<>();
    for (String y : List.of("y", "bin", "count")) {
      trials.addAll(List.of(ipw(y), calibrated(y), glm(y), dr(y), joint(y)));
    }
    trials.add(ipw("y").with("gee 2", r -> r.controlSelection(GEE.withGeeHFun(2))));
    for (Link link : List.of(Link.PROBIT, Link.CLOGLOG)) {
      trials.add(ipw("y").with(link + " (wrong link)", r -> r.methodSelection(link)));
      trials.add(calibrated("y").with(link.toString(), r -> r.methodSelection(link)));
    }
    Stream.of(ipw("y"), calibrated("y"), glm("y"), dr("y"), joint("y"))
        .map(Trial::knownSize)
        .forEach(trials::add);
    Stream.of(ipw("y"), ipw("bin"), glm("y"), glm("bin"), dr("y"), joint("y"))
        .map(Trial::totals)
        .forEach(trials::add);
    for (String y : List.of("y", "bin")) {
      trials.add(dr(y).with("propensity without x1", r -> r.selection("~ x2")));
      trials.add(dr(y).with("outcome without x1", r -> r.outcome(y + " ~ x2")));
    }
    return trials;
  }

  private static List<Trial> matching() {
    List<Trial> trials = new ArrayList<>();
    for (OutcomeMethod method : List.of(OutcomeMethod.NN, OutcomeMethod.PMM, OutcomeMethod.NPAR)) {
      Trial trial = imputing(method, "y");
      trials.addAll(
          List.of(
              trial,
              imputing(method, "bin"),
              imputing(method, "count"),
              trial.knownSize(),
              trial.variance(VarMethod.ANALYTIC)));
      if (method != OutcomeMethod.NPAR) {
        trials.add(trial.with("k = 1", r -> r.controlOutcome(OUT.withK(1))));
        trials.add(
            trial
                .variance(VarMethod.ANALYTIC)
                .inferring("nn_exact_se", c -> c.withNnExactSe(true)));
      }
    }
    trials.addAll(
        List.of(adjusted("y"), adjusted("bin"), adjusted("count"), adjusted("y").knownSize()));
    Trial pmm = imputing(OutcomeMethod.PMM, "y");
    trials.add(pmm.with("type 2", r -> r.controlOutcome(OUT.withPmmMatchType(2))));
    trials.add(
        pmm.with("distance weights", r -> r.controlOutcome(OUT.withPmmWeights(PmmWeights.DIST))));
    trials.add(
        pmm.with("loess engine", r -> r.controlOutcome(OUT.withPmmRegEngine(PmmRegEngine.LOESS))));
    trials.add(pmm.with("min_var", r -> r.controlOutcome(OUT.withPmmKChoice(PmmKChoice.MIN_VAR))));
    trials.add(pmm.with("two models", r -> r.outcome("y" + TERMS, "y ~ I(x1^2) + x2")));
    return trials;
  }

  private static List<Trial> bootstrap() {
    return Stream.of(
            ipw("y"),
            ipw("y").totals(),
            glm("y"),
            dr("y"),
            dr("bin"),
            joint("y"),
            imputing(OutcomeMethod.NN, "y"),
            imputing(OutcomeMethod.PMM, "y"),
            glm("y").inferring("JK1", c -> c.withRepType(RepType.JK1)),
            glm("y").inferring("Canty-Davison", c -> c.withRepType(RepType.BOOTSTRAP)),
            glm("y").inferring("Preston", c -> c.withRepType(RepType.MRBBOOTSTRAP)))
        .map(trial -> trial.variance(VarMethod.BOOTSTRAP))
        .toList();
  }

  private static List<Trial> domains() {
    List<Trial> trials = new ArrayList<>();
    Stream.of(
            ipw("y"),
            ipw("y").totals(),
            glm("y"),
            glm("bin"),
            dr("y"),
            joint("y"),
            imputing(OutcomeMethod.NN, "y"),
            adjusted("y"),
            imputing(OutcomeMethod.PMM, "y"),
            imputing(OutcomeMethod.NPAR, "y"),
            dr("y").variance(VarMethod.BOOTSTRAP))
        .map(trial -> trial.inDomain("x2"))
        .forEach(trials::add);
    Stream.of(ipw("y"), dr("y"), glm("y")).map(trial -> trial.inDomain("x3")).forEach(trials::add);
    return trials;
  }

  private static List<Trial> main() {
    return List.of(
        ipw("y"),
        calibrated("y"),
        glm("y"),
        dr("y"),
        dr("bin"),
        dr("y").knownSize(),
        joint("y"),
        imputing(OutcomeMethod.NN, "y"),
        adjusted("y"),
        imputing(OutcomeMethod.PMM, "y"),
        imputing(OutcomeMethod.NPAR, "y"),
        glm("y").variance(VarMethod.BOOTSTRAP));
  }

  private static List<Trial> large() {
    return Stream.concat(
            main().stream(),
            Stream.of(
                ipw("y").totals(),
                glm("y").totals(),
                dr("y").totals(),
                glm("y").totals().variance(VarMethod.BOOTSTRAP)))
        .toList();
  }

  private static List<Trial> selection() {
    String terms =
        IntStream.rangeClosed(1, 50)
            .mapToObj(j -> "x" + j)
            .collect(Collectors.joining(" + ", "~ ", ""));
    return Stream.of(
            ipw("y").with("SCAD", r -> r.selection(terms)),
            glm("y").with("SCAD", r -> r.outcome("y" + terms)),
            dr("y")
                .with("SCAD, vars_combine", r -> r.selection(terms).outcome("y" + terms))
                .inferring(c -> c.withVarsCombine(true)))
        .map(trial -> trial.inferring(c -> c.withVarsSelection(true)))
        .toList();
  }
}
