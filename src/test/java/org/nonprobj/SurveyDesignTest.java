package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.Replicates;
import org.nonprobj.internal.survey.ScaledDesign;

/** What a design refuses and warns of. Its variances are tested against R's survey package. */
class SurveyDesignTest {
  private static final SurveyDesign PLAIN =
      SurveyDesign.of(
          Table.builder()
              .numeric("w", 2, 2, 3, 3, 3, 4)
              .numeric("gap", 2, Double.NaN, 3, 3, 3, 4)
              .numeric("huge", 2, 2, Double.POSITIVE_INFINITY, 3, 3, 4)
              .numeric("small", 0.5, 0.5, 0.5, 0.5, 0.5, 0)
              .numeric("sizes", 5, 5, 5, 9, 9, 9)
              .numeric("psu", 1, 2, 3, 1, 2, 3)
              .numeric("row", 1, 2, 3, 4, 5, 6)
              .text("h", "a", "a", "a", "b", "b", "b")
              .text("alone", "a", "a", "a", "a", "a", "z")
              .text("holes", "a", "a", null, "b", "b", "b")
              .build());
  private static final SurveyDesign WEIGHTED = PLAIN.weights("w");
  private static final double[] T = {1, 5, 2, 7, 3, 4};

  private static void refused(SurveyDesign design, String... words) {
    assertThatThrownBy(() -> design.design(Run.serial(1)).variance(T))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  private static void refused(SurveyDesign design, RepType type, String words) {
    assertThatThrownBy(() -> replicates(design, type, Run.serial(1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  private static Replicates replicates(SurveyDesign design, RepType type, Run run) {
    return design.design(run).replicates(ControlInf.defaults().withRepType(type), run);
  }

  private static List<String> warnings(SurveyDesign design) {
    Run run = Run.serial(1);
    replicates(design, RepType.SUBBOOTSTRAP, run);
    return run.warnings().stream().map(Warning::code).toList();
  }

  @Test
  void aCensusHasItsCountsAndNoVariance() {
    SurveyDesign cells = SurveyDesign.census(PLAIN.table(), "small");
    Design design = Surveys.design(cells.subset("psu > 1"));
    assertThat(design.weights()).containsExactly(0, 0.5, 0.5, 0, 0.5, 0);
    assertThat(design.covariance(List.of(T, T))).isDeepEqualTo(new double[2][2]);
    assertThat(design.census() && design.finite()).isTrue();
    assertThat(design.degreesOfFreedom()).isInfinite();
    assertThat(replicates(cells, RepType.JKN, Run.serial(1)).count()).isZero();
    SurveyDesign register = SurveyDesign.census(PLAIN.table());
    assertThat(Surveys.design(register).weights()).containsOnly(1);
    assertThat(warnings(register)).isEmpty();
  }

  @Test
  void aCensusRefusesBadCountsAndDesignOptions() {
    refused(SurveyDesign.census(PLAIN.table(), "gap"), "row 2", "census", "'gap'", "missing");
    Table cells = Table.builder().numeric("n", 3, -1).numeric("none", 0, 0).build();
    refused(SurveyDesign.census(cells, "n"), "row 2", "'n'", "-1");
    refused(SurveyDesign.census(cells, "none"), "'none'", "nobody");
    assertThatThrownBy(() -> SurveyDesign.census(cells).strata("n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("census", "`strata`");
  }

  @Test
  void scalingEqualsMultiplyingTheWeights() {
    Design design = Surveys.design(WEIGHTED.strata("h").fpc("sizes"));
    Design scaled = new ScaledDesign(design, 4);
    assertThat(scaled.weights()).containsExactly(8, 8, 12, 12, 12, 16);
    double variance = design.variance(Vectors.scaled(T, 4));
    assertThat(
            new double[] {
              scaled.variance(T),
              scaled.variances(List.of(T))[0],
              scaled.covariance(List.of(T, T))[0][1]
            })
        .containsOnly(variance);
    assertThat(scaled.degreesOfFreedom()).isEqualTo(4);
    assertThat(scaled.finite()).isTrue();
    assertThat(Surveys.design(WEIGHTED).finite()).isFalse();
    assertThat(replicated(scaled, RepType.JKN)).isCloseTo(variance, within(1e-9));
  }

  private static double replicated(Design design, RepType type) {
    Replicates sets = design.replicates(ControlInf.defaults().withRepType(type), Run.serial(1));
    double[] totals = new double[sets.count()];
    Arrays.setAll(totals, r -> Vectors.dot(sets.weights(r), T));
    return sets.variance(totals, Vectors.dot(design.weights(), T));
  }

  @Test
  void adjustMeanCentresLonelyUnitsOnTheMeanOfAll() {
    // The totals are 2, 10, 6, 21, 9 and 16, each in a stratum of its own.
    Design design = Surveys.design(WEIGHTED.strata("row").lonelyPsu(LonelyPsu.ADJUST_MEAN));
    double variance = 918 - 64.0 * 64 / 6;
    assertThat(design.variance(T)).isCloseTo(variance, within(1e-9));
    assertThat(replicated(design, RepType.BRR)).isCloseTo(variance, within(1e-9));
    assertThat(replicated(design, RepType.FAY)).isCloseTo(variance, within(1e-9));
  }

  @Test
  void acsReplicatesWarnUntilTheirCentreIsChosen() {
    ReplicateWeights acs = ReplicateWeights.of(ReplicateWeights.Type.ACS, List.of("psu", "row"));
    assertThat(warnings(WEIGHTED.replicates(acs))).containsExactly("acs_mse");
    assertThat(warnings(WEIGHTED.replicates(acs.withMse(true)))).isEmpty();
    assertThat(warnings(WEIGHTED.replicates(acs.withMse(false)))).isEmpty();
  }

  @Test
  void badColumnsAreNamedWithTheirRows() {
    refused(PLAIN.weights("gap"), "row 2", "'gap'", "missing");
    refused(PLAIN.weights("huge"), "row 3", "finite");
    refused(PLAIN.weights("sises"), "Did you mean 'sizes'");
    refused(PLAIN.probs("w"), "row 1", "at most 1");
    refused(WEIGHTED.probs("small"), "both");
    refused(WEIGHTED.strata("holes"), "'holes'", "row 3");
    refused(WEIGHTED.strata("h").ids("psu"), "rows 1 and 4", "`nest`");
    refused(WEIGHTED.strata("alone"), "Stratum 'z'", "`lonely_psu`");
    refused(WEIGHTED.strata("h").ids("h").lonelyPsu(LonelyPsu.AVERAGE), "Every stratum");
    refused(WEIGHTED.fpc("sizes"), "population of 5, but 6 were drawn");
    refused(WEIGHTED.ids("h", "psu").fpc("sizes"), "one for each stage");
    refused(WEIGHTED.ids("h", "psu").fpc("sizes", "small"), "throughout");
    refused(PLAIN.fpc("small"), "row 6", "finite");
    refused(PLAIN.weights("small").poisson(), "1 or more");
    refused(WEIGHTED.strata("h").poisson(), "Poisson");
    refused(WEIGHTED.subset("w > 9"), "No row");
  }

  @Test
  void badReplicateColumnsAreRefused() {
    Function<ReplicateWeights.Type, ReplicateWeights> two =
        type -> ReplicateWeights.of(type, List.of("sizes", "psu"));
    refused(
        WEIGHTED.replicates(ReplicateWeights.matching(ReplicateWeights.Type.BRR, "rep")),
        "finds 0");
    refused(
        WEIGHTED.replicates(ReplicateWeights.matching(ReplicateWeights.Type.BRR, "w|psu")),
        "full-sample weight");
    refused(
        WEIGHTED.replicates(ReplicateWeights.matching(ReplicateWeights.Type.BRR, "gap|psu")),
        "row 2");
    refused(WEIGHTED.replicates(two.apply(ReplicateWeights.Type.FAY)), "`rho`");
    refused(WEIGHTED.replicates(two.apply(ReplicateWeights.Type.JKN)), "`rscales`");
    refused(
        WEIGHTED.replicates(two.apply(ReplicateWeights.Type.JKN).withRscales(1, 1, 1)),
        "3 values for 2");
    refused(WEIGHTED.strata("h").replicates(two.apply(ReplicateWeights.Type.BRR)), "already hold");
    assertThat(
            warnings(
                WEIGHTED.replicates(
                    two.apply(ReplicateWeights.Type.BRR).withCombinedWeights(false))))
        .containsExactly("replicate_weights_form");
  }

  @Test
  void aTypeThatCannotServeNamesOneThatCan() {
    refused(WEIGHTED.strata("h"), RepType.JK1, "JKn");
    refused(WEIGHTED, RepType.JKN, "JK1");
    refused(WEIGHTED.strata("h"), RepType.BRR, "stratum 'a' has 3");
    refused(WEIGHTED.poisson(), RepType.JK1, "subbootstrap");
    refused(WEIGHTED.strata("alone"), RepType.SUBBOOTSTRAP, "only one PSU");
  }

  @Test
  void doubtfulDesignsAreWarnedOf() {
    assertThat(warnings(WEIGHTED.strata("h").ids("psu").nest())).isEmpty();
    assertThat(warnings(PLAIN)).containsExactly("no_weights");
    assertThat(warnings(WEIGHTED.strata("h", "alone"))).containsExactly("unused_strata");
    assertThat(warnings(WEIGHTED.strata("h").fpc("sizes")))
        .containsExactly("replicates_ignore_fpc");
    assertThat(warnings(WEIGHTED.fpc("small"))).contains("fpc_varies");
  }

  @Test
  void aSetDependsOnTheSeedAndItsNumberAloneAndFailedSetsAreScaledFor() {
    Replicates sets = replicates(WEIGHTED, RepType.SUBBOOTSTRAP, Run.serial(5));
    double[] third = sets.weights(3);
    assertThat(sets.weights(4)).isNotEqualTo(third);
    assertThat(sets.weights(3)).isEqualTo(third);
    assertThat(replicates(WEIGHTED, RepType.SUBBOOTSTRAP, Run.serial(6)).weights(3))
        .isNotEqualTo(third);
    Replicates jackknife = replicates(WEIGHTED, RepType.JK1, Run.serial(5));
    assertThat(jackknife.variance(new double[] {1, -1, 1, -1, Double.NaN, 1}, 0))
        .isCloseTo(5, within(1e-12));
  }
}
