package org.nonprobj.internal.survey;

import java.util.List;

/** A design whose variance of a total is Σ factor·term², with terms that are linear in t. */
interface QuadraticDesign extends Design {
  /** Returns each term's factor, which may be negative. */
  double[] factors();

  /** Returns the terms of t, which may be NaN in a row of weight zero. */
  double[] terms(double[] t);

  @Override
  default double[] variances(List<double[]> t) {
    double[] factors = factors();
    return t.stream().mapToDouble(values -> Products.squares(factors, terms(values))).toArray();
  }

  @Override
  default double[][] covariance(List<double[]> t) {
    return Products.of(factors(), t.stream().map(this::terms).toArray(double[][]::new));
  }
}
