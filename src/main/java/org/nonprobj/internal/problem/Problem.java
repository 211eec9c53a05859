package org.nonprobj.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;

/**
 * The numeric problem at which R, Java, the command line and Spark meet. Arrays are shared, never
 * written.
 *
 * <p>The arrays over the non-probability sample, here and in the targets, models and breakdowns,
 * hold all its rows when it is in memory, and else none. So whatever is a sum goes through {@link
 * #sample}.
 *
 * @param groups null unless each is weighted by itself
 */
public record Problem(
    List<Target> targets,
    Models fitted,
    Reference reference,
    List<Domains> breakdowns,
    Plan plan,
    Sample sample,
    @Nullable Groups groups,
    Lazy<Tally> counted) {

  /**
   * Returns the problem of a sample in memory.
   *
   * @param rowNumbers each row's position from 0 in the user's data; null if none went
   */
  public static Problem inMemory(
      List<Target> targets,
      double[] caseWeights,
      int @Nullable [] rowNumbers,
      Models models,
      Reference reference,
      List<Domains> breakdowns,
      Plan plan) {
    Block rows =
        new Block(
            caseWeights,
            rowNumbers,
            targets.stream().map(Target::values).toList(),
            models.all().stream().map(Model::sample).toList(),
            breakdowns.stream().map(Domains::sampleCodes).toList(),
            false);
    return new Problem(
        targets, models, reference, breakdowns, plan, Sample.of(rows), null, new Lazy<>());
  }

  /** Returns the problem of other rows, whose blocks are coded as this problem's own are. */
  public Problem on(Sample rows) {
    return withTargets(targets, rows);
  }

  /** Returns the problem of a sample in memory whose rows have these base weights, or none. */
  public Problem withBase(double @Nullable [] base) {
    return base == null ? this : on(Sample.of(sample.rows().withBase(base)));
  }

  /** Returns the problem of other targets, which {@code rows} holds. */
  public Problem withTargets(List<Target> others, Sample rows) {
    return new Problem(others, fitted, reference, breakdowns, plan, rows, groups, new Lazy<>());
  }

  /** Returns the problem of other targets, for a sample in memory. */
  public Problem withTargets(List<Target> others) {
    return withTargets(
        others, Sample.of(sample.rows().withTargets(others.stream().map(Target::values).toList())));
  }

  /** Returns the problem with other models, which {@code rows} holds. */
  public Problem withModels(Models others, Sample rows) {
    return new Problem(targets, others, reference, breakdowns, plan, rows, groups, counted);
  }

  /** Returns the problem with another reference of the same rows. */
  public Problem withReference(Reference other) {
    return new Problem(targets, fitted, other, breakdowns, plan, sample, groups, counted);
  }

  /** Returns the problem whose rows are weighted group by group. */
  public Problem withGroups(Groups within) {
    return new Problem(targets, fitted, reference, breakdowns, plan, sample, within, counted);
  }

  /** Returns the problem in which each breakdown has only the domains at these positions. */
  public Problem withDomains(int[][] kept, Run run) {
    List<Domains> fewer =
        IntStream.range(0, kept.length).mapToObj(b -> breakdowns.get(b).only(kept[b])).toList();
    Kernel<Block> recode =
        (block, own) ->
            block.withDomains(
                IntStream.range(0, kept.length)
                    .mapToObj(b -> Domains.among(kept[b], block.domains().get(b)))
                    .toList());
    return new Problem(
        targets, fitted, reference, fewer, plan, sample.map(recode, run), groups, counted);
  }

  /** Returns the model of the weights; null for mass imputation. */
  public @Nullable Model selection() {
    return fitted.selection();
  }

  /** Returns the outcome models. */
  public List<Model> outcomes() {
    return fitted.outcomes();
  }

  /** Returns the gaps that the engine has filled, if any. */
  public @Nullable Gaps gaps() {
    return fitted.gaps();
  }

  /** Returns the case weights of a sample in memory, and else none. */
  public double[] caseWeights() {
    return sample.inMemory() ? sample.rows().cases() : new double[0];
  }

  /** Returns the rows of a non-probability sample that is in memory. */
  public int rows() {
    return caseWeights().length;
  }

  /** Returns what the sample's weights and targets are like. */
  public Tally tally(Run run) {
    return counted.get(() -> Tally.of(sample, run));
  }

  /** Returns the weights of the full samples, when they are in memory. */
  public Weights weights() {
    return new Weights(
        sample.inMemory() ? sample.rows().weights() : new double[0], null, reference.weights());
  }

  /** Returns the sample under a replicate's weights. */
  public Sample sample(Weights replicate) {
    return sample.inMemory() ? sample.reweighted(replicate.sample()) : sample;
  }

  /** Says whether overall means divide by a known N. That of a question with a base never does. */
  public boolean dividesBySize() {
    return reference.sizeKnown() && !plan.has(Choice.RAKING);
  }

  /** Returns a target's overall mean. */
  public Series mean(int target) {
    boolean known = dividesBySize() && targets.get(target).base() == null;
    return new Series(target, -1, 1, known ? Series.Divisor.KNOWN_SIZE : Series.Divisor.HAJEK);
  }

  /** Returns a target's means, overall and then by each breakdown, or its totals. */
  public List<Series> series(int target, boolean totals) {
    Series.Divisor divisor = totals ? Series.Divisor.TOTAL : Series.Divisor.HAJEK;
    List<Series> series = new ArrayList<>();
    series.add(totals ? new Series(target, -1, 1, divisor) : mean(target));
    for (int b = 0; b < breakdowns.size(); b++) {
      series.add(new Series(target, b, breakdowns.get(b).labels().size(), divisor));
    }
    return series;
  }

  /** Returns each reference row's domain in a series, -1 outside its base, or null for all. */
  public int @Nullable [] referenceCodes(Series series) {
    int[] codes = series.overall() ? null : breakdowns.get(series.breakdown()).referenceCodes();
    Target.Base base = targets.get(series.target()).base();
    int[] asked = base == null ? null : base.inReference();
    if (asked == null) {
      return codes;
    }
    return codes == null
        ? asked
        : IntStream.range(0, codes.length).map(i -> asked[i] < 0 ? -1 : codes[i]).toArray();
  }

  /** Returns what a series' sums are divided by, or NaN for the sum of their own weights. */
  public double divisor(Series series) {
    return switch (series.divisor()) {
      case HAJEK -> Double.NaN;
      case KNOWN_SIZE -> reference.popSize();
      case TOTAL -> 1;
    };
  }

  /** Returns the selection model, if there is one, and then the outcome models. */
  public List<Model> models() {
    return fitted.all();
  }

  /** Returns the columns of all the models as one. */
  public Model union() {
    return models().stream().reduce(Model::union).orElseThrow();
  }

  /** Returns the columns that some of the problem's models have between them, in any block. */
  public Kernel<ModelMatrix> columns(List<Model> models) {
    int[] positions = models.stream().mapToInt(models()::indexOf).toArray();
    return (block, run) ->
        Arrays.stream(positions)
            .mapToObj(block.matrices()::get)
            .reduce(ModelMatrix::union)
            .orElseThrow();
  }

  /** Prepares the union of some of the problem's models for fitting. */
  public Covariates covariates(List<Model> models, Run run) {
    Model union = models.stream().reduce(Model::union).orElseThrow();
    return Covariates.of(sample, columns(models), union.sample(), union.reference(), run);
  }

  /** Prepares one of the problem's models for fitting. */
  public Covariates covariates(Model model, Run run) {
    return covariates(List.of(model), run);
  }
}
