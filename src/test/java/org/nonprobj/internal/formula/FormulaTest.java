package org.nonprobj.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.BadInputException;
import org.nonprobj.Problems;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

class FormulaTest {
  private static final Frame SAMPLE =
      frame(
          "the sample",
          "y,region,x,ok,answer 1,02,1,TRUE,yes 0,04,2,FALSE,no 1,10,-1,TRUE,no NA,02,NA,NA,yes");
  private static final Frame COMPLETE = SAMPLE.selectRows(new int[] {0, 1, 2});

  // Rows are separated by spaces.
  private static Frame frame(String name, String rows) {
    byte[] bytes = rows.replace(' ', '\n').getBytes(StandardCharsets.UTF_8);
    return CsvReader.read(new ByteArrayInputStream(bytes), name, ReadOptions.DEFAULTS);
  }

  private static ModelMatrices both(String formula, String survey, boolean selection, double... d) {
    return Problems.matrices(
        Formula.parse("selection", formula), COMPLETE, frame("the survey", survey), d, selection);
  }

  @Test
  void targetsAreNumbersOrCodesOfLevels() {
    List<Target> targets =
        TargetCoding.of(
                Formula.parse("target", "~ ok + answer + I(x > 1) + abs(x) + region"),
                Samples.of(COMPLETE),
                Run.serial(1))
            .stream()
            .map(coding -> coding.apply(COMPLETE))
            .toList();
    assertThat(targets)
        .extracting(Target::name)
        .containsExactly("ok", "answer", "I(x > 1)", "abs(x)", "region");
    assertThat(targets)
        .extracting(Target::values)
        .containsExactly(
            new double[] {1, 0, 1},
            new double[] {1, 0, 0},
            new double[] {0, 1, 0},
            new double[] {1, 2, 1},
            new double[] {0, 1, 2});
    assertThat(targets)
        .extracting(Target::levels)
        .containsExactly(
            List.of(), List.of("no", "yes"), List.of(), List.of(), List.of("02", "04", "10"));
  }

  @Test
  void nanFromATransformationIsMissingAndInfinityIsAnError() {
    assertThat(
            Formula.parse("outcome", "y ~ log(x)").variables(SAMPLE).stream()
                .flatMapToInt(v -> Formula.values(v, SAMPLE).gaps().stream()))
        .containsExactly(2, 3);
    assertThat(
            Formula.parse("outcome", "y ~ region").variables(SAMPLE).stream()
                .flatMapToInt(v -> Formula.values(v, SAMPLE).gaps().stream()))
        .isEmpty();
    assertThat(
            Formula.parse("outcome", "y ~ region").targets().stream()
                .flatMapToInt(v -> Formula.values(v, SAMPLE).gaps().stream()))
        .containsExactly(3);
    Frame later = SAMPLE.selectRows(new int[] {1, 2});
    assertThatThrownBy(() -> Problems.matrix(Formula.parse("outcome", "y ~ log(x + 1)"), later))
        .hasMessageContaining("'log(x + 1)' is infinite in row 3 of the sample");
  }

  @Test
  void dotLeavesOutTheResponseAndWhatItIsTold() {
    Formula formula = Formula.parse("outcome", "log(y) ~ . - ok").dotWithout(List.of("answer"));
    assertThat(Problems.matrix(formula, COMPLETE).names())
        .containsExactly("(Intercept)", "region04", "region10", "x");
  }

  @Test
  void codesReadAsNumbersInOneFileAreMatched() {
    ModelMatrix survey = both("~ region", "region 10 2 4", true, 1, 1, 1).surveys().get(0);
    assertThat(survey.column(1)).containsExactly(0, 0, 1);
    assertThat(survey.column(2)).containsExactly(1, 0, 0);
  }

  @Test
  void truthValuesAreMatchedAcrossSpellings() {
    ModelMatrices matrices =
        both("~ ok + answer + y", "ok,answer,y 0,TRUE,no 1,FALSE,yes", true, 1, 1);
    assertThat(matrices.surveys().get(0).names())
        .containsExactly("(Intercept)", "okTRUE", "answeryes", "y");
    double[] row = new double[4];
    matrices.surveys().get(0).row(0, row);
    assertThat(row).containsExactly(1, 0, 1, 0);
    assertThatThrownBy(() -> both("~ ok", "ok 1 2", true, 1, 1))
        .hasMessageContaining("holds TRUE and FALSE in the sample but numbers in the survey");
  }

  @Test
  void lettersThatSpellTruthValuesStayApart() {
    Frame sectors = frame("the sample", "s F N T");
    assertThat(
            Problems.matrices(
                    Formula.parse("selection", "~ s"),
                    sectors,
                    sectors,
                    new double[] {1, 1, 1},
                    true)
                .surveys()
                .get(0)
                .names())
        .containsExactly("(Intercept)", "sN", "sT");
  }

