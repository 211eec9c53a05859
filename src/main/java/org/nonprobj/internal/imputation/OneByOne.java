package org.nonprobj.internal.imputation;

import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;

/** An estimator that takes its estimates one at a time. */
interface OneByOne extends Estimator {
  Problem problem();

  double mean(int target, Scope scope);

  Linearised linearise(int target, Scope scope, Run run);

  @Override
  default List<double[]> estimates(List<Series> series, Run run) {
    return series.stream()
        .map(
            each ->
                IntStream.range(0, each.size())
                    .mapToDouble(g -> mean(each.target(), problem().scope(each, g)))
                    .toArray())
        .toList();
  }

  @Override
  default List<Variances> variances(List<Batch> batches, Run run) {
    return batches.stream()
        .map(
            batch -> {
              List<Linearised> parts =
                  IntStream.range(0, batch.size())
                      .mapToObj(
                          q -> {
                            Series series = batch.series().get(batch.position(q));
                            Scope scope =
                                problem().scope(series, q - batch.start(batch.position(q)));
                            return Double.isNaN(mean(series.target(), scope))
                                ? new Linearised(
                                    Double.NaN, new double[problem().reference().surveyRows()], 0)
                                : linearise(
                                    series.target(),
                                    scope,
                                    series.form() == Series.Form.TOTAL ? run.aside() : run);
                          })
                      .toList();
              return Variances.of(
                  batch,
                  problem().reference().covariance(batch, q -> parts.get(q).influence(), run),
                  batch.matrix((a, b) -> a == b ? parts.get(a).sampleVariance() : Double.NaN));
            })
        .toList();
  }
}
