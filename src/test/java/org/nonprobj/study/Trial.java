package org.nonprobj.study;

import java.util.List;
import java.util.function.UnaryOperator;
import org.nonprobj.ControlInf;
import org.nonprobj.Estimate;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.VarMethod;

/**
 * One cell of the coverage study: an estimator with its options.
 *
 * @param domain the covariate whose positive values are the domain; null for the population
 */
record Trial(
    String estimator,
    String options,
    String target,
    String domain,
    Reference reference,
    ControlInf control,
    UnaryOperator<Nonprob> configure) {
  /** What is known of the population. */
  enum Reference {
    SURVEY,
    KNOWN_SIZE,
    TOTALS
  }

  static Trial of(String estimator, String target, UnaryOperator<Nonprob> configure) {
    return new Trial(
        estimator,
        "",
        target,
        null,
        Reference.SURVEY,
        ControlInf.defaults().withCores(1).withKeepBoot(false),
        configure);
  }

  private String plus(String option) {
    return options.isEmpty() ? option : options + ", " + option;
  }

  Trial with(String option, UnaryOperator<Nonprob> more) {
    return new Trial(
        estimator,
        plus(option),
        target,
        domain,
        reference,
        control,
        r -> more.apply(configure.apply(r)));
  }

  Trial inferring(UnaryOperator<ControlInf> change) {
    return new Trial(
        estimator, options, target, domain, reference, change.apply(control), configure);
  }

  Trial inferring(String option, UnaryOperator<ControlInf> change) {
    return with(option, UnaryOperator.identity()).inferring(change);
  }

  Trial variance(VarMethod method) {
    return inferring(
        c ->
            method == VarMethod.BOOTSTRAP
                ? c.withVarMethod(method).withNumBoot(200)
                : c.withVarMethod(method));
  }

  Trial knownSize() {
    return new Trial(
        estimator, plus("known N"), target, domain, Reference.KNOWN_SIZE, control, configure);
  }

  Trial totals() {
    return new Trial(
        estimator, plus("totals"), target, domain, Reference.TOTALS, control, configure);
  }

  Trial inDomain(String covariate) {
    return new Trial(
        estimator,
        plus("domain " + covariate + " > 0"),
        target,
        covariate,
        reference,
        control,
        configure);
  }

  Experiment.Cell<Population> cell() {
    return new Experiment.Cell<>(
        estimator,
        target,
        options,
        control.varMethod().toString(),
        (population, seed) -> {
          NonprobResult result = fit(population, seed);
          return List.of(Outcome.of(result, estimate(result), population.mean(target, domain)));
        });
  }

  private NonprobResult fit(Population population, long seed) {
    Nonprob request =
        configure.apply(Nonprob.data(population.sample())).controlInference(control).seed(seed);
    request = domain == null ? request : request.strata("~ I(" + domain + " > 0)");
    return switch (reference) {
      case SURVEY -> request.svydesign(population.survey()).fit();
      case KNOWN_SIZE -> request.svydesign(population.survey()).popSize(Population.SIZE).fit();
      case TOTALS -> request.popTotals(population.totals()).fit();
    };
  }

  private Estimate estimate(NonprobResult result) {
    return domain == null
        ? result.estimate(target)
        : result.domains().stream()
            .filter(d -> d.domain().equals("TRUE"))
            .findFirst()
            .orElseThrow()
            .estimate();
  }
}
