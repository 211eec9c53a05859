package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.internal.options.Message;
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
    Message problem = null;
    if (!option.equals("outcome")) {
      problem =
          Message.of(
              "is a random effect, which only `outcome` takes. Write the group as a plain term");
    } else if (!bar.parts().get(0).text().equals("1")) {
      problem =
          Message.of(
              "is a random slope, and only random intercepts are fitted. Write each in parentheses,"
                  + " as x + (1 | group), or a condition as I(a | b)");
    } else if (!bar.operators().equals(List.of("|"))) {
      problem = Message.of("must have a single bar, as in (1 | group)");
    }
    if (problem != null) {
      throw badInput("In `%s`, '%s' %s.", option, bar.text(), problem);
    }
    Expr groups = bar.parts().get(1);
    List<List<Expr>> nested = new ArrayList<>();
    List<Expr> outer = new ArrayList<>();
    for (Expr level : split(groups, "/")) {
      outer.addAll(split(level, ":"));
      nested.add(outer.stream().distinct().toList());
    }
    if (outer.stream()
        .anyMatch(
            v ->
                !(v instanceof Expr.Call || v instanceof Expr.Name || v instanceof Expr.Foreign)
                    || v.text().equals("."))) {
      throw badInput(
          "In `%s`, '%s' must name a group, as in (1 | a), (1 | a:b) or (1 | a/b). Give each group"
              + " its own term.",
          option, bar.text());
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
