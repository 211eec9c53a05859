package org.nonprobj.internal.survey;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.LonelyPsu;
import org.nonprobj.RepType;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** A stratified sample of clusters, in one stage or several. */
public final class StagedDesign implements QuadraticDesign {
  private static final double LARGE_FRACTION = 0.1;

  private final double[] weights;
  private final List<Tier> tiers;
  private final LonelyPsu lonelyPsu;
  private final List<LonelyUnits> lonely;
  private final Lazy<double[]> factors = new Lazy<>();
  private final Lazy<Integer> freedom = new Lazy<>();

  private StagedDesign(
      double[] weights, List<Tier> tiers, LonelyPsu lonelyPsu, IntPredicate subset) {
    this.weights = weights;
    this.tiers = tiers;
    this.lonelyPsu = lonelyPsu;
    lonely =
        tiers.stream()
            .map(tier -> LonelyUnits.of(tier, lonelyPsu, weights.length, subset))
            .toList();
  }

  /**
   * Returns the design. As in {@code survey}, stages after the first count only where the first has
   * population sizes. The arrays are kept: never write them again.
   */
  public static StagedDesign of(double[] weights, List<Stage> stages, LonelyPsu lonelyPsu) {
    List<Stage> used = stages.get(0).populationSizes() == null ? stages.subList(0, 1) : stages;
    return new StagedDesign(weights, tiers(used, weights.length), lonelyPsu, row -> true);
  }

  /** Returns the design of rows drawn with replacement, without strata. */
  public static StagedDesign simple(double[] weights) {
    return of(weights, List.of(new Stage(null, row -> "1", null, null, null)), LonelyPsu.FAIL);
  }

  private static List<Tier> tiers(List<Stage> stages, int rows) {
    List<Tier> tiers = new ArrayList<>();
    for (Stage stage : stages) {
      tiers.add(new Tier(stage, rows, tiers.isEmpty() ? null : tiers.get(tiers.size() - 1)));
    }
    return List.copyOf(tiers);
  }

  /** Returns the design of a subpopulation. The other rows stay, with weight zero. */
  public StagedDesign subset(IntPredicate rows) {
    double[] kept = Vectors.of(weights.length, i -> rows.test(i) ? weights[i] : 0);
    return new StagedDesign(kept, tiers, lonelyPsu, rows);
  }

  @Override
  public double[] weights() {
    return weights;
  }

  @Override
  public double[] factors() {
    return factors.get(this::findFactors);
  }

  private double[] findFactors() {
    List<double[]> byStage = new ArrayList<>();
    // For each unit of the stage above, the product of the sampling fractions that led to it.
    double[] reach = {1};
    for (int stage = 0; stage < tiers.size(); stage++) {
      Tier tier = tiers.get(stage);
      byStage.add(
          new StageTerms(tier, lonely.get(stage)).factors(Vectors.times(reach, inflation(stage))));
      double[] below = new double[stage + 1 < tiers.size() ? tier.units() : 0];
      for (int h = 0; h < tier.strata(); h++) {
        for (int u = tier.firstUnit(h); u < Math.min(below.length, tier.firstUnit(h + 1)); u++) {
          below[u] = reach[tier.parent(h)] * (1 - tier.corrections()[u]);
        }
      }
      reach = below;
    }
    return joined(byStage);
  }

  @Override
  public double[] terms(double[] t) {
    return joined(
        lonely.stream()
            .map(units -> new StageTerms(units.tier(), units).terms(weights, t))
            .toList());
  }

  @Override
  public Optional<DMatrixRMaj> covarianceOfColumns(Patterns x, double[] b, Run run) {
    Tier tier = tiers.get(0);
    boolean rowsAreUnits = tiers.size() == 1 && tier.units() == weights.length;
    if (!rowsAreUnits
        || (long) tier.strata() * x.matrix().columns() > weights.length
        || IntStream.range(0, tier.strata()).anyMatch(h -> tier.drawn(h) == 1)) {
      return Optional.empty();
    }
    StageTerms stage = new StageTerms(tier, lonely.get(0));
    return Optional.of(stage.covariance(factors(), x, Vectors.weighted(weights, b), run));
  }

  private static double[] joined(List<double[]> parts) {
    return parts.size() == 1 ? parts.get(0) : Vectors.concat(parts);
  }

  @Override
  public double degreesOfFreedom() {
    return freedom.get(this::unitsLessStrata);
  }

  private int unitsLessStrata() {
    Tier first = tiers.get(0);
    int[] unitOfRow = first.unitOfRow();
    boolean[] weighted = new boolean[first.units()];
    for (int i = 0; i < weights.length; i++) {
      weighted[unitOfRow[i]] |= weights[i] != 0;
    }
    int count = 0;
    for (int h = 0; h < first.strata(); h++) {
      int units = 0;
      for (int u = first.firstUnit(h), end = first.firstUnit(h + 1); u < end; u++) {
        units += weighted[u] ? 1 : 0;
      }
      count += Math.max(0, units - 1);
    }
    return count;
  }

