package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nonprobj.Contrast;
import org.nonprobj.EstMethod;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.internal.report.Holm;
import org.nonprobj.report.Report;

class HolmTest {
  private static final int ROWS = 3000;

  @Test
  void adjustedValuesAreThoseOfPAdjust() {
    Random random = new Random(1);
    for (int size = 1; size < 70; size++) {
      // Rounding makes ties and zeros.
      double[] p =
          random
              .doubles(size)
              .map(u -> u > 0.9 ? Double.NaN : Math.rint(500 * u * u * u) / 500)
              .toArray();
      R.set("p", p);
      assertThat(
              Arrays.stream(Holm.adjusted(p)).map(each -> Double.isNaN(each) ? -1 : each).toArray())
          .containsExactly(R.numbers("q <- p.adjust(p, method = 'holm'); ifelse(is.na(q), -1, q)"));
    }
  }

  /** The last group of each breakdown is too small to test, and so is in no family. */
  private static NonprobResult fit(long seed) {
    Random random = new Random(seed);
    Table poll =
        Table.builder()
            .text(
                "sex",
                IntStream.range(0, ROWS)
                    .mapToObj(i -> random.nextDouble() < 0.6 ? "F" : "M")
                    .toArray(String[]::new))
            .text("zone", groups(5))
            .text("area", groups(20))
            .numeric(
                "y",
                IntStream.range(0, ROWS)
                    .mapToDouble(i -> random.nextDouble() < 0.3 + 0.035 * (i % 5) ? 1 : 0)
                    .toArray())
            .build();
    return Nonprob.data(poll)
        .popMargins(Map.of("sex", Map.of("F", 50, "M", 50)))
        .selection("~ sex")
        .controlSelection(control -> control.withEstMethod(EstMethod.RAKING))
        .target("~ y")
        .strata("~ zone", "~ area")
        .fit();
  }

  private static String[] groups(int count) {
    return IntStream.range(0, ROWS)
        .mapToObj(i -> "g" + (i < 15 ? 99 : 10 + i % count))
        .toArray(String[]::new);
  }

  /** Returns the sign of each contrast that is significant after R's correction, and else 0. */
  private static double[] signs(NonprobResult result, List<String> family) {
    R.set(
        "z",
        family.stream()
            .map(each -> result.contrast("gap", each))
            .mapToDouble((Contrast c) -> c.estimate() / c.se())
            .toArray());
    return R.numbers("sign(z) * (p.adjust(2 * pnorm(-abs(z)), method = 'holm') < 0.05)");
  }

  private static List<String> marks(Report report, String breakdown) {
    return Arrays.stream(
            report
                .cells()
                .filter("breakdown == '" + breakdown + "' & group != 'g99'")
                .text("marks"))
        .map(mark -> mark == null ? "" : mark)
        .toList();
  }

  @Test
  void eachBreakdownOfAnAnswerIsOneFamily() {
    List<String> kept = new ArrayList<>();
    int changed = 0;
    for (long seed = 0; seed < 15; seed++) {
      NonprobResult result = fit(seed);
      List<int[]> pairs = new ArrayList<>();
      IntStream.range(0, 5)
          .forEach(a -> IntStream.range(0, a).forEach(b -> pairs.add(new int[] {a, b})));
      double[] signs =
          signs(
              result,
              pairs.stream()
                  .map(p -> "`y:zone=g1" + p[0] + "` - `y:zone=g1" + p[1] + "`")
                  .toList());
      String[] letters = {"", "", "", "", ""};
      for (int k = 0; k < signs.length; k++) {
        int higher = signs[k] > 0 ? 0 : 1;
        letters[pairs.get(k)[higher]] +=
            signs[k] == 0 ? "" : Character.toString('A' + pairs.get(k)[1 - higher]);
      }
      List<String> beside =
          Arrays.stream(
                  signs(
                      result,
                      IntStream.range(10, 30).mapToObj(g -> "`y:area=g" + g + "` - y").toList()))
              .mapToObj(sign -> sign > 0 ? "+" : sign < 0 ? "-" : "")
              .toList();
      Report plain = Report.of(result);
      Report corrected = plain.withHolm(true);
      assertThat(marks(corrected, "zone")).containsExactly(letters);
      assertThat(marks(corrected, "area")).isEqualTo(beside);
      assertThat(corrected.crosstabs()).contains("Holm's").doesNotContain("no correction");
      kept.addAll(List.of(letters));
      kept.addAll(beside);
      changed +=
          marks(plain, "zone").equals(List.of(letters)) || marks(plain, "area").equals(beside)
              ? 0
              : 1;
    }
    assertThat(kept).contains("+", "-", "AB");
    assertThat(changed).isGreaterThan(5);
  }
}