  @Test
  void levelsMustMatchExceptWhereTheWeightIsZero() {
    assertThatThrownBy(() -> both("~ region", "region 02 06", false, 1, 1))
        .hasMessageContaining("level '06' in the survey but not in the sample");
    assertThatThrownBy(() -> both("~ region", "region 02 04 10", true, 1, 1, 0))
        .hasMessageContaining("level '10' in the sample but not in the survey");
    assertThatThrownBy(() -> both("~ x", "x,z 1,1 2,1 NA,1", false, 0, 1, 1))
        .hasMessageContaining("'x' is missing in row 3 of the survey");
    assertThat(both("~ region + x", "region,x 06,NA 04,7", false, 0, 1).surveys().get(0).column(3))
        .containsExactly(7, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x >= 1 & region != \"02\"; [1]",
        "region %in% c(\"04\", \"10\"); [1, 2]",
        "region == 2; [0, 3]",
        "!ok | is.na(x); [1, 3]",
        "!x %in% 1:2; [2, 3]",
        "answer; [0, 3]",
        "ok == T; [0, 2]",
        "-x^2 < -3; [1]",
        "x > 0 | answer == \"yes\"; [0, 1, 3]"
      })
  void conditionsPickRows(String condition, String rows) {
    assertThat(Arrays.toString(Condition.rows("subset", condition, SAMPLE))).isEqualTo(rows);
  }

  @Test
  void groupsAreSharedByBothFrames() {
    Frame survey = frame("the survey", "region,ok 10,1 12,0 NA,0");
    Domains groups =
        GroupCoding.domains(
                Formula.parse("strata", "~ region + ok"),
                Samples.of(COMPLETE, WeightedRows.of(survey, new double[] {1, 1, 0})),
                true,
                Run.serial(1))
            .domains();
    assertThat(groups.labels()).containsExactly("02:TRUE", "04:FALSE", "10:TRUE", "12:FALSE");
    assertThat(groups.sampleCodes()).containsExactly(0, 1, 2);
    assertThat(groups.referenceCodes()).containsExactly(2, 3, -1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ regoin; Did you mean 'region'?",
        "y ~ . - regoin; Did you mean 'region'?",
        "y ~ x +; a name or a number is missing",
        "y ~ (x; closing parenthesis",
        "y ~ my x; backticks",
        "y ~ splines::ns(x); only in R",
        "y ~ offset(x); no such function",
        "y ~ 2 * x; is not a term",
        "y ~ log(region); must be numeric",
        "y ~ poly(x, 3); distinct values",
        "y ~ poly(x, ok, 2); takes only",
        "y ~ I(region < \"04\"); ordered factor",
        "y ~ 0; no terms",
        "region + x; must be a formula"
      })
  void mistakesAreNamed(String formula, String message) {
    assertThatThrownBy(() -> Problems.matrix(Formula.parse("outcome", formula), COMPLETE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void chunksOfBareCodesTakeTheSurveysLabels() {
    Frame sample = frame("the sample", "children 1 2 3 2");
    Map<String, String> labels = Map.of("1", "0", "2", "1", "3", "2");
    Frame survey =
        Frame.of(3, Map.of("children", Column.Categorical.ofText("0", "1", "2")))
            .withNotes(Map.of("children", new ColumnNotes("", labels, false, "", List.of())));
    Samples samples = Samples.of(sample, WeightedRows.of(survey, new double[] {1, 1, 1}));
    Formula formula = Formula.parse("selection", "~ children");
    Frame chunk = sample.selectRows(new int[] {0, 1});
    ModelMatrices matrices = ModelMatrices.of(formula, samples, true, Run.serial(1));
    assertThat(matrices.sample().column(1)).containsExactly(0, 1, 0, 1);
    assertThat(matrices.coding().apply(chunk).column(1)).containsExactly(0, 1);
    assertThat(GroupCoding.domains(formula, samples, true, Run.serial(1)).coding().apply(sample))
        .containsExactly(0, 1, 2, 1);
  }

  @Test
  void totalsMayNotHoldALevelThatTwentyContrastedLevelsLack() {
    List<String> levels = IntStream.range(10, 30).mapToObj(String::valueOf).toList();
    Column.Contrasts numbered =
        all ->
            new Column.Matrix(
                new double[all.size() - 1][all.size()],
                IntStream.range(1, all.size()).mapToObj(k -> "c" + k).toList());
    Frame sample =
        Frame.of(
            20,
            Map.of(
                "g",
                new Column.Categorical(
                    IntStream.range(0, 20).toArray(), levels, false, false, numbered)));
    Samples samples = new Samples(sample, List.of(), null, Set.of("gc20"), false, false, null, 20);
    assertThatThrownBy(
            () -> ModelMatrices.of(Formula.parse("selection", "~ g"), samples, true, Run.serial(1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("a level in the totals ('gc20')");
  }

  @Test
  void limitsAreRefused() {
    String powers =
        IntStream.range(1, 40).mapToObj(k -> "I(x^" + k + ")").collect(Collectors.joining("+"));
    String factors =
        IntStream.range(1, 40).mapToObj(k -> "I(x>" + k + ")").collect(Collectors.joining(":"));
    for (String formula :
        List.of(
            "~" + "x+".repeat(50_000) + "x",
            "~" + "(".repeat(9_000) + "x",
            "~" + "-".repeat(9_000) + "x",
            "~ x" + "^2".repeat(9_000),
            "~ (" + powers + ")^9",
            "~ " + factors,
            "~ I(x %in% 1:1e9)")) {
      assertThatThrownBy(() -> Problems.matrix(Formula.parse("selection", formula), COMPLETE))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("limit");
    }
    assertThat(
            Problems.matrix(Formula.parse("selection", "~" + "x+".repeat(40_000) + "x"), COMPLETE)
                .names())
        .containsExactly("(Intercept)", "x");
  }
}
