package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.BadInputException;
import org.nonprobj.Problems;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Our model matrices against {@code model.matrix}, on seeded random formulas and data. */
class ModelMatrixTest {
  private static final int ROWS = 60;
  private static final List<String> VARIABLES =
      List.of(
          "x",
          "z",
          "a",
          "b",
          "o",
          "flag",
          "`two words`",
          "x",
          "a",
          "b",
          "log(z)",
          "log(z, base = 2)",
          "exp(x/2)",
          "sqrt(z)",
          "I(x^2)",
          "I(-x + 2*z)",
          "I(x>0)",
          "I(a == 'b' | !flag)",
          "I(z %/% 1e-04 %% 100000)",
          "I(o >= 'mid')",
          "I(k %in% c(2, 10))",
          "factor(k)",
          "ordered(k)",
          "factor(b, levels = c('u', 'T'))",
          "relevel(a, ref = 'b')",
          "scale(x)",
          "scale(z, center = FALSE)",
          "poly(x, 2)",
          "poly(z, degree = 3)",
          "poly(z, 1)",
          "poly(x, 2, raw = TRUE)");

  @Test
  void randomFormulasGiveRsColumnsNamesAndOrder() {
    Random random = new Random(1);
    int compared = 0;
    for (int trial = 0; trial < 600; trial++) {
      Frame frame = data(random, "d");
      String right = expression(random, 3) + pick(random, List.of("", "", "", " - 1", " + 0"));
      String formula = "y ~ " + pick(random, List.of("", "", "", "0 + ", "-1 + ", "1 + ")) + right;
      ModelMatrix ours;
      try {
        ours = Problems.matrix(Formula.parse("outcome", formula), frame);
      } catch (BadInputException e) {
        assertThat(e).as(formula).hasMessageMatching(".*(limit|has no terms|crosses a constant).*");
        continue;
      }
      R.run("m <- model.matrix(" + formula + ", d)");
      assertMatches(formula, ours);
      compared++;
    }
    assertThat(compared).isGreaterThan(540);
  }

