package org.nonprobj.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.Estimate;
import org.nonprobj.EstimationException;
import org.nonprobj.ModelFit;
import org.nonprobj.NonprobResult;
import org.nonprobj.Progress;
import org.nonprobj.VariableSelection;
import org.nonprobj.Warning;
import org.nonprobj.internal.numeric.Run;

/**
 * Prints the bias, SE and coverage of every cell as Markdown. Arguments: the number of runs (2,000,
 * and 10,000 for the base design), and a pattern for the scenarios (all).
 */
public final class CoverageStudy {
  private static final List<String> ACTIVE = List.of("x1", "x2", "x3", "x4");

  private CoverageStudy() {}

  /** One fit against its population's own mean. */
  record Outcome(
      double error,
      double se,
      boolean covered,
      List<String> warnings,
      List<VariableSelection> selections) {}

  /** A cell's outcomes, without the runs whose fit failed. */
  record Summary(Trial trial, List<Outcome> outcomes) {
    double mean(ToDoubleFunction<Outcome> value) {
      return outcomes.stream().mapToDouble(value).average().orElse(Double.NaN);
    }

    double percent(Predicate<Outcome> holds) {
      return mean(outcome -> holds.test(outcome) ? 100 : 0);
    }

    double deviation() {
      double bias = mean(Outcome::error);
      return Math.sqrt(mean(o -> Math.pow(o.error - bias, 2)));
    }

    double keptActive() {
      return percent(o -> o.selections.stream().allMatch(s -> s.kept().containsAll(ACTIVE)));
    }
  }

  public static void main(String[] args) {
    for (Scenario scenario : Scenario.all()) {
      // The base design is cheap enough to be measured more exactly.
      int runs =
          args.length > 0
              ? Integer.parseInt(args[0])
              : scenario.id().equals("base") ? 10_000 : 2000;
      if (args.length < 2 || scenario.id().matches(args[1])) {
        System.out.printf(
            "### %s (%d runs)%n%n| estimator | target | options | variance | bias | SE/SD |"
                + " coverage | notes |%n|---|---|---|---|--:|--:|--:|---|%n",
            scenario.title(), runs);
        run(scenario, runs).forEach(summary -> System.out.println(row(summary, runs)));
        System.out.println();
      }
    }
  }

  static List<Summary> run(Scenario scenario, int runs) {
    Outcome[][] outcomes = new Outcome[scenario.trials().size()][runs];
    Run threads = new Run(Runtime.getRuntime().availableProcessors(), 2024, Progress.NONE);
    threads.forEach(
        runs,
        r -> {
          long seed = threads.random(scenario.id(), r).nextLong();
          Population population = new Population(scenario.plan(), seed);
          for (int t = 0; t < outcomes.length; t++) {
            outcomes[t][r] = outcome(scenario.trials().get(t), population, seed);
          }
        });
    return IntStream.range(0, outcomes.length)
        .mapToObj(
            t ->
                new Summary(
                    scenario.trials().get(t),
                    Arrays.stream(outcomes[t]).filter(Objects::nonNull).toList()))
        .toList();
  }

  private static Outcome outcome(Trial trial, Population population, long seed) {
    NonprobResult result;
    try {
      result = trial.fit(population, seed);
    } catch (EstimationException e) {
      return null;
    }
    Estimate estimate = trial.estimate(result);
    double truth = population.mean(trial.target(), trial.domain());
    List<VariableSelection> selections =
        Stream.of(result.selection(), result.outcome(trial.target()))
            .flatMap(fit -> fit.flatMap(ModelFit::selection).stream())
            .toList();
    return new Outcome(
        estimate.mean() - truth,
        estimate.se(),
        estimate.lowerBound() <= truth && truth <= estimate.upperBound(),
        result.warnings().stream().map(Warning::code).distinct().toList(),
        selections);
  }

  private static String row(Summary summary, int runs) {
    List<String> notes = new ArrayList<>();
    if (summary.outcomes.size() < runs) {
      notes.add(runs - summary.outcomes.size() + " fits failed");
    }
    if (summary.trial.control().varsSelection()) {
      notes.add(String.format(Locale.ROOT, "kept all four in %.1f%%", summary.keptActive()));
    }
    summary.outcomes.stream()
        .flatMap(o -> o.warnings.stream())
        .distinct()
        .sorted()
        .forEach(
            code -> {
              double percent = summary.percent(o -> o.warnings.contains(code));
              if (percent >= 10) {
                notes.add(String.format(Locale.ROOT, "`%s` %.0f%%", code, percent));
              }
            });
    double coverage = summary.percent(Outcome::covered);
    String shown =
        String.format(
            Locale.ROOT,
            coverage < 93.5 - 1e-9 || coverage > 96.5 + 1e-9 ? "**%.2f**" : "%.2f",
            coverage);
    Trial trial = summary.trial;
    return String.format(
        Locale.ROOT,
        "| %s | %s | %s | %s | %.4f | %.2f | %s | %s |",
        trial.estimator(),
        trial.target(),
        trial.options(),
        trial.control().varMethod(),
        summary.mean(Outcome::error),
        summary.mean(Outcome::se) / summary.deviation(),
        shown,
        String.join(", ", notes));
  }
}
