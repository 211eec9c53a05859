package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;

/** Reads a user's matrix, given as an array of rows. */
public final class DenseRows {
  private DenseRows() {}

  /** Names the columns: the intercept if the first is all ones, then x1, x2 and so on. */
  public static List<String> names(double[][] rows, String option) {
    if (rows.length == 0 || rows[0].length == 0) {
      throw badInput("`%s` is empty. Give it rows and columns.", option);
    }
    int first = Arrays.stream(rows).allMatch(row -> row.length > 0 && row[0] == 1) ? 0 : 1;
    return IntStream.range(first, first + rows[0].length)
        .mapToObj(j -> j == 0 ? ModelMatrix.INTERCEPT : "x" + j)
        .toList();
  }

  /** Returns one column, and checks the length of each row. */
  public static double[] column(double[][] rows, int column, List<String> names, String option) {
    boolean intercept = names.get(column).equals(ModelMatrix.INTERCEPT);
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != names.size() || (intercept && rows[i][column] != 1)) {
        throw badInput(
            "Row %s of `%s` must have the %s columns %s, as `X_nons` has.",
            i + 1, option, names.size(), names);
      }
      values[i] = rows[i][column];
    }
    return values;
  }

  /** Returns the matrix. */
  public static ModelMatrix matrix(double[][] rows, List<String> names, String option) {
    MatrixBuilder matrix = new MatrixBuilder(rows.length);
    for (int j = 0; j < names.size(); j++) {
      matrix.numeric(names.get(j), column(rows, j, names, option));
    }
    return matrix.build();
  }
}