  @Test
  void surveyGetsTheSamplesBasisAsPredictDoes() {
    Random random = new Random(2);
    Frame sample = data(random, "d");
    Frame survey = data(random, "s");
    String formula =
        "~ poly(x, 3) * a + scale(z) + o + factor(k):flag + cut(x, c(-Inf, 0, Inf)):ifelse(z > 5,"
            + " 'p', 'q')";
    double[] weights = DoubleStream.generate(() -> 1).limit(ROWS).toArray();
    R.run("m <- model.matrix(terms(model.frame(" + formula + ", d)), s)");
    assertMatches(
        formula,
        Problems.matrices(Formula.parse("selection", formula), sample, survey, weights, true)
            .surveys()
            .get(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cut(x, c(-Inf, -1, 0.5, Inf))",
        "cut(z, breaks = c(9, 0, 2.5, 2.5004, Inf), right = FALSE)",
        "cut(k, c(-0.5, 2, 10))",
        "cut(k, c(-0.5, 2, 10), include.lowest = TRUE)",
        "cut(k, c(-0.5, 2, 10), right = F)",
        "cut(k, c(-0.5, 2, 10), right = FALSE, include.lowest = TRUE)",
        "cut(z * 10000, c(0, 0.00001, 999, 25000, 44450, 1e5))",
        "cut(z * 10000, c(-Inf, 25000, 1e5), dig.lab = 6)",
        "cut(z, 1:9, labels = FALSE)",
        "cut(z, c(1, 3, 5, 9), c('low', 'mid', 'low'), ordered_result = TRUE)",
        "factor(k, c(10, 2), c('ten', 'two'))",
        "ifelse(x > 0, z, -1)",
        "ifelse(x > 0, flag, NA)",
        "ifelse(flag, 2, x > 0)",
        "ifelse(a %in% c('A', 'b'), 'one', ifelse(x > 0, 'Two', NA))",
        "ifelse(ifelse(x > 0, NA, flag), 'yes', k)",
        "ifelse(x > 0, NA, k) %in% c(2, NA)",
        "is.na(cut(k, c(0, 5))) & !k %in% 9:11"
      })
  void recodingGivesRsValuesAndLevels(String expression) {
    Column ours = Condition.values("expression", expression, data(new Random(3), "d"));
    R.run("v <- with(d, " + expression + ")");
    Column.Categorical text = ours.asCategorical();
    assertThat(
            Arrays.stream(text.codes())
                .mapToObj(code -> code < 0 ? "none" : text.levels().get(code)))
        .containsExactly(R.strings("ifelse(is.na(v), 'none', as.character(v))"));
    if (R.numbers("0 + is.factor(v)")[0] == 1) {
      assertThat(text.levels()).containsExactly(R.strings("levels(v)"));
      assertThat(text.ordered()).isEqualTo(R.numbers("0 + is.ordered(v)")[0] == 1);
    }
  }

  private static void assertMatches(String formula, ModelMatrix ours) {
    assertThat(ours.names()).as(formula).containsExactly(R.strings("colnames(m)"));
    double[] expected = R.numbers("t(m)");
    double[] row = new double[ours.columns()];
    // A contrast of zero is 1e-17 in R, so errors count against the size of their column.
    double[] sizes = R.numbers("1 + apply(abs(m), 2, max)");
    double worst = 0;
    for (int i = 0; i < ROWS; i++) {
      ours.row(i, row);
      for (int j = 0; j < row.length; j++) {
        worst = Math.max(worst, Math.abs(row[j] - expected[i * row.length + j]) / sizes[j]);
      }
    }
    assertThat(worst).as(formula).isLessThan(1e-10);
  }

  private static String expression(Random random, int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return random.nextInt(25) == 0 ? "." : pick(random, VARIABLES);
    }
    String joined =
        expression(random, depth - 1)
            + pick(random, List.of(" + ", " + ", " + ", " + ", " * ", ":", " / ", " - ", " %in% "))
            + expression(random, depth - 1);
    return pick(random, List.of("%s", "%s", "(%s)", "(%s)", "(%s)", "(%s)^2", "(%s)^3"))
        .formatted(joined);
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Frame data(Random random, String name) {
    Map<String, Column> columns = new LinkedHashMap<>();
    R.run(name + " <- data.frame(row.names = 1:" + ROWS + ")");
    BiConsumer<String, double[]> numeric =
        (column, values) -> {
          columns.put(column, new Column.Numeric(values));
          R.set("v", values);
          R.run(name + "[['" + column + "']] <- v");
        };
    numeric.accept("x", random.doubles(ROWS, -2, 2).toArray());
    numeric.accept("y", random.doubles(ROWS).toArray());
    numeric.accept("z", random.doubles(ROWS, 1, 9).toArray());
    numeric.accept(
        "k", random.ints(ROWS, 0, 3).mapToDouble(i -> new double[] {2, 10, -0.5}[i]).toArray());
    Map<String, List<String>> factors = new LinkedHashMap<>();
    factors.put("a", List.of("A", "b", "c d"));
    factors.put("o", List.of("low", "mid", "high", "top", "peak"));
    factors.put("b", List.of("T", "u"));
    factors.put("two words", List.of("02", "10"));
    factors.put("flag", List.of("FALSE", "TRUE"));
    factors.forEach(
        (column, levels) -> {
          int[] codes = random.ints(ROWS, 0, levels.size()).toArray();
          R.set("v", codes);
          R.set("l", levels.toArray(String[]::new));
          boolean logical = column.equals("flag");
          boolean ordered = column.equals("o");
          String value = logical ? "v == 1" : (ordered ? "ordered" : "factor") + "(l[v + 1], l)";
          R.run(name + "[['" + column + "']] <- " + value);
          columns.put(
              column,
              logical ? new Column.Logical(codes) : new Column.Categorical(codes, levels, ordered));
        });
    return Frame.of(ROWS, columns);
  }
}
