package org.nonprobj.internal.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.nonprobj.internal.formula.Operators.Operand;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** R's {@code cut} and {@code ifelse}. */
final class Recoding {
  private static final int MOST_DIGITS = 12;

  private Recoding() {}

  static Column cut(Expr.Call call, Evaluator evaluator) {
    Arguments arguments =
        new Arguments(call, 5, "x, breaks, labels, include.lowest, right, dig.lab, ordered_result");
    List<Operand> given = evaluator.constants(arguments.get("breaks"));
    double[] breaks = given.stream().mapToDouble(b -> b.numbers()[0] + 0.0).sorted().toArray();
    if (breaks.length < 2) {
      // Equal intervals would depend on the range, which differs between the samples.
      throw arguments.error("give the breaks themselves, as in c(17, 29, 64, Inf)");
    }
    if (IntStream.range(1, breaks.length).anyMatch(k -> !(breaks[k - 1] < breaks[k]))) {
      throw arguments.error("the breaks must be different numbers");
    }
    boolean right = arguments.flag("right", true);
    boolean closed = arguments.flag("include.lowest", false);
    double[] values = evaluator.numbers(arguments.get("x"));
    int[] codes = Arrays.stream(values).mapToInt(x -> interval(x, breaks, right, closed)).toArray();
    if (arguments.has("labels") && arguments.get("labels").text().matches("F|FALSE")) {
      return new Numeric(
          Arrays.stream(codes).mapToDouble(c -> c < 0 ? Double.NaN : c + 1).toArray());
    }
    int digits = arguments.has("dig.lab") ? (int) evaluator.number(arguments.get("dig.lab")) : 3;
    List<String> labels =
        arguments.has("labels")
            ? evaluator.labels(arguments.get("labels"))
            : labels(breaks, right, closed, digits);
    if (labels.size() != breaks.length - 1) {
      throw arguments.error("%s breaks need %s labels".formatted(breaks.length, breaks.length - 1));
    }
    return labelled(codes, labels, arguments.flag("ordered_result", false));
  }

  /** Returns the factor whose codes have these labels. Equal labels merge their levels. */
  static Categorical labelled(int[] codes, List<String> labels, boolean ordered) {
    return new Categorical(codes, labels, ordered).renamed(Map.of());
  }

  private static int interval(double x, double[] breaks, boolean right, boolean closed) {
    int found = Arrays.binarySearch(breaks, x + 0.0);
    int code = found < 0 ? -found - 2 : right ? found - 1 : found;
    if (found >= 0 && closed) {
      return Math.max(0, Math.min(code, breaks.length - 2));
    }
    return code >= breaks.length - 1 ? Column.MISSING : code;
  }

  private static List<String> labels(double[] breaks, boolean right, boolean closed, int fewest) {
    int last = breaks.length - 2;
    for (int digits = Math.max(1, fewest); digits <= Math.max(MOST_DIGITS, fewest); digits++) {
      int shown = digits;
      boolean pad = breaks[0] == Double.NEGATIVE_INFINITY;
      List<String> ends =
          Arrays.stream(breaks)
              .mapToObj(b -> b == Double.POSITIVE_INFINITY && pad ? " Inf" : general(b, shown))
              .toList();
      if (ends.stream().distinct().count() == ends.size()) {
        List<String> labels = new ArrayList<>();
        for (int k = 0; k <= last; k++) {
          String opening = right && !(closed && k == 0) ? "(" : "[";
          String closing = right || (closed && k == last) ? "]" : ")";
          labels.add(opening + ends.get(k) + "," + ends.get(k + 1) + closing);
        }
        return labels;
      }
    }
    return IntStream.rangeClosed(1, last + 1).mapToObj(k -> "Range_" + k).toList();
  }

  // C's %g, which unlike Java's drops trailing zeros and rounds the exact binary value.
  private static String general(double value, int digits) {
    if (Double.isInfinite(value)) {
      return Spelling.asInR(value);
    }
    BigDecimal rounded =
        new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < digits
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  static Column ifElse(Expr.Call call, Evaluator evaluator) {
    Arguments arguments = new Arguments(call, 3, "test, yes, no");
    int[] test = evaluator.operand(arguments.get("test")).truth();
    Column yes = evaluator.evaluate(arguments.get("yes"));
    Column no = evaluator.evaluate(arguments.get("no"));
    Column both = Column.stack(Column.stack(yes, no), new Logical(Column.MISSING));
    if (both instanceof Categorical text) {
      both = text.withLevels(Levels.sorted(text.levels()), false);
    }
    int[] picked = new int[evaluator.frame().rows()];
    for (int i = 0; i < picked.length; i++) {
      picked[i] =
          switch (test[test.length == 1 ? 0 : i]) {
            case 1 -> yes.size() == 1 ? 0 : i;
            case 0 -> yes.size() + (no.size() == 1 ? 0 : i);
            default -> yes.size() + no.size();
          };
    }
    return both.rows(picked);
  }
}
