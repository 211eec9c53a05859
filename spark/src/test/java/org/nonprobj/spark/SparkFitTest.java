package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.spark.Golden.PANEL;
import static org.nonprobj.spark.Golden.TERMS;
import static org.nonprobj.spark.Golden.onSurvey;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.EstimationException;
import org.nonprobj.Family;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Progress;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.input.Dropped;
import org.nonprobj.internal.numeric.Run;

class SparkFitTest {
  private static final Nonprob IPW = onSurvey().selection(TERMS).target("~ y_num");
  private static final Nonprob CELLS =
      onSurvey().selection("~ size + urban").outcome("y_bin + y_cat ~ size + urban");

  private static Dataset<Row> data;

  @BeforeAll
  static void spread() {
    data = Sparks.dataset(PANEL, 7);
  }

  @AfterEach
  void nothingStaysCached() {
    assertThat(Sparks.context().getPersistentRDDs().values()).allMatch(rdd -> rdd.isCheckpointed());
  }

  private static int jobs(Runnable work) {
    // Jobs are numbered in turn.
    int before = Sparks.context().emptyRDD().countAsync().jobIds().get(0);
    work.run();
    return Sparks.context().emptyRDD().countAsync().jobIds().get(0) - before - 1;
  }

  @Test
  void fewPatternsFinishOnTheDriverAndKeepTheCountsOfRows() {
    Nonprob request = CELLS.familyOutcome(Family.BINOMIAL).strata("~ region").subset("x1 > -1");
    assertThat(jobs(() -> Agreement.check(request, data))).isEqualTo(2);
    Table table = PANEL.withColumn("w", "freq - 1");
    Nonprob weighted =
        Nonprob.data(table).svydesign(Golden.FIRST).selection("~ size + urban + region");
    Nonprob held =
        weighted
            .target("~ y_bin")
            .strata("~ size")
            .caseWeights("w")
            .controlInference(ControlInf.defaults().with("total_error", "auto"));
    Dataset<Row> rows = Sparks.dataset(table, 7);
    assertThat(jobs(() -> Agreement.check(held, rows))).isEqualTo(2);
    ControlInf benchmarks =
        ControlInf.defaults()
            .with("total_error", "auto")
            .withBenchmarks("~ urban + region + I(x1 > 0)");
    Nonprob measured =
        onSurvey().selection("~ size").target("~ y_bin").controlInference(benchmarks);
    Dataset<Row> coarse = data.withColumn("x1", functions.expr("sign(x1)"));
    assertThat(Agreement.check(measured, coarse).result().totalErrors()).hasSize(1);
  }

  @Test
  void matchingSeesEveryDonorHoweverFewThePatterns() {
    Agreement.check(
        onSurvey()
            .outcome("y_bin ~ size + urban")
            .strata("~ size")
            .methodOutcome(OutcomeMethod.NN)
            .controlOutcome(Golden.AVERAGED),
        data);
  }

  @Test
  void weightsThatAreNoFrequenciesAreNotCollapsed() {
    Table table = PANEL.withColumn("w", "freq / 2");
    Nonprob request = Nonprob.data(table).svydesign(Golden.FIRST).caseWeights("w");
    Dataset<Row> rows = Sparks.dataset(table, 3);
    Agreement.check(request.selection("~ size").target("~ y_bin"), rows);
    refused(request.outcome("y_bin ~ size + (1 | region)"), rows, "`case_weights`", "whole");
  }

  @Test
  void emptyPartitionsAndTermsThatLearnFromEveryRow() {
    Dataset<Row> none = Sparks.dataset(PANEL, 3).where("x1 > 99");
    Agreement.check(
        onSurvey()
            .selection("~ poly(x1, 2) + cut(age, c(0, 40, 60, Inf)) + region")
            .outcome("y_gap ~ scale(x2) + size")
            .subset("x3 > 0.2"),
        none.union(data).union(none));
    refused(IPW, none, "empty");
    refused(IPW.subset("age > 999"), data, "empty");
  }

