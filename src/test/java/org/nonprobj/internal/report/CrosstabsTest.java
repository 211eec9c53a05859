package org.nonprobj.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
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
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.report.Report;

class CrosstabsTest {
  private static final int ROWS = 1200;
  private static final List<String> PARTIES = List.of("Red", "Green", "Blue");
  private static final List<String> ZONES = List.of("n\\", "e", "s", "w");

  private static String[] column(IntFunction<String> value) {
    return IntStream.range(0, ROWS).mapToObj(value).toArray(String[]::new);
  }

  private static Table poll(long seed) {
    Random random = new Random(seed);
    Table poll =
        Table.builder()
            .text("sex", column(i -> random.nextDouble() < 0.6 ? "F" : "M"))
            .factor("zone", ZONES, column(i -> ZONES.get(i % 4)))
            .text("area", column(i -> "a" + (10 + i % 20)))
            .text("spot", column(i -> "s" + i % 600))
            .text("size", column(i -> i < 20 ? "few" : i < 60 ? "some" : "many"))
            .factor(
                "party",
                PARTIES,
                column(
                    i -> PARTIES.get(random.nextDouble() < 0.08 * (i % 4) ? 0 : random.nextInt(3))))
            .factor(
                "likes",
                List.of("Yes", "No"),
                column(i -> random.nextDouble() < (i % 20 == 0 ? 0.9 : 0.3) ? "Yes" : "No"))
            .numeric(
                "rare", IntStream.range(0, ROWS).mapToDouble(i -> i % 70 == 69 ? 1 : 0).toArray())
            .numeric("pay", random.doubles(ROWS, 0, 100_000).toArray())
            .build();
    ColumnNotes titled = new ColumnNotes("Which party?", Map.of(), false, "", List.of());
    return Internals.table(Internals.frame(poll).withNotes(Map.of("party", titled)));
  }

