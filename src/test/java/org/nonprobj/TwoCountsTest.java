package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Jobs.PANEL;
import static org.nonprobj.Jobs.refused;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.internal.numeric.Vectors;

/** The target cbind(yes, no) gives what the rows that it counts would. */
class TwoCountsTest {
  private static final String TERMS = "~ size + urban";
  private static final Table CELLS = cells();
  private static final Nonprob GROUPED = model(CELLS, "cbind(yes, no)");

  private static Table cells() {
    String[] sizes = {"S", "S", "M", "M", "L", "L"};
    IntFunction<Table> cell =
        i ->
            PANEL.filter(
                "size == '" + sizes[i] + "' & urban == " + (i % 2 == 0 ? "TRUE" : "FALSE"));
    return Table.builder()
        .text("size", sizes)
        .numeric("row", Vectors.of(6, i -> i))
        .numeric("yes", Vectors.of(6, i -> cell.apply(i).filter("y_bin == 1").rows()))
        .numeric("no", Vectors.of(6, i -> cell.apply(i).filter("y_bin == 0").rows()))
        .build()
        .withColumn("urban", "row %in% c(0, 2, 4)");
  }

  private static Nonprob model(Table table, String target) {
    return Nonprob.data(table)
        .svydesign(Jobs.FIRST)
        .outcome(target + TERMS)
        .familyOutcome(Family.BINOMIAL)
        .seed(1);
  }

  static Stream<UnaryOperator<Nonprob>> estimators() {
    return Stream.of(
        r -> r,
        r -> r.selection(TERMS),
        r -> r.selection(TERMS).controlSelection(Jobs.RAKING).strata("~ size"));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void equalsTheListedRows(UnaryOperator<Nonprob> estimator) {
    NonprobResult grouped = estimator.apply(GROUPED).fit();
    NonprobResult listed = estimator.apply(model(PANEL, "y_bin")).fit();
    assertThat(grouped.estimate("cbind(yes, no)").mean())
        .isCloseTo(listed.estimate("y_bin").mean(), within(1e-8));
    assertThat(grouped.estimate("cbind(yes, no)").se())
        .isCloseTo(listed.estimate("y_bin").se(), within(1e-8));
    assertThat(grouped.bases())
        .extracting(Base::rows)
        .isEqualTo(listed.bases().stream().map(Base::rows).toList());
    assertThat(grouped.warnings()).isEmpty();
  }

  @Test
  void aRowsWeightIsThatOfAllItsUnits() {
    NonprobResult fit =
        Nonprob.data(CELLS)
            .selection(TERMS)
            .target("~ cbind(yes, no)")
            .svydesign(Jobs.FIRST)
            .controlSelection(Jobs.RAKING)
            .fit();
    assertThat(fit.weights()).hasSize(6);
    assertThat(Vectors.sum(fit.weights())).isCloseTo(fit.popSize(), within(1e-6));
    assertThat(fit.rowsUsed()).hasSize(fit.nonprobSize()).startsWith(0, 0, 1, 1);
  }

  @Test
  void whatCouldMeanSomethingElseIsRefused() {
    refused(GROUPED.familyOutcome(Family.GAUSSIAN), "binomial", "join them with +");
    refused(model(CELLS, "cbind(yes, no) + row"), "only target");
    refused(model(CELLS, "cbind(yes, no, row)"), "two counts");
    refused(model(CELLS, "cbind(yes, row - 1)"), "row 1 ", "-1");
    refused(model(CELLS, "cbind(yes, row / 2)"), "row 2 ", "0.5");
    refused(
        model(CELLS, "cbind(yes, ifelse(row == 2, NA, no))").naAction(NaAction.PASS),
        "row 3 ",
        "none");
    refused(GROUPED.methodOutcome(OutcomeMethod.PMM), "cbind(yes, no)", "pmm");
    refused(GROUPED.selection(TERMS).replicates(10), "cbind(yes, no)", "`replicates`");
  }
}
