package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Warning;

class AveragedTiesTest {
  @Test
  void tiesThatWereToBeDrawnAreAveragedWithAWarning() {
    Dataset<Row> data = Sparks.dataset(Golden.PANEL, 2);
    Nonprob request =
        Golden.onSurvey().outcome("y_num ~ size").methodOutcome(OutcomeMethod.NN).se(false);
    assertThat(SparkFit.of(data, request).result().warnings())
        .extracting(Warning::code)
        .contains("ties_averaged");
    assertThat(SparkFit.of(data, request.controlOutcome(Golden.AVERAGED)).result().warnings())
        .extracting(Warning::code)
        .doesNotContain("ties_averaged");
  }
}
