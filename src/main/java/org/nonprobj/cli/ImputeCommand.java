package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.Mrpmm;
import org.nonprobj.MrpmmResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.VarMethod;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.DonorCopy;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.report.EstimateTables;
import org.nonprobj.internal.report.Grid;
import org.nonprobj.internal.report.Overview;

/** {@code nonprobj impute}: fills one column's gaps by multiply robust predictive mean matching. */
final class ImputeCommand {
  private static final String DESCRIPTION =
      """
      Fill the gaps in one column of a survey from donors, and estimate its mean.
      Each --outcome is a candidate model; one that is right is enough.

        nonprobj impute --survey nonresponse.csv --weights weight --output completed.csv \\
            --outcome 'wage ~ log(employees) + age' --outcome 'wage ~ region + size'
      """;
  private static final String OPTIONS =
      "k ties pmm_weights epsilon maxit trace var_method rep_type num_boot fay_rho keep_boot alpha"
          + " cores";
  private static final List<String> FILES = List.of("survey");
  private static final String LOESS = "loess";
  private static final Object[] FAMILIES =
      Stream.concat(Stream.<Object>of((Object[]) Family.values()), Stream.of(LOESS)).toArray();

  private ImputeCommand() {}

  static Command command() {
    return new Command("impute", DESCRIPTION, ImputeCommand::sections, ImputeCommand::run);
  }

  private static List<Flag.Section> sections() {
    String output = "Write the survey as CSV, with its gaps filled and a donor_row column.";
    return List.of(
        new Flag.Section(
            "Data and models:",
            Flag.of("survey", "FILE", "The survey with gaps; - is standard input.")
                .alias("svydesign", "data"),
            Flag.repeated("outcome", "FORMULA", "A model, such as 'y ~ x'. Repeat it."),
            Flag.choice("family-outcome", FAMILIES, "One for all models or one for each")
                .repeatable()),
        DesignFlags.flags("Survey design:"),
        Format.flags(Flag.of("output", "FILE", output).alias("imputed-out")),
        Inputs.flags(FILES),
        new Flag.Section(
            "Matching and inference:",
            ControlFlags.only(Mrpmm.defaultControlOutcome(), OPTIONS.split(" "))));
  }

  private static Output run(Invocation call, Outputs outputs, Terminal terminal) {
    call.required("survey", "the survey");
    call.required("outcome", "at least one model, such as 'y ~ x',");
    DesignFlags.check(call);
    outputs.reserve(call, FILES, List.of("output"));
    List<String> formulas = call.all("outcome");
    List<Object> families = families(call);
    ControlOut matching = ControlFlags.outcome(call, Mrpmm.defaultControlOutcome());
    ControlInf inference = ControlFlags.inference(call);
    Set<String> columns = DesignFlags.columns(call);
    formulas.forEach(formula -> columns.addAll(Formula.columnsIn("outcome", formula)));

    Inputs inputs = new Inputs(call, terminal, FILES);
    SurveyDesign design = DesignFlags.design(call, inputs.table("survey", columns));
    Mrpmm request =
        Mrpmm.svydesign(design)
            .controlOutcome(matching)
            .controlInference(inference)
            .progress(terminal);
    List<Notice> warnings = new ArrayList<>(inputs.finish());
    for (int k = 0; k < formulas.size(); k++) {
      request =
          families.get(k) instanceof Family family
              ? request.outcome(formulas.get(k), family)
              : request.loess(formulas.get(k));
    }
    MrpmmResult result = call.whole("seed").map(request::seed).orElse(request).fit();
    warnings.addAll(Internals.notices(result));

    String target = result.target();
    double[] averages = result.copiesDonors() ? null : result.data().numbers(target);
    String column = inputs.inHeader(target);
    outputs.write(
        "output",
        bytes -> DonorCopy.write(inputs.copy("survey"), column, result.donors(), averages, bytes));
    warnings.addAll(inputs.copyWarnings(warnings));
    return output(call, result, design, families, terminal.spelled(warnings));
  }

  private static List<Object> families(Invocation call) {
    List<String> names =
        call.has("family-outcome") ? call.list("family-outcome") : List.of("gaussian");
    int models = call.all("outcome").size();
    if (models % names.size() != 0) {
      throw badInput(
          "--family-outcome has %s values for %s models. Give one for all, or one for each.",
          names.size(), models);
    }
    Option<Object> family = Option.choice("family_outcome", List.of(FAMILIES), "");
    return IntStream.range(0, models)
        .mapToObj(k -> family.parse(names.get(k % names.size())))
        .toList();
  }

  private static Output output(
      Invocation call,
      MrpmmResult result,
      SurveyDesign design,
      List<Object> families,
      List<Warning> warnings) {
    String target = result.target();
    Table survey = design.table();
    List<String> counted =
        survey.type(target) == Table.Type.FACTOR && survey.levels(target).size() == 2
            ? survey.levels(target).subList(1, 2)
            : List.of();
    Map<String, String> overview = new LinkedHashMap<>();
    ControlOut matching = result.controlOutcome();
    overview.put("Estimator", "multiply robust predictive mean matching, k = " + matching.k());
    String rows = result.respondents() + " respondents and " + result.imputed() + " imputed; ";
    overview.put("Survey", rows + Internals.columns(design).outline());
    counted.forEach(level -> overview.put("Target", Overview.share(target, level)));
    ControlInf inference = result.controlInference();
    overview.put(
        "Variance", inference.varMethod() == VarMethod.BOOTSTRAP ? "replicates" : "linearised");
    overview.put("Seed", Long.toString(result.seed()));

    Map<String, Object> values = new LinkedHashMap<>();
    values.put("respondents", result.respondents());
    values.put("imputed", result.imputed());
    if (result.bootSample().length > 0) {
      values.put("boot_sample", Map.of(result.target(), result.bootSample()));
    }
    Map<String, String> options = new LinkedHashMap<>();
    matching.asMap().forEach((name, value) -> options.put("control_outcome." + name, value));
    inference.asMap().forEach((name, value) -> options.put("control_inference." + name, value));
    values.put("options", options);

    Grid models = Grid.records("models", "Models", "formula family weight");
    for (int k = 0; k < families.size(); k++) {
      models.add(call.all("outcome").get(k), families.get(k).toString(), result.modelWeights()[k]);
    }
    values.put("models", models);
    Grid estimates = EstimateTables.estimates(inference.alpha(), !counted.isEmpty());
    List<Double> mean =
        List.of(result.mean(), result.se(), result.lowerBound(), result.upperBound());
    estimates.add(target, mean, result.naiveMean(), Double.NaN, Double.NaN, counted);
    List<Grid> shown = List.of(estimates, models);
    return new Output(call, result.seed(), overview, shown, List.of(estimates), values, warnings);
  }
}
