package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.formula.Formula;

/** {@code nonprobj estimate}: the means of a non-probability sample's targets. */
final class EstimateCommand implements Command {
  private static final List<String> FILES = List.of("data", "survey", "pop-totals", "pop-means");
  private static final List<String> OUTPUTS = List.of("report", "weights-out", "imputed-out");

  private final Backend backend;

  EstimateCommand(Backend backend) {
    this.backend = backend;
  }

  @Override
  public String name() {
    return "estimate";
  }

  @Override
  public List<String> description() {
    return List.of(
        "Estimate population means from a non-probability sample and a survey or totals.",
        "--selection with --target weights the sample, --outcome imputes the survey, and"
            + " --selection with --outcome is doubly robust.",
        "",
        "  nonprobj estimate --data panel.csv --survey survey.csv --weights weight \\",
        "      --selection '~ region + size' --outcome 'wage ~ region + size'");
  }

  @Override
  public List<Flag.Section> sections() {
    return List.of(
        new Flag.Section(
            "Data (- is standard input):",
            List.of(
                Flag.of("data", "FILE", "The non-probability sample."),
                Flag.of("survey", "FILE", "The probability sample.").alias("svydesign"),
                Flag.of("pop-totals", "FILE", "Known totals in place of a survey: name,total."),
                Flag.of("pop-means", "FILE", "Known means, with --pop-size: name,mean."),
                Flag.of("pop-size", "N", "The population's size, if it is known."),
                Flag.of("case-weights", "COLUMN", "The sample's frequency weights."),
                Flag.of("subset", "CONDITION", "The sample's rows to keep, such as 'age >= 18'."),
                Flag.choice("na-action", NaAction.values(), "Drop or refuse incomplete rows"))),
        new Flag.Section(
            "Estimator (the first choice is the default):",
            List.of(
                Flag.of("selection", "FORMULA", "The propensity model: '~ region + size'."),
                Flag.of("target", "FORMULA", "The targets to weight: '~ y1 + y2'."),
                Flag.of(
                        "outcome",
                        "FORMULA",
                        "The outcome model: 'y ~ region + size'. Repeat it for multiply robust"
                            + " pmm.")
                    .repeatable(),
                Flag.choice("method-selection", Link.values(), "The propensity's link"),
                Flag.choice("method-outcome", OutcomeMethod.values(), "The way to impute"),
                Flag.choice("family-outcome", Family.values(), "The outcome's family"),
                Flag.of(
                    "strata",
                    "FORMULA",
                    "Domains to estimate too. For a design, see --design-strata."),
                Flag.of("start-selection", "NUMBERS", "Start values of the propensity model."),
                Flag.of("start-outcome", "NUMBERS", "Start values of the outcome model."),
                Flag.onOff("se", "FALSE skips the variance."))),
        DesignFlags.flags(),
        Format.flags(
            Flag.onOff("details", "Add coefficients and every column's balance to the table."),
            Flag.of("report", "FILE", "Write a web page with the results and their pictures."),
            Flag.of("output", "FILE", "Write the whole sample as CSV, with its weights."),
            Flag.of("weights-out", "FILE", "Write the sample's propensities and weights as CSV."),
            Flag.of("imputed-out", "FILE", "Write the survey's imputed values as CSV."),
            Flag.of("id-column", "COLUMN", "An identifier to copy into those two files."),
            Flag.onOff("verbose", "Report each iteration.")),
        Inputs.flags(FILES),
        ControlFlags.inferenceFlags(),
        ControlFlags.selectionFlags(),
        ControlFlags.outcomeFlags(),
        ControlFlags.sharedFlags());
  }

