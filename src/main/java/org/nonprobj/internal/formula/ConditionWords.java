package org.nonprobj.internal.formula;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Puts a condition into words, with the titles of its columns and the labels of their codes. */
public record ConditionWords(Frame frame) {
  private static final Map<String, String> COMPARISONS =
      Map.of(
          "==",
          "is",
          "%in%",
          "is",
          "!=",
          "is not",
          "<",
          "is under",
          "<=",
          "is at most",
          ">",
          "is over",
          ">=",
          "is at least");

  /** Returns words such as "“Do you drive?” is Yes". What has none stays as it is written. */
  public static String of(String condition, Frame frame) {
    return new ConditionWords(frame).words(Parser.parse("base", condition).right());
  }

  private String words(Expr expr) {
    if (expr instanceof Expr.Group group) {
      return isLogic(group.inner()) ? "(" + words(group.inner()) + ")" : words(group.inner());
    }
    if (expr instanceof Expr.Unary not && not.operator().equals("!")) {
      return isMissing(not.operand())
          ? subject(not.operand().parts().get(0)) + " was answered"
          : "it is not so that " + words(not.operand());
    }
    if (isMissing(expr)) {
      return subject(expr.parts().get(0)) + " was not answered";
    }
    if (!(expr instanceof Expr.Chain chain)) {
      return expr instanceof Expr.Name ? subject(expr) + " holds" : expr.text();
    }
    String operator = chain.operators().get(0);
    if (isLogic(chain)) {
      String link = operator.startsWith("&") ? " and " : " or ";
      return chain.parts().stream().map(this::words).collect(Collectors.joining(link));
    }
    if (chain.parts().size() != 2
        || !COMPARISONS.containsKey(operator)
        || !(chain.parts().get(0) instanceof Expr.Name column)) {
      return expr.text();
    }
    Expr other = chain.parts().get(1);
    List<Expr> values =
        other.calls("c") && other instanceof Expr.Call ? other.parts() : List.of(other);
    return values.stream()
        .map(value -> answer(value, Codebook.of(frame.notes(column.name()))))
        .collect(
            Collectors.joining(
                " or ", subject(column) + " " + COMPARISONS.get(operator) + " ", ""));
  }

  private static boolean isLogic(Expr expr) {
    return expr instanceof Expr.Chain chain && chain.operators().get(0).matches("&&?|\\|\\|?");
  }

  private static boolean isMissing(Expr expr) {
    return expr instanceof Expr.Call call
        && call.function().equals("is.na")
        && call.parts().size() == 1;
  }

  private String subject(Expr expr) {
    String title = expr instanceof Expr.Name column ? frame.notes(column.name()).title() : "";
    return title.isBlank() ? expr.label() : "“" + title + "”";
  }

  private String answer(Expr value, Codebook book) {
    if (!(value instanceof Expr.Literal constant) || constant.value().isMissing(0)) {
      return subject(value);
    }
    String spelled = constant.value().asCategorical().level(0);
    return constant.value() instanceof Column.Numeric ? book.labelOf(spelled) : book.label(spelled);
  }
}
