package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The rows of a survey whose weight is not zero. Only they are checked.
 *
 * @param weights of every row of the survey
 */
public record WeightedRows(Frame frame, int[] rows, double[] weights) {
  /** Picks the rows. */
  public static WeightedRows of(Frame survey, double[] weights) {
    int[] rows = Vectors.support(weights);
    if (rows.length == 0) {
      throw badInput("There is no row with a weight other than zero in %s.", survey.description());
    }
    return new WeightedRows(survey.selectRows(rows), rows, weights);
  }

  /** Says whether the survey has a column with a value in some row. */
  public boolean answers(String name) {
    return frame.has(name)
        && (frame.stored(name) instanceof Column.Unclear || !frame.stored(name).isBlank());
  }

  /** Returns one value for each row of the whole survey, {@code filler} where its weight is 0. */
  int[] spread(int[] values, int filler) {
    int[] all = new int[weights.length];
    Arrays.fill(all, filler);
    for (int k = 0; k < rows.length; k++) {
      all[rows[k]] = values[k];
    }
    return all;
  }

  /** Returns a matrix of the whole survey, in which rows of weight zero copy the first row. */
  ModelMatrix spread(ModelMatrix matrix) {
    return rows.length == weights.length
        ? matrix
        : matrix.selectRows(spread(IntStream.range(0, rows.length).toArray(), 0));
  }
}
