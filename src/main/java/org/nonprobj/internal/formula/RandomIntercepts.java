package org.nonprobj.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Reads terms such as {@code (1 | state)}, {@code (1 | educ:age)} and {@code (1 | state/county)}.
 */
final class RandomIntercepts {
  private RandomIntercepts() {}

  /** Says whether a term has a bar that is not the "or" of two conditions. */
  static boolean isTerm(Expr expr, Frame frame) {
    if (!(expr instanceof Expr.Chain bar) || !bar.operators().get(0).startsWith("|")) {
      return false;
    }
    Expr left = bar.parts().get(0);
    return left instanceof Expr.Literal
        || !isCondition(bar.parts().get(1), frame)
        || (left instanceof Expr.Chain && !isCondition(left, frame));
  }

  private static boolean isCondition(Expr expr, Frame frame) {
    if (expr instanceof Expr.Group group) {
      return isCondition(group.inner(), frame);
    }
    if (expr instanceof Expr.Name name) {
      return frame.has(name.name()) && frame.stored(name.name()) instanceof Column.Logical;
    }
    return expr instanceof Expr.Unary
        || (expr instanceof Expr.Call call && call.function().equals("is.na"))
        || (expr instanceof Expr.Chain chain && chain.operators().get(0).matches("[&|<>=!]+|%in%"));
  }

  /** Returns the variables of each intercept that a term stands for. */
  static List<List<Expr>> of(String option, Expr.Chain bar) {
    if (!option.equals("outcome")) {
      throw bar.refusal(
          option,
          "is a random effect, which only `outcome` takes. Write the group as a plain term");
    } else if (!bar.parts().get(0).text().equals("1")) {
      throw bar.refusal(
          option,
          "is a random slope, and only random intercepts are fitted. Write each in parentheses,"
              + " as x + (1 | group), or a condition as I(a | b)");
    } else if (!bar.operators().equals(List.of("|"))) {
      throw bar.refusal(option, "must have a single bar, as in (1 | group)");
    }
    List<List<Expr>> nested = new ArrayList<>();
    List<Expr> outer = new ArrayList<>();
    for (Expr level : split(bar.parts().get(1), "/")) {
      outer.addAll(split(level, ":"));
      nested.add(outer.stream().distinct().toList());
    }
    for (Expr group : outer) {
      boolean variable =
          group instanceof Expr.Call || group instanceof Expr.Name || group instanceof Expr.Foreign;
      if (!variable || group.text().equals(".")) {
        throw bar.refusal(
            option,
            "must name a group, as in (1 | a), (1 | a:b) or (1 | a/b). Give each group its own"
                + " term");
      }
    }
    return nested;
  }

  private static List<Expr> split(Expr expr, String operator) {
    if (expr instanceof Expr.Group group) {
      return split(group.inner(), operator);
    }
    return expr instanceof Expr.Chain chain && chain.operators().stream().allMatch(operator::equals)
        ? chain.parts()
        : List.of(expr);
  }
}
