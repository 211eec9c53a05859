package org.nonprobj.internal.input;

import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.Progress;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;

/** All that is behind a result: what was asked, what the engine found, and what to know of it. */
public record Fitted(
    Request request,
    long seed,
    ProblemReader.Reading reading,
    Solution solution,
    List<Notice> notices) {
  /** Takes the seed and the warnings from the run. */
  public static Fitted of(
      Request request, ProblemReader.Reading reading, Solution solution, Run run) {
    return new Fitted(request, run.seed(), reading, solution, run.notices());
  }

  /** Returns the same with other warnings. */
  public Fitted withNotices(List<Notice> others) {
    return new Fitted(request, seed, reading, solution, others);
  }

  /** Returns what kind of fit it was. */
  public Plan plan() {
    return solution.problem().plan();
  }

  /** Returns a silent run on the fit's threads, for work on its results. */
  public Run run() {
    return new Run(plan().inference().cores(), seed, Progress.NONE);
  }

  /** Returns the table of results. */
  public Results results() {
    return solution.results();
  }

  /** Returns a copy of values over the sample's rows. Where those are elsewhere, there are none. */
  public double[] ofSample(double[] values) {
    return plan().has(Choice.DISTRIBUTED) ? new double[0] : values.clone();
  }

  /** Returns the design weights as they were given, which the caller must not change. */
  public double[] referenceWeights() {
    return reading.problem().reference().weights();
  }

  /** Returns a copy of values over the reference's rows, with NaN for a row of weight zero. */
  public double[] ofReference(double[] values) {
    double[] weights = referenceWeights();
    return IntStream.range(0, values.length)
        .mapToDouble(i -> weights[i] == 0 ? Double.NaN : values[i])
        .toArray();
  }

  /** Returns the number of survey rows with a weight; 0 with known totals. */
  public int surveyRows() {
    return plan().has(Choice.SURVEY) ? Vectors.support(referenceWeights()).length : 0;
  }

  /**
   * Returns the positions, from 0, of the data's rows that were used; none if they are elsewhere.
   */
  public int[] rowsUsed() {
    if (plan().has(Choice.DISTRIBUTED)) {
      return new int[0];
    }
    Block rows = solution.problem().sample().rows();
    return IntStream.range(0, rows.size()).map(i -> rows.rowNumber(i) - 1).toArray();
  }

  /** Places values of the rows used on the data's rows. Others get NaN, and repeats add up. */
  public double[] onDataRows(double[] values) {
    int[] rows = rowsUsed();
    double[] all =
        Vectors.filled(rows.length == 0 ? 0 : request.get(Request.DATA).rows(), Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      all[rows[i]] = values[i] + (Double.isNaN(all[rows[i]]) ? 0 : all[rows[i]]);
    }
    return all;
  }

  /** Returns a variable's label in the data, or else its name. */
  public String title(String variable) {
    String title = request.get(Request.DATA).notes(variable).title();
    return title.isBlank() ? variable : title;
  }
}