  @Test
  void typesNullsAndOddNames() {
    Table table =
        PANEL
            .withColumn("urban", "ifelse(age == 30, NA, urban)")
            .rename("x1", "x.1")
            .rename("y_gap", "net pay")
            .rename("x3", "AGE");
    Dataset<Row> typed =
        Sparks.dataset(table, 2)
            .toDF(
                table.columnNames().stream()
                    .map(n -> n.replace("AGE", "other"))
                    .toArray(String[]::new))
            .withColumn("x.1", functions.col("`x.1`").cast("decimal(12,6)"))
            .withColumn("age", functions.col("age").cast("smallint"))
            .withColumn("freq", functions.col("freq").cast("bigint"))
            .withColumn("list", functions.expr("array(1, 2)"))
            .withColumnRenamed("other", "AGE");
    Nonprob request =
        Nonprob.data(table)
            .svydesign(SurveyDesign.of(Golden.SURVEY.rename("x1", "x.1")).weights("weight"))
            .selection("~ x.1 + age + urban")
            .target("~ `net pay` + AGE")
            .caseWeights("freq");
    checkWeights(request, table, typed);
    refused(request.target("~ list"), typed, "'list'", "array<int>");
    Dataset<Row> huge = data.withColumn("age", functions.lit(Long.MAX_VALUE));
    refused(IPW, huge, "'age'", "too long");
  }

  @Test
  void theWeightColumnIsLazyAndHasTheLocalWeights() {
    checkWeights(IPW.subset("id > 9000").caseWeights("freq"), PANEL, data);
    checkWeights(Golden.rakedOverGaps().caseWeights("freq"), PANEL, data);
    checkWeights(Golden.rakedOverGaps().target("~ y_num + y_cat").caseWeights("freq"), PANEL, data);
    assertThatThrownBy(() -> SparkFit.of(data, CELLS).weighted("Size"))
        .hasMessageContaining("already has a column 'Size'");
    assertThatThrownBy(() -> SparkFit.of(data, onSurvey().outcome("y_bin ~ size")).weighted("w"))
        .hasMessageContaining("no weights");
  }

  @Test
  void baseWeightsServeAsTheyDoLocally() {
    Table table = PANEL.withColumn("design", "ifelse(x3 < 0.05, 0, ifelse(x3 < 0.5, 40.5, 90))");
    Dataset<Row> rows = Sparks.dataset(table, 3);
    Nonprob alone = Nonprob.data(table).baseWeights("design").caseWeights("freq");
    Nonprob request = alone.svydesign(Golden.FIRST);
    ControlSel bounded = ControlSel.defaults().withEstMethod(EstMethod.RAKING).withBounds(0.4, 2.5);
    // Factors are counted as patterns, and numbers stay in their blocks.
    checkWeights(alone.target("~ y_cat"), table, rows);
    checkWeights(
        request.selection("~ size").target("~ y_bin").controlSelection(bounded), table, rows);
    checkWeights(
        request.selection("~ x1").target("~ y_num").controlSelection(bounded), table, rows);
    checkWeights(
        request.selection(TERMS).outcome("y_gap" + TERMS).naAction(NaAction.PASS), table, rows);
    Agreement.check(request.outcome("y_bin ~ size + (1 | region)"), rows);
    refused(request.selection("~ size").baseWeights("x1"), rows, "`base_weights`", "row 2 ");
  }

  private static void checkWeights(Nonprob request, Table table, Dataset<Row> rows) {
    SparkFit fit = Agreement.check(request, rows);
    assertThat(jobs(() -> fit.weighted("w"))).isZero();
    NonprobResult local = request.fit();
    double[] expected = new double[table.rows()];
    Arrays.fill(expected, -1);
    double[] cases = table.numbers("freq");
    int[] used = local.rowsUsed();
    double[] inverses = local.ipwWeights();
    IntStream.range(0, used.length).forEach(i -> expected[used[i]] = inverses[i] * cases[used[i]]);
    List<Row> weighted = fit.weighted("w").collectAsList();
    int last = rows.columns().length;
    assertThat(
            weighted.stream().mapToDouble(r -> r.isNullAt(last) ? -1 : r.getDouble(last)).toArray())
        .containsExactly(expected, within(1e-8));
    assertThat(fit.weighted("w").drop("w").collectAsList()).isEqualTo(rows.collectAsList());
    assertThat(fit.rows()).isEqualTo(used.length);
  }

