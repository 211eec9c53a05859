package org.nonprobj.internal.smooth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Series;

/** Sums Σ w·v·x by domain, of which any number are ordered first and then taken in one pass. */
final class GroupedTotals {
  private record Order(View<Patterns> x, Slice.Values v, int breakdown, int at)
      implements Serializable {}

  private final List<Order> orders = new ArrayList<>();
  private int width;
  private double[] sums = {};

  /** Orders the sums of one value. They can be read, domain by domain, after {@link #take}. */
  IntFunction<double[]> order(Covariates x, Slice.Values v, Series series) {
    int at = width;
    int p = x.columns();
    orders.add(new Order(x.view(), v, series.breakdown(), at));
    width = Math.addExact(width, Math.multiplyExact(series.size(), p));
    return domain -> Arrays.copyOfRange(sums, at + domain * p, at + (domain + 1) * p);
  }

  void take(Sample sample, Run run) {
    List<Order> all = List.copyOf(orders);
    if (!all.isEmpty()) {
      sums =
          sample.sum(
              width,
              (slice, into) -> {
                for (Order order : all) {
                  Grouped.addTotals(
                      slice.matrix(order.x),
                      Vectors.times(slice.weights(), order.v.on(slice)),
                      slice.domains(order.breakdown),
                      into,
                      order.at);
                }
              },
              run);
    }
  }
}