  private static Nonprob raking(long seed) {
    return Nonprob.data(poll(seed))
        .popMargins(Map.of("sex", Map.of("F", 50, "M", 50)))
        .selection("~ sex")
        .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING));
  }

  private static Crosstabs tables(NonprobResult result) {
    return new Crosstabs(
        new Answers(Internals.fitted(result), TableOptions.DEFAULTS.on(Internals.fitted(result))),
        Message::toString);
  }

  private static String text(NonprobResult result) {
    return Report.of(result).crosstabs();
  }

  private static List<Cell> cells(Grid grid, String label) {
    return grid.lines().stream()
        .filter(line -> line.label().equals(label))
        .findFirst()
        .orElseThrow()
        .cells()
        .stream()
        .skip(1)
        .toList();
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
      Grid table = tables(result).across();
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
    Grid toplines = tables.toplines();
    assertThat(toplines.lines().stream().map(Grid.Line::label))
        .containsExactly(
            "Which party?", "Red", "Green", "Blue", "likes", "Yes", "No", "pay (mean)");
    Estimate no = result.estimate("likes");
    assertThat(cells(toplines, "Yes").stream().limit(4).map(Cell::number))
        .containsExactly(
            1 - no.naiveMean(), 1 - no.mean(), 1 - no.upperBound(), 1 - no.lowerBound());
    assertThat(cells(toplines, "No").get(1).text()).isEqualTo(Math.round(100 * no.mean()) + "%");
    assertThat(cells(toplines, "pay (mean)").get(1).text()).matches("\\d{3}00");

    Grid table = tables.across();
    assertThat(table.columns().stream().skip(1).map(Grid.Caption::name))
        .containsExactly("Total", "F (A)", "M (B)", "n\\ (A)", "e (B)", "s (C)", "w (D)");
    assertThat(cells(table, "Green").get(4).number())
        .isEqualTo(result.contrast("it", "`party=Green:zone=e`").estimate(), within(1e-12));
    assertThat(cells(table, "Unweighted base").get(4).text()).isEqualTo("300");
    // Raking on sex alone leaves equal weights within it.
    assertThat(cells(table, "Effective base").get(1).number())
        .isCloseTo(cells(table, "Unweighted base").get(1).number(), within(1e-6));
    assertThat(cells(table, "Margin of error").get(0).text()).isEqualTo("±3%");
  }

  @Test
  void neitherASmallBaseNorAnEventUnseenInFortyRowsEarnsALetter() {
    Grid table = tables(raking(1).target("~ rare").strata("~ size").fit()).across();
    assertThat(cells(table, "rare").stream().map(Cell::marks)).containsExactly("", "*", "", "");
    assertThat(cells(table, "rare").get(3).number()).isZero();
    assertThat(table.notes()).anyMatch(note -> note.startsWith("* A small base"));
  }

  @Test
  void manyGroupsGoDownTheSideAndAreComparedWithTheTotal() {
    Crosstabs tables = tables(raking(1).target("~ likes").strata("~ area").fit());
    assertThat(tables.across().lines()).isEmpty();
    Grid table = tables.down().get(0);
    assertThat(table.lines()).hasSize(21);
    assertThat(cells(table, "a10").stream().limit(2).map(Cell::marks)).containsExactly("+", "-");
  }

  @Test
  void manyEstimatesElsewhereLeaveTheMarksAsTheyAre() {
    Grid table = tables(raking(1).target("~ party").strata("~ zone", "~ spot").fit()).across();
    Grid alone = tables(raking(1).target("~ party").strata("~ zone").fit()).across();
    assertThat(cells(alone, "Red")).anyMatch(cell -> !cell.marks().isEmpty());
    assertThat(cells(table, "Red").subList(0, cells(alone, "Red").size()))
        .extracting(cell -> cell.marks())
        .isEqualTo(cells(alone, "Red").stream().map(cell -> cell.marks()).toList());
  }

  @Test
  void withoutVariancesNothingSpeaksOfErrors() {
    assertThat(text(raking(1).target("~ party").strata("~ zone").se(false).fit()))
        .contains("Effective base")
        .doesNotContain("NA", "(A)", "error", "test");
    assertThat(text(raking(1).fit())).isEmpty();
  }

  @Test
  void theTerminalWrapsBetweenBreakdowns() {
    NonprobResult result =
        raking(1).target("~ party + pay").strata("~ sex", "~ zone", "~ size", "~ likes").fit();
    List<String> lines = text(result).lines().toList();
    assertThat(lines).allMatch(line -> line.length() <= GridText.WIDTH);
    assertThat(lines).anyMatch(line -> line.matches(".*few \\(A\\) +many \\(B\\) +some \\(C\\).*"));
    assertThat(lines).filteredOn("Which party?"::equals).hasSizeGreaterThan(2);
  }

  @Test
  void smallEstimatesKeepTheirDigitsBesideLargeOnes() {
    Grid grid = Grid.records("", "", "mean").add(4480.46).add(0.55712).add(Double.NaN);
    assertThat(grid.forPeople().cells(0).map(Cell::text))
        .containsExactly("4480.46000", "0.55712", "NA");
    assertThat(Grid.records("", "", "mean").add(2.5e-9).forPeople().cells(0).map(Cell::text))
        .containsExactly("2.500e-09");
  }

  @Test
  void eachOfHundredsOfGroupsIsMarkedAsItsContrastWithTheTotalSays() {
    Random random = new Random(2);
    int rows = 12_000;
    Table large =
        Table.builder()
            .text(
                "sex",
                IntStream.range(0, rows)
                    .mapToObj(i -> random.nextDouble() < 0.55 ? "F" : "M")
                    .toArray(String[]::new))
            .text(
                "seat",
                IntStream.range(0, rows).mapToObj(i -> "s" + i % 300).toArray(String[]::new))
            .numeric("y", random.doubles(rows).toArray())
            .numeric("z", random.doubles(rows).toArray())
            .build();
    NonprobResult result =
        Nonprob.data(large)
            .popMargins(Map.of("sex", Map.of("F", 50, "M", 50)))
            .selection("~ sex")
            .controlSelection(c -> c.withEstMethod(EstMethod.RAKING))
            .target("~ y + z")
            .strata("~ seat")
            .fit();
    Grid table = tables(result).down().get(0);
    List<String> marks = new ArrayList<>();
    for (int seat = 0; seat < 300; seat++) {
      Contrast gap = result.contrast("gap", "`y:s" + seat + "` - y");
      marks.add(cells(table, "s" + seat).get(0).marks());
      assertThat(marks.get(seat))
          .isEqualTo(gap.lowerBound() > 0 ? "+" : gap.upperBound() < 0 ? "-" : "");
    }
    assertThat(marks).contains("+", "-");
  }

  @Test
  void roundingIsThatOfTheDecimalDigits() {
    Random random = new Random(3);
    for (int k = 0; k < 20_000; k++) {
      double value = (random.nextInt(20_001) - 10_000) / Math.pow(10, random.nextInt(7));
      int decimals = random.nextInt(9) - 2;
      assertThat(Rounding.fixed(value, decimals))
          .isEqualTo(
              BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString());
    }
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
