package org.nonprobj.rbridge;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;

/** Builds a model matrix from the blocks that R's {@code model_blocks} makes. */
final class Matrices {
  private Matrices() {}

  static ModelMatrix read(Values matrix) {
    int rows = matrix.ints("rows")[0];
    MatrixBuilder builder = new MatrixBuilder(rows);
    for (Values block : matrix.list("blocks")) {
      List<String> columns = List.of(block.strings("names"));
      switch (block.text("kind")) {
        case "intercept" -> builder.intercept();
        case "numeric" -> builder.numeric(columns.get(0), block.doubles("values"));
        case "coded" ->
            builder.coded(
                block.text("label"),
                List.of(block.strings("levels")),
                codes(block.ints("codes")),
                Bridge.fromZero(block.ints("column")),
                columns,
                block.doublesOrNull("values"));
        case "dense" -> {
          double[] values = block.doubles("values");
          block.remove("values");
          double[][] split = new double[columns.size()][];
          Arrays.setAll(split, j -> Arrays.copyOfRange(values, j * rows, (j + 1) * rows));
          builder.term(block.text("label"), columns, split);
        }
        default -> throw new IllegalArgumentException(block.text("kind"));
      }
    }
    return builder.build();
  }

  /** Counts from 0, in place. R's NA, the least integer, becomes -1. */
  private static int[] codes(int[] codes) {
    Arrays.setAll(codes, i -> Math.max(codes[i], 0) - 1);
    return codes;
  }
}
