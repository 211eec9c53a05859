package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nonprobj.Contrast;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Estimate;
import org.nonprobj.Interval;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Line;

class CrosstabsTest {
  private static final int ROWS = 1200;
  private static final List<String> PARTIES = List.of("Red", "Green", "Blue");
  private static final List<String> ZONES = List.of("n\\", "e", "s", "w");

  private static String[] column(IntFunction<String> value) {
    return IntStream.range(0, ROWS).mapToObj(value).toArray(String[]::new);
  }

  private static Table poll(long seed) {
    Random random = new Random(seed);
    return Table.builder()
        .text("sex", column(i -> random.nextDouble() < 0.6 ? "F" : "M"))
        .factor("zone", ZONES, column(i -> ZONES.get(i % 4)))
        .text("area", column(i -> "a" + (10 + i % 20)))
        .text("spot", column(i -> "s" + i % 600))
        .text("size", column(i -> i < 20 ? "few" : i < 60 ? "some" : "many"))
        .factor(
            "party",
            PARTIES,
            column(i -> PARTIES.get(random.nextDouble() < 0.08 * (i % 4) ? 0 : random.nextInt(3))))
        .factor(
            "likes",
            List.of("Yes", "No"),
            column(i -> random.nextDouble() < (i % 20 == 0 ? 0.9 : 0.3) ? "Yes" : "No"))
        .numeric("rare", IntStream.range(0, ROWS).mapToDouble(i -> i % 70 == 69 ? 1 : 0).toArray())
        .numeric("pay", random.doubles(ROWS, 0, 100_000).toArray())
        .build();
  }

