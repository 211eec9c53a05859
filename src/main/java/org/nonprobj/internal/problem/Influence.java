package org.nonprobj.internal.problem;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;

/**
 * The derivatives u and t of a series of estimates in the sample's weights w·a and in the design
 * weights.
 *
 * <p>u is a direct part, which is zero outside the estimate's own domain, plus a small combination
 * of the scores of the fitted models. So it is never written out for each domain.
 */
public final class Influence {
  /** A model's estimating function: a multiplier times a row of its columns. */
  public record Score(View<Patterns> columns, View<double[]> multiplier, int width)
      implements Serializable {}

  /** Adds a term of one estimate's t, which runs over the rows of every survey. */
  @FunctionalInterface
  public interface ReferenceTerm {
    void add(int domain, double[] t);
  }

  private final Series series;
  private final Slice.@Nullable Values direct;
  private final Map<Score, double[][]> loadings = new LinkedHashMap<>();
  private final List<ReferenceTerm> terms = new ArrayList<>();

  /** Starts from each row's direct influence on the estimate of its own domain, if it has one. */
  public Influence(Series series, Slice.@Nullable Values direct) {
    this.series = series;
    this.direct = direct;
  }

  /** Returns the estimates that this is about. */
  public Series series() {
    return series;
  }

  /** Returns the direct part of u. */
  public Slice.@Nullable Values direct() {
    return direct;
  }

  /** Returns each score's coefficients in u, domain by domain. */
  public Map<Score, double[][]> loadings() {
    return loadings;
  }

  /** Adds a score to u, with these coefficients for each domain. */
  public void load(Score score, double[][] coefficients) {
    loadings.put(score, coefficients);
  }

  /** Adds a term to t. */
  public void add(ReferenceTerm term) {
    terms.add(term);
  }

  /** Returns all the terms of t as one, which does not hold on to u. */
  public ReferenceTerm referenceTerms() {
    List<ReferenceTerm> all = terms;
    return (domain, t) -> all.forEach(term -> term.add(domain, t));
  }

  /** Returns t of one domain. */
  public double[] reference(int domain, int rows) {
    double[] t = new double[rows];
    referenceTerms().add(domain, t);
    return t;
  }
}
