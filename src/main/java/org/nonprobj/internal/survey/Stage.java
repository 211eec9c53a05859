package org.nonprobj.internal.survey;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One stage of sampling, row by row, as an R design holds it. Codes are any integers. Strata count
 * within the previous stage's cluster and clusters within their stratum, so codes may repeat.
 *
 * @param strata each row's stratum; null for one stratum
 * @param stratumName a row's stratum as the user knows it, for messages
 * @param clusters each row's cluster; null when each row is its own
 * @param sampleSizes the clusters drawn in each row's stratum, which in a subset may exceed those
 *     present; null to count them
 * @param populationSizes the clusters in the population of each row's stratum, infinite for
 *     sampling with replacement; null when unknown
 */
public record Stage(
    int @Nullable [] strata,
    IntFunction<String> stratumName,
    int @Nullable [] clusters,
    int @Nullable [] sampleSizes,
    double @Nullable [] populationSizes) {

  /** Returns this stage with these population sizes. */
  public Stage withPopulationSizes(double[] sizes) {
    return new Stage(strata, stratumName, clusters, sampleSizes, sizes);
  }
}