  @Test
  void badDataGetTheLocalEnginesErrors() {
    Table table =
        PANEL
            .withColumn("w", "ifelse(id > 15000, -1, 1)")
            .withColumn("odd", "ifelse(id > 15000, 2, y_bin)")
            .withColumn("size", "ifelse(id > 15000, 'XL', size)")
            .withColumn("x2", "ifelse(id > 15000, 1 / 0, x2)");
    Dataset<Row> rows = Sparks.dataset(table, 7);
    Nonprob start = Nonprob.data(table).svydesign(Golden.FIRST);
    Nonprob plain = start.selection("~ x1").target("~ y_num");
    for (Nonprob request :
        List.of(
            plain.caseWeights("w"),
            plain.target("~ y_gap").naAction(NaAction.FAIL),
            plain.selection("~ x2"),
            plain.selection("~ size"),
            plain.target("~ y_nun"),
            plain.subset("size == 'XXL'"),
            start.outcome("odd ~ x1").familyOutcome(Family.BINOMIAL),
            start.outcome("odd ~ urban").familyOutcome(Family.BINOMIAL))) {
      Throwable local = catchThrowable(request::fit);
      assertThat(local).isInstanceOf(BadInputException.class);
      assertThatThrownBy(() -> SparkFit.of(rows, request))
          .isInstanceOf(BadInputException.class)
          .hasMessage(local.getMessage());
    }
  }

  @Test
  void whatNeedsTheRowsIsRefusedBeforeAnyJob() {
    ControlInf control = ControlInf.defaults();
    Nonprob imputed = onSurvey().outcome("y_num ~ x1");
    Map<String, Nonprob> requests =
        Map.ofEntries(
            Map.entry("bootstrap", IPW.controlInference(control.with("var_method", "bootstrap"))),
            Map.entry("`replicates`", IPW.replicates(10)),
            Map.entry("`vars_selection`", IPW.controlInference(control.withVarsSelection(true))),
            Map.entry(
                "`bias_correction`", CELLS.controlInference(control.withBiasCorrection(true))),
            Map.entry("`quantiles`", IPW.controlInference(control.withQuantiles(0.5))),
            Map.entry("`total_error`", IPW.controlInference(control.withTotalError(true))),
            Map.entry("learner", CELLS.methodOutcome((x, y, w, newx) -> new double[newx.rows()])),
            Map.entry(
                "min_var",
                imputed
                    .methodOutcome(OutcomeMethod.PMM)
                    .controlOutcome(ControlOut.defaults().with("pmm_k_choice", "min_var"))),
            Map.entry("list of `outcome`", imputed.outcome("y_num ~ x1", "y_num ~ x2")),
            Map.entry("npar", imputed.methodOutcome(OutcomeMethod.NPAR)),
            Map.entry(
                "loess",
                imputed
                    .methodOutcome(OutcomeMethod.PMM)
                    .controlOutcome(ControlOut.defaults().with("pmm_reg_engine", "loess"))),
            Map.entry("`case_weights`", IPW.caseWeights(new double[PANEL.rows()])),
            Map.entry("no column 'agee'", IPW.selection("~ log(agee)")));
    requests.forEach(
        (words, request) -> assertThat(jobs(() -> refused(request, data, words))).isZero());
  }

  private static void refused(Nonprob request, Dataset<Row> rows, String... words) {
    assertThatThrownBy(() -> SparkFit.of(rows, request))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void sparksOwnFailureIsOneSentence() {
    Dataset<Row> broken = data.withColumn("x1", functions.expr("raise_error('Disk on fire')"));
    assertThatThrownBy(() -> SparkFit.of(broken, IPW))
        .isInstanceOf(EstimationException.class)
        .hasMessage("Spark failed: Disk on fire");
  }

  @Test
  void anInterruptCancelsTheFit() {
    Progress interrupting =
        new Progress() {
          @Override
          public void advance(String stage, int done, int total) {}

          @Override
          public void trace(String line) {
            Thread.currentThread().interrupt();
          }
        };
    Throwable thrown =
        catchThrowable(() -> SparkFit.of(data, IPW.verbose(true).progress(interrupting)));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
  }

  @Test
  void passesMergeInOrderThroughEveryLevelOfTheTree() {
    List<String> words = IntStream.range(0, 280).mapToObj(i -> i + " ").toList();
    Pieces<String> pieces =
        new Pieces<>(Sparks.context().parallelize(words.stream().map(Packing::pack).toList(), 300));
    assertThat(pieces.<String>reduce(word -> word, String::concat))
        .contains(String.join("", words));
  }

  @Test
  void countsPastAnIntAreFlagged() {
    Run run = Run.serial(1);
    SparkSolver.warnOfCounts(
        new Dropped(Integer.MAX_VALUE, 0, 0, 0, 0, Map.of(), Map.of(), null), run);
    assertThat(run.warnings()).isEmpty();
    SparkSolver.warnOfCounts(
        new Dropped(3_000_000_000L, 0, 0, 0, 0, Map.of(), Map.of(), null), run);
    assertThat(run.warnings()).extracting(Warning::code).containsExactly("counts_capped");
  }
}