  @Override
  public boolean finite() {
    Tier first = tiers.get(0);
    return IntStream.range(0, first.strata()).anyMatch(h -> Double.isFinite(first.population(h)));
  }

  /**
   * Applies the lonely PSU rule to a stage: fails, or returns for each unit of the stage above the
   * factor by which its other strata stand in for the lonely ones.
   */
  private double[] inflation(int stage) {
    Tier tier = tiers.get(stage);
    int parents = tier.parents();
    double[] all = new double[parents];
    double[] usable = new double[parents];
    for (int h = 0; h < tier.strata(); h++) {
      if (lonely.get(stage).inside()[h]) {
        if (tier.lonely(h) && lonelyPsu == LonelyPsu.FAIL) {
          throw onlyOne(stage, h);
        }
        all[tier.parent(h)]++;
        usable[tier.parent(h)] += tier.lonely(h) && lonelyPsu == LonelyPsu.AVERAGE ? 0 : 1;
      }
    }
    if (stage == 0 && all[0] > 0 && usable[0] == 0) {
      throw badInput(
          "Every stratum of the survey has only one PSU, so there is no variance to average. Merge"
              + " strata, or check that the strata are not the clusters.");
    }
    Arrays.setAll(all, p -> usable[p] == 0 ? 1 : all[p] / usable[p]);
    return all;
  }

  private BadInputException onlyOne(int stage, int stratum) {
    return badInput(
        "Stratum '%s' of the survey has only one PSU at stage %s (row %s), so its variance cannot"
            + " be estimated. Merge it with a similar stratum, or set `lonely_psu` (in R the option"
            + " survey.lonely.psu) to adjust, average or certainty.",
        tiers.get(stage).name(stratum), stage + 1, tiers.get(stage).firstRow(stratum) + 1);
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    double inflation = inflation(0)[0];
    RepType type = control.repType();
    checkStrata(type);
    warnOfDroppedCorrections(type, run);

    Bootstraps bootstraps = new Bootstraps(weights, lonely, inflation, control.numBoot(), run);
    return switch (type) {
      case SUBBOOTSTRAP -> bootstraps.raoWu();
      case BOOTSTRAP -> bootstraps.cantyDavison();
      case MRBBOOTSTRAP -> {
        IntStream.range(1, tiers.size()).forEach(this::inflation);
        yield bootstraps.preston();
      }
      case AUTO, JK1, JKN -> Jackknife.of(weights, lonely.get(0));
      case BRR, FAY ->
          HalfSamples.of(
              weights, lonely.get(0), type == RepType.FAY ? control.fayRho() : 0, inflation);
    };
  }

  private void checkStrata(RepType type) {
    boolean stratified = tiers.get(0).strata() > 1;
    if (type == RepType.JK1 && stratified) {
      throw badInput(
          "`rep_type = \"JK1\"` cannot serve a stratified survey. Use `rep_type = \"JKn\"` or"
              + " `rep_type = \"subbootstrap\"`.");
    }
    if (!stratified && (type == RepType.JKN || type == RepType.BRR || type == RepType.FAY)) {
      throw badInput(
          "`rep_type = \"%s\"` needs a survey with strata. Declare them, or use `rep_type ="
              + " \"JK1\"` or `rep_type = \"subbootstrap\"`.",
          type);
    }
  }

  private void warnOfDroppedCorrections(RepType type, Run run) {
    Tier first = tiers.get(0);
    boolean large =
        IntStream.range(0, first.strata())
            .anyMatch(h -> first.drawn(h) > 1 && first.fraction(h) >= LARGE_FRACTION);
    boolean ignoresFpc = type == RepType.SUBBOOTSTRAP || type == RepType.BRR || type == RepType.FAY;
    if (large && type != RepType.MRBBOOTSTRAP && (ignoresFpc || tiers.size() > 1)) {
      run.warn(
          "replicates_ignore_fpc",
          "`rep_type = \"%s\"` ignores the survey's %s the variance. `rep_type = \"mrbbootstrap\"`"
              + " uses the whole design.",
          type,
          ignoresFpc
              ? "finite population correction, so it overstates"
              : "stages after the first, so it understates");
    }
  }

  /** Returns, for each stage and row, the number of clusters in the row's stratum. */
  public static int[][] sampleSizes(List<Stage> stages, int rows) {
    return tiers(stages, rows).stream()
        .map(tier -> IntStream.range(0, rows).map(i -> tier.drawn(tier.stratum(i))).toArray())
        .toArray(int[][]::new);
  }

  /** Returns a row whose population size differs from its stratum's first, or -1. */
  public static int firstRowOfAnotherSize(List<Stage> stages, int rows) {
    for (Tier tier : tiers(stages, rows)) {

      for (int i = 0; i < rows; i++) {
        if (tier.populationAt(i) != tier.population(tier.stratum(i))) {
          return i;
        }
      }
    }
    return -1;
  }
}
