package org.nonprobj.internal.imputation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.Family;
import org.nonprobj.Nonprob;
import org.nonprobj.PmmKChoice;
import org.nonprobj.Problems;
import org.nonprobj.Table;
import org.nonprobj.Ties;
import org.nonprobj.VarMethod;
import org.nonprobj.Warning;
import org.nonprobj.internal.estimate.Chunks;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.matching.Summary;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Problem;

/** Matching on a sample in blocks gives what it gives in memory. */
class DistributedTest {
  private static final Table DATA = Draws.table(1, 240, 0.3);

  @ParameterizedTest
  @EnumSource(
      names = {"PMM_LOESS", "NPAR"},
      mode = EnumSource.Mode.EXCLUDE)
  void anySplitGivesTheSameNumbersAndWarnings(Draws method) {
    String targets = method == Draws.PMM_TYPE_2 ? "y + gappy" : "y + gappy + party";
    for (String terms : List.of("x + u + h", "age + g")) {
      Nonprob request =
          method.request(DATA, targets + " ~ " + terms).caseWeights("w").strata("~ g", "~ h");
      compare(request, 7);
      compare(request.controlInference(ControlInf.defaults()), terms.equals("age + g") ? 1 : 3);
    }
    compare(method.request(DATA, "gappy ~ age"), 260);
  }

  @Test
  void levelsMatchOnTheMultinomialLogit() {
    compare(
        Draws.PMM.request(DATA, "party ~ age + h").familyOutcome(Family.BINOMIAL).strata("~ g"), 5);
    compare(Draws.PMM.request(DATA, "party ~ age + h").se(false), 90);
  }

  @Test
  void randomTiesAreAveragedWithAWarning() {
    Nonprob averaged = Draws.NN.request(DATA, "y ~ g");
    Problem random = Problems.of(averaged.controlOutcome(Draws.NN.control().withTies(Ties.RANDOM)));
    Run run = Run.serial(1);
    assertThat(Engine.solve(Chunks.of(random, 3), run).results().overall().get(0).value())
        .isCloseTo(averaged.fit().estimate("y").mean(), within(1e-12));
    assertThat(run.warnings()).extracting(Warning::code).containsExactly("ties_averaged");
  }

  @Test
  void pastTheLimitOnlyTheNearestDonorsAreSummarised() {
    Table large = Draws.table(3, Summary.MOST_POINTS + 1, 0.3);
    Nonprob nn = Draws.NN.request(large, "y ~ x + u").strata("~ h");
    Nonprob pmm = Draws.PMM.request(large, "y ~ x + u");
    compare(nn.controlOutcome(Draws.NN.control().withK(20)), 2);
    compare(pmm.controlInference(ControlInf.defaults()), 3);
    // Recipients that all share their donors, which the analytic variance overlooks.
    Run run = Run.serial(1);
    Nonprob far = Draws.PMM.request(large.withColumn("x", "x + 12"), "y ~ x + u");
    Engine.solve(Chunks.of(Problems.of(far.controlInference(ControlInf.defaults())), 2), run);
    assertThat(run.warnings()).extracting(Warning::code).contains("analytic_se_too_small");
    refused(nn.controlInference(ControlInf.defaults()), "`var_method = \"sandwich\"`");
    refused(nn.controlOutcome(Draws.NN_ADJUSTED.control()), "`nn_adjust`");
    refused(pmm, "up to 200000 distinct points");
  }

  @Test
  void whatNeedsTheRowsIsRefusedFromTheSettings() {
    Nonprob pmm = Draws.PMM.request(DATA, "y ~ x");
    unserved(Draws.NPAR.request(DATA, "y ~ x"), "npar");
    unserved(Draws.PMM_LOESS.request(DATA, "y ~ x"), "loess");
    unserved(pmm.controlOutcome(Draws.PMM.control().withPmmKChoice(PmmKChoice.MIN_VAR)), "min_var");
    unserved(pmm.controlInference(Draws.SANDWICH.withNnExactSe(true)), "nn_exact_se");
    unserved(pmm.controlInference(Draws.SANDWICH.withVarsSelection(true)), "vars_selection");
    unserved(pmm.controlInference(Draws.SANDWICH.withVarMethod(VarMethod.BOOTSTRAP)), "bootstrap");
    unserved(pmm.outcome("y ~ x", "y ~ u"), "A list of `outcome` formulas");
  }

  private static void unserved(Nonprob request, String words) {
    assertThatThrownBy(() -> new ProblemReader(Problems.request(request), Choice.DISTRIBUTED))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  private static void refused(Nonprob request, String words) {
    Problem problem = Chunks.of(Problems.of(request), 1);
    assertThatThrownBy(() -> Engine.solve(problem, Run.serial(1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  private static void compare(Nonprob request, int chunks) {
    Problem whole = Problems.of(request);
    Run local = Run.serial(1);
    Run spread = Run.serial(1);
    assertThat(figures(Engine.solve(Chunks.of(whole, chunks), spread).results()))
        .containsExactly(figures(Engine.solve(whole, local).results()), within(1e-9));
    assertThat(spread.warnings()).isEqualTo(local.warnings());
  }

  private static double[] figures(Results results) {
    List<Row> means = results.rows(Results.MEAN);
    BiFunction<Row, Row, Variance> among = results.covariances(means);
    return Stream.of(
            means.stream().mapToDouble(Row::value),
            means.stream()
                .flatMapToDouble(a -> means.stream().mapToDouble(b -> among.apply(a, b).total())),
            results.rows(Results.TOTAL).stream()
                .flatMapToDouble(t -> DoubleStream.of(t.value() / 1e6, t.variance().se() / 1e6)))
        .flatMapToDouble(part -> part)
        .map(figure -> Double.isNaN(figure) ? -999 : figure)
        .toArray();
  }
}
