package org.nonprobj.internal.problem;

import java.util.List;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;

/**
 * The gaps that were filled in the models' columns, each by the reference's mean of its column.
 *
 * @param means of every column of every model
 * @param indicators where each block keeps, among its matrices, a column that is 1 in the gaps of
 *     each column that has any
 * @param inReference the same columns for the reference
 * @param sampled whether the means come from a survey, and so have a variance
 */
public record Gaps(ColumnMeans means, int indicators, ModelMatrix inReference, boolean sampled) {
  /** Returns those of the columns that have gaps. */
  public List<String> among(List<String> columns) {
    return columns.stream().filter(inReference.names()::contains).toList();
  }

  /** Returns those of the columns whose gaps hold an estimate. */
  List<String> varying(List<String> columns) {
    return sampled ? among(columns) : List.of();
  }

  /** Returns the covariates followed by the indicators of these columns' gaps. */
  Covariates append(Covariates x, List<String> columns) {
    return x.append(inSample(columns), inReference.selectColumns(columns));
  }

  private Kernel<ModelMatrix> inSample(List<String> columns) {
    int position = indicators;
    return (block, run) -> block.matrices().get(position).selectColumns(columns);
  }

  /** Returns the share of the sample, under some weights, that lacks each of the columns. */
  public double[] shares(List<String> columns, Sample sample, Kernel<double[]> weights, Run run) {
    List<String> gappy = among(columns);
    double[] shares = sample.means(inSample(gappy), weights, run);
    return columns.stream()
        .mapToInt(gappy::indexOf)
        .mapToDouble(j -> j < 0 ? 0 : shares[j])
        .toArray();
  }
}
