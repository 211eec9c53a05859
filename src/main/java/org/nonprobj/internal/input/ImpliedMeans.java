package org.nonprobj.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.Missing;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Finds the population mean of a column that is a straight line in columns whose means are known,
 * as a factor's level is in its contrasts.
 */
final class ImpliedMeans {
  private ImpliedMeans() {}

  /** Adds the means of the wanted columns that a model's and their own known ones determine. */
  static void add(ModelMatrix wanted, ModelMatrix model, Map<String, Double> means, Run run) {
    ModelMatrix both =
        new MatrixBuilder(model.rows()).intercept().build().union(model).union(wanted);
    ModelMatrix known =
        both.selectColumns(both.names().stream().filter(means::containsKey).toList());
    List<String> unknown =
        wanted.names().stream().filter(name -> !means.containsKey(name)).toList();
    if (unknown.isEmpty()) {
      return;
    }
    double[] gaps =
        Passes.times(
            Missing.indicators(both, both.names()), Vectors.filled(both.columns(), 1), run);
    double[] complete = Arrays.stream(gaps).map(count -> count == 0 ? 1 : 0).toArray();
    ModelMatrix x = Missing.zeroed(known);
    Cholesky gram = Cholesky.of(Passes.gram(x, complete, run));
    double[] given = known.names().stream().mapToDouble(means::get).toArray();
    for (String name : unknown) {
      double[] y =
          Vectors.times(Missing.zeroed(wanted.selectColumns(List.of(name))).column(0), complete);
      double[] products = Passes.transposeTimes(x, y, run);
      double[] slopes = gram.solve(products);
      if (Vectors.dot(slopes, products) >= (1 - 1e-10) * Vectors.dot(y, y)) {
        means.put(name, Vectors.dot(slopes, given));
      }
    }
  }
}
