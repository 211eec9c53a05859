package org.nonprobj.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Finds the rows that have a value only because {@code %in%} is FALSE for a gap. They are those
 * that would be missing if it kept the gap, as {@code ==} does.
 */
public final class HiddenGaps {
  private HiddenGaps() {}

  /** Warns of a variable on the sample's rows in use. */
  public static void inSample(Expr variable, Samples samples, Run run) {
    find(variable, samples.sample(), samples.whole(), "").forEach(run::warn);
  }

  /** Warns of a variable on the rows of a survey that has its columns. */
  public static void inSurvey(Expr variable, Samples samples, Run run) {
    int supplier = tests(variable).isEmpty() ? -1 : samples.supplier(variable.columns());
    if (supplier < 0) {
      return;
    }
    Frame survey = samples.surveys().get(supplier).frame();
    if (samples.columns(List.of(variable)).stream().allMatch(survey::has)
        && hasGaps(variable, survey)) {
      Correspondence both = new Correspondence(samples.sample(), survey).aligned(List.of(variable));
      Evaluator evaluator = Functions.lenient(both.sample());
      if (!(variable instanceof Expr.Foreign)) {
        // The sample's labels serve the survey too.
        evaluator.column(Polynomials.argument(variable));
      }
      double[] rows = count(variable, evaluator.on(both.survey(), Evaluator.Role.LENIENT), false);
      notices(variable, rows, survey, "").forEach(run::warn);
    }
  }

  /**
   * Returns the warnings on an expression.
   *
   * @param whole all the rows, when the frame does not hold them
   * @param picker the option in which it is a condition that picks rows, so that only TRUE matters;
   *     else empty
   */
  static List<Notice> find(Expr expr, Frame frame, @Nullable WholeSample whole, String picker) {
    boolean picks = !picker.isEmpty();
    if (tests(expr).isEmpty() || (whole == null && !hasGaps(expr, frame))) {
      return List.of();
    }
    double[] rows =
        whole == null
            ? count(expr, Functions.lenient(frame), picks)
            : whole.sum(chunk -> count(expr, Functions.lenient(chunk), picks));
    return notices(expr, rows, frame, picker);
  }

  // A function such as cut() can make gaps of its own, so only a bare column is spared the look.
  private static boolean hasGaps(Expr expr, Frame frame) {
    return tests(expr).stream()
        .anyMatch(
            test ->
                !(test.operand() instanceof Expr.Name name)
                    || !frame.has(name.name())
                    || !frame.stored(name.name()).gaps().isEmpty());
  }

  /** Returns the uses of {@code %in%} in an expression. */
  private static List<Expr.Membership> tests(Expr expr) {
    if (expr instanceof Expr.Foreign foreign) {
      return foreign.tests();
    }
    List<Expr.Membership> tests = new ArrayList<>();
    if (expr instanceof Expr.Chain chain && chain.operators().contains("%in%")) {
      int at = chain.operators().indexOf("%in%");
      Expr operand =
          at == 0
              ? chain.parts().get(0)
              : new Expr.Chain(chain.parts().subList(0, at + 1), chain.operators().subList(0, at));
      tests.add(new Expr.Membership(operand, chain.text()));
    }
    expr.parts().forEach(part -> tests.addAll(tests(part)));
    return tests;
  }

  /** Counts, for each test, the rows whose value rests on a gap of its operand. */
  private static double[] count(Expr expr, Evaluator evaluator, boolean picks) {
    Expr variable = Polynomials.argument(expr);
    Column usual = evaluator.column(variable);
    Column kept =
        variable instanceof Expr.Foreign foreign
            ? evaluator.column(Objects.requireNonNull(foreign.keepingGaps()))
            : evaluator.on(evaluator.frame(), Evaluator.Role.KEEPS_GAPS).column(variable);
    IntPredicate counted =
        (picks && usual instanceof Column.Logical met)
            ? i -> met.codes()[i] == 1
            : i -> !usual.isMissing(i);
    int[] hidden = Vectors.which(usual.size(), counted.and(kept::isMissing));
    return tests(expr).stream()
        .map(test -> evaluator.column(test.operand()))
        .mapToDouble(operand -> (double) IntStream.of(hidden).filter(operand::isMissing).count())
        .toArray();
  }

  private static List<Notice> notices(Expr expr, double[] rows, Frame frame, String picker) {
    List<Notice> notices = new ArrayList<>();
    List<String> named = new ArrayList<>();
    List<Expr.Membership> tests = tests(expr);
    for (int k = 0; k < rows.length; k++) {
      String operand = tests.get(k).operand().text();
      if (rows[k] > 0 && !named.contains(operand)) {
        named.add(operand);
        String test = tests.get(k).text();
        String count = rows[k] == 1 ? "1 row" : (long) rows[k] + " rows";
        notices.add(
            !picker.isEmpty()
                ? Notice.of(
                    "gaps_as_no",
                    "`%s` keeps %s of %s without a value of '%s', because %in% counts a gap as"
                        + " no. Add & !is.na(%s) to leave them out, or | is.na(%s) to keep them.",
                    picker,
                    count,
                    frame.description(),
                    operand,
                    operand,
                    operand)
                : Notice.of(
                    "gaps_as_no",
                    "'%s' is missing in %s of %s, which %in% counts as no in '%s'. To leave them"
                        + " out, write ifelse(is.na(%s), NA, %s). If they do mean no, write"
                        + " !is.na(%s) & %s.",
                    operand,
                    count,
                    frame.description(),
                    expr.text(),
                    operand,
                    test,
                    operand,
                    test));
      }
    }
    return notices;
  }
}
