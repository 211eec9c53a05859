package org.nonprobj.internal.input;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;

/** Small tables, and what the reader makes of requests on them. */
final class Reads {
  private Reads() {}

  /** Reads comma-separated text whose rows are separated by bars. */
  static Table table(String rows) {
    byte[] bytes = rows.replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    return Internals.table(
        CsvReader.read(new ByteArrayInputStream(bytes), "the file", ReadOptions.DEFAULTS));
  }

  static SurveyDesign survey(String rows) {
    Table table = table(rows);
    return SurveyDesign.of(table.withColumn("d", "100")).weights("d");
  }

  static List<String> warnings(Nonprob request, String code) {
    Run run = Run.serial(1);
    new ProblemReader(Problems.request(request)).read(run);
    return run.warnings().stream()
        .filter(w -> w.code().matches(code))
        .map(Warning::message)
        .toList();
  }

  static void refused(Nonprob request, String... words) {
    assertThatThrownBy(() -> Problems.of(request))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  static double[] row(ModelMatrix x, int row) {
    double[] values = new double[x.columns()];
    x.row(row, values);
    return values;
  }
}
