package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nonprobj.Fixtures.DESIGN;
import static org.nonprobj.Fixtures.SAMPLE;
import static org.nonprobj.Fixtures.SURVEY;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Fixtures.mi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Mrpmm;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Penalty;
import org.nonprobj.RepType;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SavFile;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.VarMethod;
import org.nonprobj.Warning;

/** For each warning that Java or the command line can give, a small job that earns it. */
final class WarningCases {
  /** Runs in an empty folder, and returns the codes of its warnings. */
  interface Job {
    List<String> codes(Path folder) throws IOException;
  }

  private static final ControlInf INFERENCE = ControlInf.defaults();
  private static final ControlInf BOOTSTRAP =
      INFERENCE.withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(10);
  private static final ControlInf SELECTING = INFERENCE.withVarsSelection(true);
  private static final ControlOut OUTCOME = ControlOut.defaults();
  private static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);

  private final Map<String, Job> jobs = new TreeMap<>();

  private WarningCases() {}

  static Map<String, Job> byCode() {
    WarningCases cases = new WarningCases();
    cases.ofFiles();
    cases.ofData();
    cases.ofDesigns();
    cases.ofTotals();
    cases.ofWeights();
    cases.ofGroups();
    cases.ofModels();
    cases.ofDomains();
    cases.ofIntervals();
    cases.ofMatching();
    cases.ofNonresponse();
    return cases.jobs;
  }

  private void ofFiles() {
    addRun("column_case", "y\n1\n2\n4\n", "--outcome Y~1");
    addRun("second_header", "id,y\nWho,Do you cycle?\na,Yes\nb,No\nc,No\n", "--outcome y~1");
    addRun("footer_left_out", "id,y\n1,2\n2,3\n3,7\nAverage,4\n", "--outcome y~1");
    addRun("possible_footer", "name,y\nAl,2\nBo,3\nCy,7\nMax,7\n", "--outcome y~1");
    addRun("error_cells", "y\n1\n#REF!\n2\n4\n", "--outcome y~1");
    addRun("missing_as_category", "y\nYes\nNA\nNA\nYes\n", "--outcome y~1 --missing Refused");
    addRun("missing_among_answers", "y\n8\n9\n10\n", "--outcome y~1 --missing 9");
    addRun("gaps_as_no", "y\n1\nNA\n2\n", "--outcome I(y%in%1)~1");
    add(
        "categories_in_copy",
        folder ->
            Shell.run(
                    "weight --format json --data",
                    new SavFile(4).text("zip", i -> "1" + i % 2).write(folder.resolve("d.sav")),
                    "--margins",
                    write(folder, "margins.csv", "variable,level,share\nzip,10,50\nzip,11,50\n"),
                    "--output",
                    folder.resolve("weighted.csv"))
                .warningCodes());
    add(
        "copy_differs",
        folder ->
            Shell.run(
                    "weight --format json --data test-fixtures/formats/sets.sav --base-weights old",
                    "--output",
                    folder.resolve("weighted.sav"))
                .warningCodes());
    add(
        "missing_in_copy",
        folder ->
            Shell.run(
                    "weight --format json --data test-fixtures/formats/sets.sav --base-weights old",
                    "--missing=first=3",
                    "--output",
                    folder.resolve("weighted.sav"))
                .warningCodes());
    addRun("partly_labelled", Path.of("test-fixtures/formats/coded.sav"), "--outcome age~1");
    addRun("unlabelled_codes", Path.of("test-fixtures/formats/coded.sav"), "--outcome stray~1");
    addRun("labels_absent", Path.of("test-fixtures/formats/catalog.sas7bdat"), "--outcome party~1");
    add(
        "renamed_column",
        folder ->
            Shell.run(
                    "weight --format json --data",
                    write(folder, "sample.csv", "sex,weight\nF,70\nM,80\nF,60\n"),
                    "--margins",
                    write(folder, "margins.csv", "variable,level,share\nsex,F,50\nsex,M,50\n"),
                    "--output",
                    folder.resolve("weighted.csv"))
                .warningCodes());
    add(
        "uncounted_cells",
        folder ->
            Shell.run(
                    "estimate --format json --outcome y~x --data",
                    write(folder, "sample.csv", "x,y\n0,1\n1,2\n1,4\n"),
                    "--census",
                    write(folder, "cells.csv", "x,count\n" + "0,100\n1,200\n".repeat(5)))
                .warningCodes());
    // Only CSV has this warning, and it prints no codes, so the message stands for the code.
    add(
        "rows_with_missing",
        folder -> {
          Path sample = write(folder, "sample.csv", "x,y\n0,1\n0,\n0,2\n0,4\n");
          return onTotals(folder, sample, "--outcome y~1 --format csv")
              .err()
              .lines()
              .filter("Warning: Rows of the sample dropped for missing values: 1."::equals)
              .map(line -> "rows_with_missing")
              .toList();
        });
  }

  private void ofData() {
    Nonprob gaps = weighting(SAMPLE.withColumn("x1", "ifelse(x3 < 0.3, NA, x1)"));
    add("rows_dropped", gaps);
    add("many_gaps", gaps.naAction(NaAction.PASS));
    Table unasked = SAMPLE.withColumn("y_num", "ifelse(x3 < 0.3, NA, y_num)");
    add("answers_stand_for_all", weighting(unasked));
    add("totals_fill_gaps", weighting(unasked).naAction(NaAction.PASS));
    add("model_fills_gaps", weighting(unasked).outcome("y_num ~ x1").naAction(NaAction.PASS));
    add("totals_lose_rows", weighting(unasked).strata("~ I(y_num > 2)").naAction(NaAction.PASS));
    add("ticked_or_blank", weighting(SAMPLE.withColumn("y_num", "ifelse(x3 < 0.05, NA, 1)")));
    add("fractional_case_weights", weighting(SAMPLE).caseWeights("x3"));
    add(
        "shares_with_case_weights",
        weighting(SAMPLE).outcome("x3 ~ x1").familyOutcome(Family.BINOMIAL).caseWeights("freq"));
    add("missing_code", weighting(SAMPLE.withColumn("y_num", "ifelse(x3 < 0.1, -99, y_num)")));
    add(
        "codes_differ",
        Nonprob.data(SAMPLE.withColumn("age", "1000 * age"))
            .svydesign(DESIGN)
            .outcome("y_num ~ age"));
    add("counted_level", weighting(SAMPLE.withColumn("y_num", "ifelse(y_bin == 1, 'Yes', 'no')")));
    add("target_ignored", mi().target("~ y_bin"));
    add("unused_options", ipw().controlOutcome(OUTCOME.withK(3)));
  }

  private void ofDesigns() {
    add("no_weights", ipw().subset("x3 < 0.2").svydesign(SurveyDesign.of(SURVEY)));
    add(
        "normalised_weights",
        mi().subset("x3 < 0.2")
            .svydesign(SurveyDesign.of(SURVEY.withColumn("w", "x1 * 0 + 1")).weights("w")));
    add("unused_strata", ipw().svydesign(DESIGN.strata("region", "size")));
    add(
        "fpc_varies",
        ipw()
            .svydesign(
                SurveyDesign.of(SURVEY.withColumn("n", "5000 + age")).weights("weight").fpc("n")));
    ReplicateWeights acs = ReplicateWeights.matching(ReplicateWeights.Type.ACS, "^rep");
    add("acs_mse", ipw().svydesign(DESIGN.replicates(acs)));
    add(
        "replicate_weights_form",
        ipw().svydesign(DESIGN.replicates(acs.withMse(true).withCombinedWeights(false))));
    add(
        "replicates_ignore_fpc",
        ipw()
            .svydesign(DESIGN.ids("psu").strata("region").nest().fpc("psus"))
            .controlInference(BOOTSTRAP));
    add("pop_size_mismatch", ipw().popSize(100_000));
    add("pop_size_inflates_se", mi().outcome("I(y_num + 20) ~ x1").popSize(populationSize()));
  }

  private void ofTotals() {
    Nonprob known = Nonprob.data(SAMPLE).popTotals(Map.of("(Intercept)", 10_000, "x1", 0));
    add("prediction_at_means", known.outcome("y_bin ~ x1").familyOutcome(Family.BINOMIAL));
    add(
        "matching_on_totals",
        known.outcome("y_num ~ x1").methodOutcome(OutcomeMethod.NN).se(false));
    add(
        "totals_on_learned_basis",
        known
            .outcome("y_num ~ scale(x1)")
            .popTotals(Map.of("(Intercept)", 10_000, "scale(x1)", 0)));
    add(
        "total_below_sample",
        known.outcome("y_num ~ urban").popTotals(Map.of("(Intercept)", 10_000, "urbanTRUE", 400)));
    add(
        "counts_like_quotas",
        raking("~ urban").popMargins(Map.of("urban", Map.of("FALSE", 400, "TRUE", 600))));
    add(
        "margin_matched",
        raking("~ size").popMargins(Map.of("?", Map.of("L", 20, "M", 30, "S", 50))));
    add(
        "unused_margin",
        raking("~ urban")
            .popMargins(
                Map.of(
                    "urban", Map.of("FALSE", 40, "TRUE", 60),
                    "size", Map.of("L", 20, "M", 30, "S", 50))));
  }

  private void ofWeights() {
    // Half of the weight falls on the few rows that are left of this level.
    Nonprob thin =
        raking("~ size")
            .subset("size != 'L' | x1 > 2.6")
            .popMargins(Map.of("size", Map.of("L", 50, "M", 25, "S", 25)));
    add("low_effective_size", thin);
    add("extreme_weights", thin);
    add("scarce_level", thin);
    add(
        "zero_weights",
        raking("~ urban").popMargins(Map.of("urban", Map.of("FALSE", 0, "TRUE", 1))));
    Nonprob truncated = ipw().selection("~ x1").subset("x1 > 0");
    add("poor_overlap", truncated);
    add("poor_balance", truncated);
  }

  private void ofModels() {
    add("aliased_columns", mi().outcome("y_num ~ x1 + I(2 * x1)"));
    add("unrepresented_units", mi().outcome("y_num ~ x1 + as.numeric(urban)").subset("urban"));
    add(
        "separation",
        mi().outcome("I(y_bin == 1 | size == 'L') ~ size").familyOutcome(Family.BINOMIAL));
    add("redundant_random_term", mi().outcome("y_num ~ size + (1 | size)"));
    add(
        "nothing_selected",
        mi().controlOutcome(OUTCOME.withLambda(100)).controlInference(SELECTING));
    // The last lambda leaves a separated model without a penalty.
    add(
        "path_cut_short",
        mi().outcome("I(x1 > 0.5) ~ x1 + x2")
            .familyOutcome(Family.BINOMIAL)
            .controlOutcome(
                OUTCOME.withPenalty(Penalty.LASSO).withLambda(0.2, 0.1, 0).withMaxit(12))
            .controlInference(SELECTING));
    add(
        "least_squares_boundary",
        mi().outcome("I(x1 > 0.5 | id == 72) ~ x1", "I(x1 > 0.5 | id == 72) ~ x2")
            .methodOutcome(OutcomeMethod.PMM)
            .familyOutcome(Family.BINOMIAL));
    add(
        "loess_singular",
        mi().outcome("y_num ~ x1 + I(2 * x1)").methodOutcome(OutcomeMethod.NPAR).se(false));
  }

  private void ofDomains() {
    Nonprob bySize = mi().outcome("y_num ~ x1").strata("~ size");
    add("small_domains", ipw().strata("~ I(id == 68)"));
    add("empty_domains", mi().strata("~ I(id == 68)"));
    add("unsampled_domains", bySize.subset("size != 'L'"));
    add("domain_misfit", bySize.outcome("I(y_num + 10 * (size == 'L')) ~ x1"));
    add(
        "domain_without_variance",
        ipw().strata("~ I(id == 68)").controlInference(BOOTSTRAP.withNumBoot(40)));
  }

  private void ofIntervals() {
    add("impossible_interval", ipw().target("~ I(id == 68)"));
    add("quantile_at_edge", ipw().controlInference(INFERENCE.withQuantiles(0.001)));
    add(
        "few_degrees_of_freedom",
        mi().outcome("x1 ~ I(x1 + x3 / 10)").svydesign(DESIGN.ids("size")));
    add(
        "no_total_error",
        ipw().selection("~ x1").controlInference(INFERENCE.with("total_error", "auto")));
    add("few_replicates", ipw().controlInference(BOOTSTRAP));
    // A replicate that draws neither of the two events has no finite fit.
    add(
        "failed_replicates",
        mi().outcome("I(id %in% c(68, 72)) ~ 1")
            .familyOutcome(Family.BINOMIAL)
            .controlInference(BOOTSTRAP.withNumBoot(200)));
    add("conservative_variance", nearlyEveryone());
    add("negative_variance", negativeJointVariance());
  }

  private void ofMatching() {
    Nonprob nearest = mi().outcome("y_num ~ x1").methodOutcome(OutcomeMethod.NN);
    // A few donors at the sample's edge stand for all who lie beyond it.
    add("matching_bias", nearest.subset("x1 > 0.5"));
    add("analytic_se_too_small", nearest.subset("x1 > 0.5"));
    add("tie_noise", nearest.outcome("y_num ~ urban"));
    add("case_weights_in_matching", nearest.caseWeights("freq"));
    add("case_weights_in_bootstrap", nearest.caseWeights("freq").controlInference(BOOTSTRAP));
  }

  private void ofNonresponse() {
    Table survey = SURVEY.withColumn("y", "ifelse(x3 < 0.3, NA, x1 + x2)");
    Mrpmm request =
        Mrpmm.svydesign(SurveyDesign.of(survey).weights("weight").ids("region")).seed(1);
    add("nothing_to_impute", request.outcome("x2 ~ x1"));
    add("several_donors", request.outcome("y ~ x1").controlOutcome(OUTCOME.withK(2)));
    add(
        "jackknife_of_matching",
        request
            .outcome("y ~ x1")
            .controlInference(
                INFERENCE.withVarMethod(VarMethod.BOOTSTRAP).withRepType(RepType.JK1)));
  }

  /** A hundred of 110 are sampled, and their y is 0 or 20. */
  private static Nonprob nearlyEveryone() {
    Table sample = Table.builder().numeric("y", column(100, i -> 20 * (i % 2))).build();
    return Nonprob.data(sample).outcome("y ~ 1").popTotals(Map.of("(Intercept)", 110));
  }

  /** The residuals are large where the model says they are small. */
  static Nonprob negativeJointVariance() {
    return nearlyEveryone()
        .selection("~ 1")
        .familyOutcome(Family.POISSON)
        .controlInference(INFERENCE.withBiasCorrection(true));
  }

  private static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static double populationSize() {
    return Arrays.stream(SURVEY.numbers("weight")).sum();
  }

  private void ofGroups() {
    Table waves = SAMPLE.withColumn("wave", "ifelse(x3 < 0.5, 1, 2)");
    Nonprob byWave =
        Nonprob.data(waves)
            .selection("~ size")
            .target("~ y_num")
            .controlSelection(RAKING)
            .within("~ wave");
    Map<String, Integer> sizes = Map.of("S", 50, "M", 30, "L", 20);
    add("pooled_waves", weighting(waves).strata("~ wave").controlSelection(RAKING));
    add(
        "unsampled_groups",
        byWave.popMargins(Map.of("size", sizes, "wave", Map.of("1", 40, "2", 40, "3", 20))));
    add(
        "totals_of_each_group",
        byWave.popMargins(Map.of("size", sizes, "wave", Map.of("1", 9000, "2", 9000))));
    Table margins =
        Table.builder()
            .text("wave", "", "", "", "1", "2", "2")
            .text("variable", "size", "size", "size", "x1", "x1", "x2")
            .text("level", "S", "M", "L", "", "", "")
            .numeric("amount", 50, 30, 20, 0.5, 0.5, 0.5)
            .build();
    add("group_lacks_margin", byWave.selection("~ size + x1 + x2").popMargins(margins));
    add(
        "answers_outside_base",
        weighting(SAMPLE)
            .questions(Table.builder().text("question", "y_num").text("base", "x3 < 0.5").build()));
  }

  private static Nonprob weighting(Table sample) {
    return Nonprob.data(sample).svydesign(DESIGN).selection("~ x1").target("~ y_num");
  }

  private static Nonprob raking(String formula) {
    return Nonprob.data(SAMPLE).selection(formula).target("~ y_num").controlSelection(RAKING);
  }

  private void add(String code, Job job) {
    assertThat(jobs.put(code, job)).as("an earlier case of " + code).isNull();
  }

  private void add(String code, Nonprob request) {
    add(code, folder -> request.seed(1).fit().warnings().stream().map(Warning::code).toList());
  }

  private void add(String code, Mrpmm request) {
    add(code, folder -> request.fit().warnings().stream().map(Warning::code).toList());
  }

  private void addRun(String code, Path sample, String flags) {
    add(code, folder -> onTotals(folder, sample, flags + " --format json").warningCodes());
  }

  private void addRun(String code, String sample, String flags) {
    add(
        code,
        folder ->
            onTotals(folder, write(folder, "sample.csv", sample), flags + " --format json")
                .warningCodes());
  }

  private static Shell onTotals(Path folder, Path sample, String flags) throws IOException {
    Path totals = write(folder, "totals.csv", "name,total\n(Intercept),1000\n");
    return Shell.run("estimate " + flags, "--data", sample, "--pop-totals", totals);
  }

  private static Path write(Path folder, String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
