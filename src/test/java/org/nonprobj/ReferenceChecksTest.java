package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Fixtures.codes;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Fixtures.mi;
import static org.nonprobj.Jobs.PANEL;
import static org.nonprobj.Jobs.refused;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Vectors;

/** References that are not what they seem. */
class ReferenceChecksTest {
  private static final double[] WEIGHTS = Fixtures.SURVEY.numbers("weight");
  private static final Nonprob BY_SIZE = Nonprob.data(PANEL).outcome("y_num ~ size");

  private static SurveyDesign weighted(IntToDoubleFunction weight) {
    return SurveyDesign.of(Fixtures.with(Fixtures.SURVEY, "weight", weight)).weights("weight");
  }

  @Test
  void weightsOfMeanOneAreWarnedOfAndAnInfiniteSizeMendsThem() {
    double mean = Arrays.stream(WEIGHTS).average().orElseThrow();
    Nonprob scaled = ipw().subset("x3 < 0.3").svydesign(weighted(i -> WEIGHTS[i] / mean));
    assertThat(codes(scaled.methodSelection(Link.LOGIT).selection("~ x1").fit()))
        .contains("normalised_weights");
    refused(ipw().svydesign(weighted(i -> WEIGHTS[i] / mean)), "`pop_size = Inf`");
    NonprobResult mended = scaled.popSize(Double.POSITIVE_INFINITY).fit();
    assertThat(codes(mended)).doesNotContain("normalised_weights");
    assertThat(Arrays.stream(mended.ipwWeights()).average().orElseThrow())
        .isCloseTo(1, within(1e-12));
    Fixtures.assertSame(
        mended.estimate("y_num"),
        Fixtures.first(scaled.svydesign(weighted(i -> WEIGHTS[i] * 1e5))),
        1e-3);
  }

  @Test
  void aSizeThatIsOffByManyErrorsIsWarnedOf() {
    Nonprob request = mi().svydesign(weighted(i -> 40));
    assertThat(codes(request.popSize(40.0 * WEIGHTS.length).fit())).isEmpty();
    assertThat(codes(request.popSize(43.0 * WEIGHTS.length).fit()))
        .containsExactly("pop_size_mismatch");
    assertThat(codes(request.popSize(43.0 * WEIGHTS.length).se(false).fit()))
        .containsExactly("pop_size_mismatch");
  }

  @Test
  void aSizeThatInflatesTheErrorIsWarnedOf() {
    Nonprob request = mi().outcome("I(y_num + 20) ~ x1");
    assertThat(codes(request.popSize(Vectors.sum(WEIGHTS)).fit()))
        .containsExactly("pop_size_inflates_se");
    assertThat(codes(request.fit())).isEmpty();
  }

  @Test
  void totalsBelowTheSamplesOwnCountAreCaught() {
    refused(
        BY_SIZE.popTotals(Map.of("(Intercept)", 20000, "sizeM", 0.3, "sizeS", 0.5)),
        "'sizeM'",
        "`pop_means`");
    refused(
        BY_SIZE.popTotals(Map.of("(Intercept)", 20000, "sizeM", 30, "sizeS", 50)),
        "'sizeM'",
        "`pop_margins`");
    assertThat(
            codes(
                BY_SIZE.popTotals(Map.of("(Intercept)", 20000, "sizeM", 180, "sizeS", 9000)).fit()))
        .contains("total_below_sample");
    assertThat(
            codes(
                BY_SIZE
                    .outcome("y_num ~ age")
                    .popTotals(Map.of("(Intercept)", 20000, "age", 47))
                    .fit()))
        .containsExactly("poor_overlap");
  }

  @Test
  void totalsThatTheModelDoesNotUseChangeNothing() {
    NonprobResult fit =
        BY_SIZE
            .popTotals(
                Map.of(
                    "(Intercept)", 20000, "sizeL", 4000, "sizeM", 6000, "sizeS", 10000, "age", 9e5))
            .fit();
    assertThat(fit.estimates())
        .isEqualTo(
            BY_SIZE
                .popTotals(Map.of("(Intercept)", 20000, "sizeM", 6000, "sizeS", 10000))
                .fit()
                .estimates());
    assertThat(codes(fit)).isEmpty();
  }

  @Test
  void anAbsentBaselineIsNotBlamedOnAnotherLevel() {
    assertThatThrownBy(
            BY_SIZE
                    .subset("size != 'L'")
                    .popTotals(Map.of("(Intercept)", 20000, "sizeM", 6000, "sizeS", 10000))
                ::fit)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the sample lacks")
        .hasMessageNotContaining("Leave out");
  }

  @Test
  void totalsBesideASurveyGiveOnlyTheSize() {
    double size = Vectors.sum(WEIGHTS);
    NonprobResult fit = mi().popTotals(Map.of("(Intercept)", size, "x1", 0)).fit();
    assertThat(codes(fit)).contains("unused_options");
    assertThat(fit.estimates()).isEqualTo(mi().popSize(size).fit().estimates());
  }
}
