package org.nonprobj.cli;

import java.util.List;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.OutcomeMethod;

/** The flags of a fit, which {@code estimate} has all of and {@code weight} has some of. */
final class FitFlags {
  static final List<String> FILES =
      List.of("data", "survey", "census", "margins", "pop-totals", "pop-means", "questions");

  private FitFlags() {}

  static List<Flag.Section> all() {
    return List.of(
        data(),
        estimator(),
        estimands(),
        DesignFlags.flags("Survey design (each belongs to the --survey before it):"),
        Format.flags(
            Flag.onOff("details", "Add coefficients, all the balance and the held-out errors."),
            Flag.of("output", "FILE", "Write the sample with weights: .csv, .sav or .xlsx."),
            Flag.of("replicates", "COUNT", "Replicate weights to add to the sample."),
            Flag.of("tables", "FILE", "Write toplines and crosstabs as an Excel workbook."),
            Flag.of("report", "FILE", "Write a web page with the results and their pictures."),
            Flag.of("weights-out", "FILE", "Write the sample's propensities and weights as CSV."),
            Flag.of("imputed-out", "FILE", "Write the survey's imputed values as CSV."),
            Flag.of("id-column", "COLUMN", "An identifier to copy into those two files."),
            Flag.onOff("verbose", "Report each iteration.")),
        TableFlags.flags(),
        Inputs.flags(FILES),
        ControlFlags.inferenceFlags(),
        ControlFlags.selectionFlags(),
        ControlFlags.outcomeFlags(),
        ControlFlags.sharedFlags());
  }

  private static Flag.Section data() {
    return new Flag.Section(
        "Data (- is standard input):",
        Flag.of("data", "FILE", "The non-probability sample."),
        Flag.repeated("survey", "FILE", "The probability sample. Raking takes several.")
            .alias("svydesign"),
        Flag.of("census", "FILE", "The population's cells, or a register."),
        Flag.of("counts", "COLUMN", "The units in each cell of the census."),
        Flag.repeated("margins", "FILE", "Known margins, as percentages or counts. It may repeat.")
            .alias("pop-margins"),
        Flag.of("pop-totals", "FILE", "Known totals: name, total."),
        Flag.of("pop-means", "FILE", "Known means, with a population size: name, mean."),
        Flag.of("pop-size", "N", "The population's size, or Inf when only proportions count."),
        Flag.of("base-weights", "COLUMN", "The design or survey weights that the sample has."),
        Flag.of("case-weights", "COLUMN", "The number of units that each row stands for."),
        Flag.of("subset", "CONDITION", "The sample's rows to keep, such as 'age >= 18'."),
        Flag.choice("na-action", NaAction.values(), "Drop, refuse or keep incomplete rows"));
  }

  private static Flag.Section estimator() {
    return new Flag.Section(
        "Estimator (the first choice is the default):",
        Flag.of("selection", "FORMULA", "The variables to weight on: '~ region + size'."),
        Flag.of("target", "FORMULA", "The targets to weight: '~ y1 + y2'."),
        Flag.of("within", "COLUMN", "Rake each wave, country or vendor by itself."),
        Flag.of("questions", "FILE", "A table of questions, beside or in place of --target."),
        Flag.repeated(
            "outcome",
            "FORMULA",
            "The outcome model: 'y ~ size + (1 | region)'. Multiply robust pmm takes several."),
        Flag.choice("method-selection", Link.values(), "The propensity's link"),
        Flag.choice("method-outcome", OutcomeMethod.values(), "The way to impute"),
        Flag.choice("family-outcome", Family.values(), "The outcome's family"),
        Flag.of("start-selection", "NUMBERS", "Start values of the propensity model."),
        Flag.of("start-outcome", "NUMBERS", "Start values of the outcome model."),
        Flag.onOff("se", "FALSE skips the variance."));
  }

  private static Flag.Section estimands() {
    return new Flag.Section(
        "More than means:",
        Flag.repeated(
            "by", "COLUMN", "A breakdown with crosstabs: a column or a formula. Repeat it."),
        Flag.repeated("strata", "FORMULA", "Domains to estimate too, not the survey's strata."),
        Flag.repeated(
            "contrast",
            "DEFINITION",
            "A function of the means: 'lead = `vote=A` - `vote=B`'. Repeat it."),
        Flag.onOff("totals", "Add the targets' population totals."),
        Flag.onOff("covariance", "Add the estimates' covariances.").alias("vcov"));
  }
}
