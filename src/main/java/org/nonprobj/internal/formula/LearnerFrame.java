package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * What a learner sees: the rows of the sample and then those of the survey, with the same types and
 * levels. It has the columns that Java's expressions read, and the variables that R evaluates. A
 * missing number takes the survey's mean, as in every model.
 */
public final class LearnerFrame {
  private LearnerFrame() {}

  /** Returns the frame of an outcome formula, for samples with one survey. */
  public static Frame of(Formula formula, Samples samples) {
    List<Expr> variables = formula.variables(samples.sample());
    ColumnTypes.Aligned frames = ColumnTypes.learn(samples, variables, List.of(variables));
    WeightedRows survey = samples.surveys().get(0);
    double[] d = Vectors.gather(survey.weights(), survey.rows());
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Expr variable : variables) {
      Stream<Expr> read = samples.columns(List.of(variable)).stream().map(Expr.Name::new);
      for (Expr part : variable instanceof Expr.Foreign ? List.of(variable) : read.toList()) {
        Column own = frames.learner().column(part);
        Column given = frames.onSurvey(0).column(part);
        Column other = Objects.requireNonNullElse(CommonTypes.like(own, given), given);
        columns.put(part.label(), filled(Column.stack(own, other), d));
      }
    }
    return Frame.of(samples.sample().rows() + d.length, columns);
  }

  private static Column filled(Column column, double[] d) {
    if (column instanceof Column.Numeric numbers) {
      return new Column.Numeric(filled(numbers.values(), d));
    }
    return column instanceof Column.Matrix matrix ? matrix.map(v -> filled(v, d)) : column;
  }

  private static double[] filled(double[] values, double[] d) {
    double[] surveyed = Arrays.copyOfRange(values, values.length - d.length, values.length);
    double mean =
        Vectors.dot(d, Vectors.whereKnown(surveyed, surveyed))
            / Vectors.sum(Vectors.whereKnown(d, surveyed));
    return Arrays.stream(values).map(value -> Double.isNaN(value) ? mean : value).toArray();
  }
}