  @Override
  public Findings run(Invocation call, Outputs outputs, Terminal terminal) {
    check(call);
    outputs.reserve(call, FILES, OUTPUTS);
    // Flags are tried before files, so that a slip in one does not wait for ten million rows.
    withOptions(Nonprob.data(Table.builder().build()), call);
    Set<String> sampleColumns = sampleColumns(call);

    Inputs inputs = new Inputs(call, terminal, FILES);
    Table survey = call.has("survey") ? inputs.table("survey", surveyColumns(call)) : null;
    SurveyDesign design = survey == null ? null : DesignFlags.design(call, survey);
    Map<String, Double> totals = call.has("pop-totals") ? inputs.namedNumbers("pop-totals") : null;
    Map<String, Double> means = call.has("pop-means") ? inputs.namedNumbers("pop-means") : null;
    try (Backend.Sample sample =
        backend.open(new Backend.Job(call, sampleColumns, inputs, outputs, terminal))) {
      Table data = sample.table();
      List<Warning> warnings = new ArrayList<>(inputs.finish());
      RowFiles rowFiles = new RowFiles(call, data, survey);

      Nonprob request = withOptions(Nonprob.data(data), call).progress(terminal);
      request = design == null ? request : request.svydesign(design);
      request = totals == null ? request : request.popTotals(totals);
      request = means == null ? request : request.popMeans(means);
      NonprobResult result = sample.fit(request);
      warnings.addAll(sample.warnings());
      if (call.has("output")) {
        sample.write(result);
      }

      outputs.offer("report", (findings, bytes) -> Report.write(findings, result, bytes));
      outputs.offer("weights-out", (findings, bytes) -> rowFiles.writeWeights(result, bytes));
      outputs.offer("imputed-out", (findings, bytes) -> rowFiles.writeImputed(result, bytes));
      return new EstimateFindings(call, data, result).findings(warnings);
    }
  }

  private static void check(Invocation call) {
    call.required("data", "the non-probability sample");
    DesignFlags.check(call);
    call.refuseUnless(
        call.has("selection"),
        "--selection",
        List.of("method-selection", "start-selection", "weights-out", "output"));
    call.refuseUnless(
        call.has("outcome"),
        "--outcome",
        List.of("method-outcome", "start-outcome", "imputed-out"));
    call.refuseUnless(call.has("survey"), "--survey", List.of("imputed-out"));
    call.refuseUnless(
        call.has("weights-out") || call.has("imputed-out"),
        "--weights-out or --imputed-out",
        List.of("id-column"));
  }

  private static Nonprob withOptions(Nonprob start, Invocation call) {
    Nonprob r =
        start
            .outcome(call.all("outcome").toArray(String[]::new))
            .controlSelection(ControlFlags.selection(call))
            .controlOutcome(ControlFlags.outcome(call, ControlOut.defaults()))
            .controlInference(ControlFlags.inference(call))
            .verbose(call.isOn("verbose", false))
            .se(call.isOn("se", true));
    r = call.oneSided("selection").map(r::selection).orElse(r);
    r = call.oneSided("target").map(r::target).orElse(r);
    r = call.oneSided("strata").map(r::strata).orElse(r);
    r = call.number("pop-size").map(r::popSize).orElse(r);
    r = call.choice("method-selection", Link.values()).map(r::methodSelection).orElse(r);
    r = call.choice("method-outcome", OutcomeMethod.values()).map(r::methodOutcome).orElse(r);
    r = call.choice("family-outcome", Family.values()).map(r::familyOutcome).orElse(r);
    r = call.choice("na-action", NaAction.values()).map(r::naAction).orElse(r);
    r = call.text("subset").map(r::subset).orElse(r);
    r = call.column("case-weights").map(r::caseWeights).orElse(r);
    r = call.numbers("start-selection").map(r::startSelection).orElse(r);
    r = call.numbers("start-outcome").map(r::startOutcome).orElse(r);
    return call.whole("seed").map(r::seed).orElse(r);
  }

  private static Set<String> sampleColumns(Invocation call) {
    Set<String> columns =
        mentioned(call, List.of("selection", "outcome", "strata", "target", "subset"));
    columns.addAll(call.columns("case-weights"));
    return columns;
  }

  private static Set<String> surveyColumns(Invocation call) {
    Set<String> columns = mentioned(call, List.of("selection", "outcome", "strata"));
    columns.addAll(DesignFlags.columns(call));
    return columns;
  }

  private static Set<String> mentioned(Invocation call, List<String> flags) {
    Set<String> columns = new LinkedHashSet<>(call.columns("id-column"));
    flags.forEach(
        flag -> call.all(flag).forEach(text -> columns.addAll(Formula.columnsIn(flag, text))));
    return columns;
  }
}
