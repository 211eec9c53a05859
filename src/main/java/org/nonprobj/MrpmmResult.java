package org.nonprobj;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.imputation.Completion;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.SurveyImputation;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.table.Column;

/** The immutable result of {@link Mrpmm}: the completed survey, and the mean of its target. */
public final class MrpmmResult {
  private final SurveyImputation.Imputed imputation;
  private final Table data;
  private final Completion completion;
  private final Request request;
  private final long seed;
  private final Notice[] notices;

  MrpmmResult(Table given, SurveyImputation.Imputed imputed, Request request, Run run) {
    imputation = imputed;
    completion = imputed.completion();
    this.request = request;
    seed = run.seed();
    notices = run.notices().toArray(Notice[]::new);
    int[] donors = completion.donors();
    int[] sources =
        IntStream.range(0, donors.length).map(i -> donors[i] < 0 ? i : donors[i]).toArray();
    Column filled =
        completion.copied()
            ? given.frame().column(target()).rows(sources)
            : new Column.Numeric(completion.values());
    this.data = new Table(given.frame().with(target(), filled));
  }

  /** Returns the name of the imputed column. */
  public String target() {
    return imputation.target().name();
  }

  /**
   * Returns the survey with the target filled in, but for rows of weight zero. The column keeps its
   * type when {@link #copiesDonors()}, and is numeric otherwise.
   */
  public Table data() {
    return data;
  }

  /** Returns each imputed row's nearest donor as a row from 0, and -1 for the other rows. */
  public int[] donors() {
    return completion.donors().clone();
  }

  /** Says whether each imputed value is its donor's own, as with k = 1 and random ties. */
  public boolean copiesDonors() {
    return completion.copied();
  }

  /** Returns each model's coefficient in the score; zero where earlier models determine it. */
  public double[] modelWeights() {
    return completion.modelWeights().clone();
  }

  /** Returns the weighted mean of the completed target. */
  public double mean() {
    return completion.mean();
  }

  /** Returns the standard error of the mean, which counts the imputation. */
  public double se() {
    return completion.se();
  }

  /** Returns the lower end of the confidence interval. */
  public double lowerBound() {
    return completion.lowerBound();
  }

  /** Returns the upper end of the confidence interval. */
  public double upperBound() {
    return completion.upperBound();
  }

  /** Returns the respondents' weighted mean. */
  public double naiveMean() {
    return completion.naiveMean();
  }

  /** Returns the number of rows that had a value and a weight. */
  public int respondents() {
    return imputation.respondents();
  }

  /** Returns the number of rows that were filled in. */
  public int imputed() {
    return (int) Arrays.stream(completion.donors()).filter(donor -> donor >= 0).count();
  }

  /** Returns each replicate's mean, NaN where it failed; empty unless replicates were kept. */
  public double[] bootSample() {
    return completion.replicates().clone();
  }

  /** Returns the outcome options that were used. */
  public ControlOut controlOutcome() {
    return request.get(Settings.OUTCOME);
  }

  /** Returns the inference options that were used. */
  public ControlInf controlInference() {
    return request.get(Settings.INFERENCE);
  }

  /** Returns the seed that reproduces this result. */
  public long seed() {
    return seed;
  }

  /** Returns what to know before publishing. */
  public List<Warning> warnings() {
    return Arrays.stream(notices).map(Notice::warning).toList();
  }

  @Override
  public String toString() {
    return "MrpmmResult[%s: mean %s, SE %s, %s imputed from %s respondents]"
        .formatted(target(), Words.number(mean()), Words.number(se()), imputed(), respondents());
  }
}
