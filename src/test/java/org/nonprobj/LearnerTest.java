package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Fixtures.dr;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Fixtures.mi;
import static org.nonprobj.Jobs.refused;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Vectors;
import org.tribuo.MutableDataset;
import org.tribuo.impl.ArrayExample;
import org.tribuo.provenance.SimpleDataSourceProvenance;
import org.tribuo.regression.RegressionFactory;
import org.tribuo.regression.Regressor;
import org.tribuo.regression.rtree.CARTRegressionTrainer;
import org.tribuo.regression.rtree.impurity.MeanSquaredError;

class LearnerTest {
  private static final Nonprob REQUEST = ipw().outcome("y_num ~ x1 + x2");
  private static final Learner ZERO = (x, y, weights, newx) -> new double[newx.rows()];

  private static double[] tree(Table x, double[] y, double[] weights, Table newx) {
    RegressionFactory factory = new RegressionFactory();
    MutableDataset<Regressor> training =
        new MutableDataset<>(new SimpleDataSourceProvenance("fold", factory), factory);
    List<ArrayExample<Regressor>> rows = examples(x, y);
    for (int i = 0; i < y.length; i++) {
      rows.get(i).setWeight((float) weights[i]);
      training.add(rows.get(i));
    }
    org.tribuo.Model<Regressor> model =
        new CARTRegressionTrainer(5, 15, 0, 1, new MeanSquaredError(), 1).train(training);
    return examples(newx, new double[newx.rows()]).stream()
        .mapToDouble(row -> model.predict(row).getOutput().getValues()[0])
        .toArray();
  }

  private static List<ArrayExample<Regressor>> examples(Table table, double[] y) {
    String[] names = table.columnNames().toArray(String[]::new);
    List<double[]> columns = table.columnNames().stream().map(table::numbers).toList();
    return IntStream.range(0, y.length)
        .mapToObj(
            i ->
                new ArrayExample<>(
                    new Regressor("y", y[i]),
                    names,
                    columns.stream().mapToDouble(column -> column[i]).toArray()))
        .toList();
  }

  @Test
  void aTreeOfAnotherLibraryCorrectsAWrongPropensity() {
    Estimate right = Fixtures.first(dr());
    Nonprob wrong = REQUEST.selection("~ 1");
    Estimate learned = Fixtures.first(wrong.methodOutcome(LearnerTest::tree));
    assertThat(Math.abs(learned.naiveMean() - right.mean())).isGreaterThan(4 * right.se());
    assertThat(learned.mean()).isCloseTo(right.mean(), within(2 * right.se()));
  }

  @Test
  void predictingZeroLeavesWeightingAlone() {
    Fixtures.assertSame(Fixtures.first(REQUEST.methodOutcome(ZERO)), Fixtures.first(ipw()), 1e-9);
  }

  @Test
  void noRowIsPredictedByAFitThatSawIt() {
    Learner seen =
        (x, y, weights, newx) -> {
          Set<Double> known = Arrays.stream(x.numbers("x1")).boxed().collect(Collectors.toSet());
          return Arrays.stream(newx.numbers("x1"))
              .map(value -> known.contains(value) ? 1 : 0)
              .toArray();
        };
    assertThat(REQUEST.methodOutcome(seen).fit().samplePredictions("y_num")).containsOnly(0);
  }

  @Test
  void faultsAreReportedWithTheirFold() {
    assertThatThrownBy(
            REQUEST.methodOutcome(
                    (x, y, weights, newx) -> {
                      throw new IllegalStateException("no trees");
                    })
                ::fit)
        .hasMessageContainingAll("fold 1 of 10", "no trees");
    refused(REQUEST.methodOutcome((x, y, weights, newx) -> y), "fold 1 of 10", "`newx`");
    refused(
        REQUEST.methodOutcome((x, y, weights, newx) -> Vectors.filled(newx.rows(), Double.NaN)),
        "fold 1 of 10",
        "NaN");
    refused(mi().methodOutcome(ZERO), "doubly robust");
    refused(
        REQUEST
            .methodOutcome(ZERO)
            .controlInference(ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP)),
        "bootstrap");
  }
}
