package org.nonprobj.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Prints the bias, SE and coverage of every cell as CSV. Arguments: the number of runs (0 for each
 * experiment's own), and patterns for the experiments and the estimators (all).
 */
public final class CoverageStudy {
  private CoverageStudy() {}

  static List<Experiment<?>> all() {
    List<Experiment<?>> all = new ArrayList<>();
    Scenario.all().forEach(scenario -> all.add(scenario.experiment()));
    all.addAll(
        List.of(
            Polls.estimands(),
            Polls.raking(),
            Polls.smallSamples(),
            Oversample.experiment(),
            Models.areas(),
            Models.learner(),
            HiddenCause.experiment(true),
            HiddenCause.experiment(false)));
    return all;
  }

  public static void main(String[] args) {
    System.out.println(
        "experiment,estimator,target,options,variance,runs,bias,se_over_sd,half_width,coverage,notes");
    for (Experiment<?> experiment : all()) {
      int runs =
          args.length > 0 && !args[0].equals("0") ? Integer.parseInt(args[0]) : experiment.runs();
      if (args.length < 2 || experiment.id().matches(args[1])) {
        experiment
            .only(args.length > 2 ? args[2] : ".*")
            .run(runs)
            .forEach(summary -> System.out.println(row(experiment.id(), summary, runs)));
      }
    }
  }

  private static String row(String id, Experiment.Summary summary, int runs) {
    List<String> notes = new ArrayList<>();
    if (summary.failed() > 0) {
      notes.add(summary.failed() + " fits failed");
    }
    if (summary.outcomes().stream().anyMatch(o -> !o.selections().isEmpty())) {
      notes.add(String.format(Locale.ROOT, "kept all four in %.1f%%", summary.keptActive()));
    }
    summary.outcomes().stream()
        .flatMap(o -> o.warnings().stream())
        .distinct()
        .sorted()
        .forEach(
            code -> {
              double percent = summary.percent(o -> o.warnings().contains(code));
              if (percent >= 10) {
                notes.add(String.format(Locale.ROOT, "%s %.0f%%", code, percent));
              }
            });
    Experiment.Cell<?> cell = summary.cell();
    return String.format(
        Locale.ROOT,
        "%s,%s,%s,%s,%s,%d,%.4f,%.2f,%.4f,%.2f,%s",
        id,
        cell.estimator(),
        cell.target(),
        cell.options().replace(',', ';'),
        cell.variance(),
        runs,
        summary.mean(Outcome::error),
        summary.mean(Outcome::se) / summary.deviation(),
        summary.mean(Outcome::halfWidth),
        summary.percent(Outcome::covered),
        String.join("; ", notes));
  }
}