  private static Nonprob raking(long seed) {
    return Nonprob.data(poll(seed))
        .popMargins(Map.of("sex", Map.of("F", 50, "M", 50)))
        .selection("~ sex")
        .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING));
  }

  private static Crosstabs tables(NonprobResult result) {
    return Crosstabs.of(result, name -> name.equals("party") ? "Which party?" : "");
  }

  private static List<Cell> cells(Exhibit exhibit, String label) {
    return exhibit.lines().stream()
        .filter(line -> line.label().equals(label))
        .findFirst()
        .orElseThrow()
        .cells();
  }

  private static String inZone(String party, int zone) {
    return "`party=" + party + ":" + ZONES.get(zone).replace("\\", "\\\\") + "`";
  }

  @Test
  void aLetterStandsJustWhereTheContrastExcludesZero() {
    int letters = 0;
    for (long seed = 0; seed < 12; seed++) {
      // Three clusters leave two degrees of freedom, so t is far from z.
      Table survey =
          poll(seed + 100)
              .withColumn("w", IntStream.range(0, ROWS).mapToDouble(i -> 50).toArray())
              .withColumn("psu", column(i -> "p" + (i % 5 < 3 ? i % 4 / 2 : 2)));
      NonprobResult result =
          Nonprob.data(poll(seed))
              .svydesign(SurveyDesign.of(survey).weights("w").ids("psu"))
              .selection("~ likes + sex")
              .target("~ party")
              .strata("~ zone")
              .controlInference(
                  ControlInf.defaults()
                      .withAlpha(0.1)
                      .withInterval(seed % 2 == 0 ? Interval.NORMAL : Interval.ADJUSTED))
              .fit();
      Exhibit table = tables(result).across().orElseThrow();
      assertThat(table.notes().get(0)).contains("10% level", "no correction");
      for (String party : PARTIES) {
        for (int a = 0; a < ZONES.size(); a++) {
          StringBuilder expected = new StringBuilder();
          for (int b = 0; b < ZONES.size(); b++) {
            Contrast gap = result.contrast("gap", inZone(party, a) + " - " + inZone(party, b));
            expected.append(gap.lowerBound() > 0 ? Character.toString('A' + b) : "");
          }
          assertThat(cells(table, party).get(1 + a).marks()).isEqualTo(expected.toString());
          letters += expected.length();
        }
      }
    }
    assertThat(letters).isGreaterThan(20);
  }

  @Test
  void everyLevelStandsInOrderUnderItsLabelWithItsBases() {
    NonprobResult result =
        raking(1).target("~ party + likes + pay").strata("~ sex", "~ zone").fit();
    Crosstabs tables = tables(result);
    Exhibit toplines = tables.toplines().orElseThrow();
    assertThat(toplines.lines().stream().map(Line::label))
        .containsExactly(
            "Which party?", "Red", "Green", "Blue", "likes", "Yes", "No", "pay (mean)");
    Estimate no = result.estimate("likes");
    assertThat(cells(toplines, "Yes").stream().limit(4).map(Cell::value))
        .containsExactly(
            1 - no.naiveMean(), 1 - no.mean(), 1 - no.upperBound(), 1 - no.lowerBound());
    assertThat(cells(toplines, "No").get(1).text()).isEqualTo(Math.round(100 * no.mean()) + "%");
    assertThat(cells(toplines, "pay (mean)").get(1).text()).matches("\\d{3}00");

    Exhibit table = tables.across().orElseThrow();
    assertThat(table.columns().stream().map(Exhibit.Column::heading))
        .containsExactly("Total", "F (A)", "M (B)", "n\\ (A)", "e (B)", "s (C)", "w (D)");
    assertThat(cells(table, "Green").get(4).value())
        .isEqualTo(result.contrast("it", "`party=Green:zone=e`").estimate(), within(1e-12));
    assertThat(cells(table, "Unweighted base").get(4).text()).isEqualTo("300");
    // Raking on sex alone leaves equal weights within it.
    assertThat(cells(table, "Effective base").get(1).value())
        .isCloseTo(cells(table, "Unweighted base").get(1).value(), within(1e-6));
    assertThat(cells(table, "Margin of error").get(0).text()).isEqualTo("±3%");
  }

  @Test
  void neitherASmallBaseNorAnEventUnseenInFortyRowsEarnsALetter() {
    Exhibit table =
        tables(raking(1).target("~ rare").strata("~ size").fit()).across().orElseThrow();
    assertThat(cells(table, "rare").stream().map(Cell::marks)).containsExactly("", "*", "", "");
    assertThat(cells(table, "rare").get(3).value()).isZero();
    assertThat(table.notes()).anyMatch(note -> note.startsWith("* A small base"));
  }

  @Test
  void manyGroupsGoDownTheSideAndAreComparedWithTheTotal() {
    Crosstabs tables = tables(raking(1).target("~ likes").strata("~ area").fit());
    assertThat(tables.across()).isEmpty();
    Exhibit table = tables.down().get(0);
    assertThat(table.lines()).hasSize(21);
    assertThat(cells(table, "a10").stream().limit(2).map(Cell::marks)).containsExactly("+", "-");
  }

  @Test
  void manyEstimatesElsewhereLeaveTheMarksAsTheyAre() {
    Exhibit table =
        tables(raking(1).target("~ party").strata("~ zone", "~ spot").fit()).across().orElseThrow();
    Exhibit alone =
        tables(raking(1).target("~ party").strata("~ zone").fit()).across().orElseThrow();
    assertThat(cells(alone, "Red")).anyMatch(cell -> !cell.marks().isEmpty());
    assertThat(cells(table, "Red").subList(0, cells(alone, "Red").size()))
        .extracting(cell -> cell.marks())
        .isEqualTo(cells(alone, "Red").stream().map(cell -> cell.marks()).toList());
  }

  @Test
  void withoutVariancesNothingSpeaksOfErrors() {
    assertThat(tables(raking(1).target("~ party").strata("~ zone").se(false).fit()).text())
        .contains("Effective base")
        .doesNotContain("NA", "(A)", "error", "test");
    assertThat(tables(raking(1).fit()).text()).isEmpty();
  }

  @Test
  void theTerminalWrapsBetweenBreakdowns() {
    NonprobResult result =
        raking(1).target("~ party + pay").strata("~ sex", "~ zone", "~ size", "~ likes").fit();
    List<String> lines = tables(result).text().lines().toList();
    assertThat(lines).allMatch(line -> line.length() <= ExhibitText.WIDTH);
    assertThat(lines).anyMatch(line -> line.matches(".*few \\(A\\) +many \\(B\\) +some \\(C\\).*"));
    assertThat(lines).filteredOn("Which party?"::equals).hasSizeGreaterThan(2);
  }

  @Test
  void numbersKeepTheDigitsThatTheirErrorsSupport() {
    assertThat(Rounding.to(0.703912, 0.0115)).isEqualTo("0.704");
    assertThat(Rounding.to(0.703912, 0.0996)).isEqualTo("0.70");
    assertThat(Rounding.to(52345.6, 1234)).isEqualTo("52300");
    assertThat(Rounding.to(-0.0001, 0.5)).isEqualTo("0.00");
    assertThat(Rounding.to(0.51, 1e-17)).isEqualTo("0.5100");
    assertThat(Rounding.to(52345.6, Double.NaN)).isEqualTo("52346");
    assertThat(Rounding.to(Double.NaN, 1)).isEqualTo("NA");
    assertThat(new Scale(true, 0).cell(0.003).text()).isEqualTo("0.3%");
    assertThat(new Scale(true, 0).cell(0.997).text()).isEqualTo("99.7%");
  }
}
