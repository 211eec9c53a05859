package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.ChunkTyping;
import org.nonprobj.internal.csv.ReadOptions;

/**
 * A fit whose non-probability sample is a Spark dataset. The references stay on the driver.
 *
 * <pre>{@code
 * SparkFit fit = SparkFit.of(panel, SparkFit.request().selection("~ size").target("~ y").svydesign(survey));
 * fit.result().estimate("y");
 * fit.weighted("weight").write().parquet("weighted");
 * }</pre>
 */
public final class SparkFit {
  private final Dataset<Row> data;
  private final NonprobResult result;
  private final long rows;
  private final @Nullable WeightColumn weights;

  SparkFit(Dataset<Row> data, Nonprob request, ChunkTyping typing) {
    SparkSolver.Solved solved =
        Failures.calling(() -> SparkSolver.solve(data, typing, Internals.request(request)));
    this.data = data;
    result = Internals.result(solved.fitted());
    rows = solved.fitted().reading().dropped().kept();
    weights = solved.weights();
  }

  /** Starts a request that has no sample of its own. */
  public static Nonprob request() {
    return Nonprob.data(Table.builder().build());
  }

  /**
   * Fits a request on a dataset, which takes the place of any table that the request started from.
   * The dataset must give the same rows each time that it is read. What the fit caches is released
   * before it returns or throws.
   *
   * @throws BadInputException when the data or the options are wrong, or an option needs the rows
   *     in one memory
   * @throws org.nonprobj.EstimationException when a model has no solution or does not converge, or
   *     Spark fails
   * @throws java.util.concurrent.CancellationException when this thread is interrupted
   */
  public static SparkFit of(Dataset<Row> data, Nonprob request) {
    return new SparkFit(data, request, ChunkTyping.ofTable("the sample", ReadOptions.DEFAULTS));
  }

  /** Returns the result. Its arrays over the sample's rows are empty. */
  public NonprobResult result() {
    return result;
  }

  /** Returns the number of rows used, which {@link NonprobResult#nonprobSize} caps at an int. */
  public long rows() {
    return rows;
  }

  /**
   * Returns the dataset with one more column: the final weight, and null in the rows that the fit
   * left out. Nothing is computed until the column is used.
   *
   * @throws BadInputException for mass imputation, or a name that the dataset has in any case
   */
  public Dataset<Row> weighted(String column) {
    if (weights == null) {
      throw badInput("Mass imputation has no weights. Add `selection`.");
    }
    if (Arrays.stream(data.columns()).anyMatch(column::equalsIgnoreCase)) {
      throw badInput("The sample already has a column '%s'. Choose another name.", column);
    }
    return weights.addTo(data, column);
  }
}
