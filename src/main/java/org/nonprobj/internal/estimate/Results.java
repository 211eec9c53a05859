package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Base;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.Total;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weighting;

/**
 * The means and totals of a fit, as users see them.
 *
 * @param targets one for each estimate of the whole population, without values
 * @param shares for each target, whether it is 0 or 1 in every row
 * @param breakdowns each breakdown's name, with the labels of its domains
 * @param bases one for each of the means' entries
 * @param totals none when only proportions count
 */
public record Results(
    List<Target> targets,
    List<Boolean> shares,
    Map<String, List<String>> breakdowns,
    List<Estimate> estimates,
    List<DomainEstimate> domains,
    List<Base> bases,
    List<Total> totals,
    EstimateSet meanSet,
    EstimateSet totalSet) {

  static Results of(Problem problem, Estimation found, @Nullable Weighting weighting, Run run) {
    int targets = problem.targets().size();
    List<Series> series =
        IntStream.range(0, targets)
            .mapToObj(t -> problem.series(t, false))
            .flatMap(List::stream)
            .toList();
    Map<Series, Bases> counted = Bases.of(problem, series, weighting, run);
    BiFunction<Integer, Integer, Bases> bases =
        (target, breakdown) ->
            Objects.requireNonNull(counted.get(problem.series(target, false).get(breakdown + 1)));
    List<DomainSizes> sizes = new ArrayList<>();
    Map<String, List<String>> breakdowns = new LinkedHashMap<>();
    for (Domains domains : problem.breakdowns()) {
      int b = sizes.size();
      sizes.add(DomainSizes.of(problem, b, bases.apply(0, b).rows()));
      double[] fewest = bases.apply(0, b).rows().clone();
      IntStream.range(0, targets)
          .mapToObj(t -> bases.apply(t, b).answers())
          .forEach(answers -> Arrays.setAll(fewest, g -> Math.min(fewest[g], answers[g])));
      sizes.get(b).warn(fewest, run);
      if (breakdowns.put(domains.name(), sizes.get(b).labels()) != null) {
        throw badInput("`strata` names '%s' twice. Name it once.", domains.name());
      }
    }
    EstimateSet means = set(problem, found, false, sizes, bases);
    EstimateSet totals = set(problem, found, true, sizes, bases);
    List<Estimate> estimates = new ArrayList<>();
    List<DomainEstimate> domains = new ArrayList<>();
    List<Base> behind = new ArrayList<>();
    for (EstimateSet.Entry entry : means.entries()) {
      Bases own = Objects.requireNonNull(counted.get(entry.series()));
      int g = entry.domain();
      Estimate estimate =
          estimate(means, behind.size(), problem.tally(run).share(entry.series().target()), own);
      behind.add(
          new Base(entry.target(), entry.label(), (long) own.answers()[g], own.effective()[g]));
      if (entry.label() == null) {
        estimates.add(estimate);
      } else {
        domains.add(
            new DomainEstimate(
                entry.label(),
                (int) own.rows()[g],
                (int) sizes.get(entry.series().breakdown()).reference()[g],
                estimate));
      }
    }
    return new Results(
        problem.targets().stream()
            .map(t -> new Target(t.name(), new double[0], t.levels(), t.level()))
            .toList(),
        IntStream.range(0, targets).mapToObj(problem.tally(run)::share).toList(),
        Collections.unmodifiableMap(breakdowns),
        List.copyOf(estimates),
        List.copyOf(domains),
        List.copyOf(behind),
        IntStream.range(0, totals.entries().size()).mapToObj(q -> total(totals, q)).toList(),
        means,
        totals);
  }

  private static EstimateSet set(
      Problem problem,
      Estimation found,
      boolean totals,
      List<DomainSizes> sizes,
      BiFunction<Integer, Integer, Bases> bases) {
    List<EstimateSet.Entry> overall = new ArrayList<>();
    List<EstimateSet.Entry> domains = new ArrayList<>();
    for (int t = 0;
        t < problem.targets().size() && !(totals && problem.reference().infinite());
        t++) {
      String name = problem.targets().get(t).name();
      for (Series series : problem.series(t, totals)) {
        if (series.overall()) {
          overall.add(new EstimateSet.Entry(series, 0, name, null, found.value(series, 0)));
          continue;
        }
        DomainSizes own = sizes.get(series.breakdown());
        double[] answers = bases.apply(t, series.breakdown()).answers();
        for (int g = 0; g < series.size(); g++) {
          domains.add(
              new EstimateSet.Entry(
                  series,
                  g,
                  name,
                  own.labels().get(g),
                  own.usable(g, answers) > 0 ? found.value(series, g) : Double.NaN));
        }
      }
    }
    EstimateSet set =
        new EstimateSet(
            Stream.concat(overall.stream(), domains.stream()).toList(),
            found.variances(),
            Intervals.of(problem));
    for (int q = 0; q < set.entries().size(); q++) {
      EstimateSet.Entry entry = set.entries().get(q);
      boolean analytic = problem.settings().se() && found.bootstrap() == null;
      if ((entry.label() == null || !Double.isNaN(entry.value()))
          && !Double.isFinite(entry.value() + (analytic ? set.covariance(q, q) : 0))) {
        throw estimationError(
            "The estimate or the variance of '%s' is not finite. Look for extreme covariates or"
                + " weights, or simplify the model.",
            entry.target());
      }
    }
    return set;
  }

  private static Estimate estimate(EstimateSet set, int q, boolean share, Bases bases) {
    EstimateSet.Entry entry = set.entries().get(q);
    double variance = set.covariance(q, q);
    double survey = set.surveyPart(q, q);
    double[] bounds =
        share
            ? set.intervals()
                .ofShare(entry.value(), variance, survey, bases.effective()[entry.domain()])
            : set.intervals().around(entry.value(), variance, survey);
    return new Estimate(
        entry.target(),
        entry.value(),
        Math.sqrt(variance),
        Math.sqrt(survey),
        Math.sqrt(set.samplePart(q, q)),
        bounds[0],
        bounds[1],
        bases.naive()[entry.domain()]);
  }

  private static Total total(EstimateSet set, int q) {
    EstimateSet.Entry entry = set.entries().get(q);
    double[] bounds =
        set.intervals().around(entry.value(), set.covariance(q, q), set.surveyPart(q, q));
    return new Total(
        entry.target(),
        entry.label(),
        entry.value(),
        Math.sqrt(set.covariance(q, q)),
        bounds[0],
        bounds[1]);
  }

  /** Returns the means in the order of their set's entries. */
  List<Estimate> all() {
    return Stream.concat(estimates.stream(), domains.stream().map(DomainEstimate::estimate))
        .toList();
  }
}
