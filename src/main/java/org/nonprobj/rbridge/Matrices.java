package org.nonprobj.rbridge;

import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Slot;

/** Carries model matrices, which R users bring to some functions and get in a result. */
final class Matrices {
  private Matrices() {}

  /** Reads a dense matrix. A column of ones with the intercept's name is the intercept. */
  static ModelMatrix read(Values given) {
    double[][] columns = given.arrays("matrix");
    MatrixBuilder builder = new MatrixBuilder(columns[0].length);
    for (int j = 0; j < columns.length; j++) {
      if (given.ints("intercept")[j] != 0) {
        builder.intercept();
      } else {
        builder.numeric(given.strings("suffixes").get(j), columns[j]);
      }
    }
    return builder.build();
  }

  /** Writes a matrix term by term, with factors as codes, for R's {@code stacked_matrix}. */
  static void write(ModelMatrix x, Values out, Crossing crossing) {
    out.put("rows", x.rows());
    for (Slot slot : x.slots()) {
      int[] codes = slot.codes();
      out.at("terms")
          .append()
          .put("columns", Columns.forR(slot.columnOfCode()))
          .put("values", slot.values())
          .put("codes", codes == null || crossing.cameFromR(codes) ? codes : Columns.forR(codes));
    }
  }
}
