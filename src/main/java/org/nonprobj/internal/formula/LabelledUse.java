package org.nonprobj.internal.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.nonprobj.internal.formula.Expr.Use;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Warns where what a variable makes of a column's codes disagrees with their labels. */
public record LabelledUse(Frame sample, String name, Run run) {
  /** Checks that the codes which some variables read in both samples have the same labels. */
  public void compare(List<Expr> variables, Frame survey) {
    Codebook own = Codebook.of(sample.notes(name));
    Codebook other = Codebook.of(survey.notes(name));
    if (own.isEmpty() || other.isEmpty()) {
      return;
    }
    // Where either holds labels, the two are matched by them unless Java's own term reads a code.
    Predicate<Expr> readsCodes =
        own.holdsCodes() && other.holdsCodes()
            ? v -> v.use(name) != Use.LABELS
            : v -> !(v instanceof Expr.Foreign) && use(v, Use.LABELS) != Use.LABELS;
    if (variables.stream().anyMatch(readsCodes)) {
      Set<String> used = own.chosen(sample.stored(name));
      used.addAll(other.chosen(survey.stored(name)));
      new Screen(run).labels(name, only(own, used), only(other, used), survey.description());
    }
  }

  private static Map<String, String> only(Codebook book, Set<String> codes) {
    Map<String, String> labels = new TreeMap<>(Codebook.CODE_ORDER);
    labels.putAll(book.labels());
    labels.keySet().retainAll(codes);
    return labels;
  }

  /**
   * A label is the sign that a code may be no quantity. Any two codes serve as a covariate, and 0
   * and 1 as a target.
   */
  public void review(Expr variable, boolean target) {
    Codebook book = Codebook.of(sample.notes(name));
    if (!book.isNumbered()
        || sample.notes(name).warnings().stream()
            .anyMatch(doubt -> doubt.code().equals("partly_labelled"))) {
      return;
    }
    Column column = sample.stored(name);
    boolean numbers = column instanceof Column.Numeric;
    Use use = use(variable, numbers ? Use.NUMBER : Use.LABELS);
    if (use.compareTo(Use.SCALE) < 0 || column instanceof Column.Unclear) {
      return;
    }
    Column values = Formula.values(variable, sample);
    if (values instanceof Column.Categorical) {
      return;
    }
    double[] codes = Labelled.codes(new Operators.Operand(column, name, sample, book)).values();
    // A code does no harm where it gives a gap, or falls short of a condition.
    int[] counted =
        Vectors.which(
            codes.length,
            i -> values instanceof Column.Logical met ? met.codes()[i] == 1 : !values.isMissing(i));
    Set<String> used =
        new HashSet<>(new Column.Numeric(codes).rows(counted).asCategorical().levels());
    Set<String> unanswered = NoAnswers.among(book.labels(), codes);
    unanswered.retainAll(used);
    if (!unanswered.isEmpty()) {
      run.warn(
          "labelled_as_number",
          "'%s' counts %s as a number. If that is no answer, %s. In R, haven::as_factor(%s) gives"
              + " categories.",
          name,
          Labelled.listed(book.labels(), unanswered),
          Screen.declaring(name, unanswered.stream().sorted(Codebook.CODE_ORDER).toList()),
          name);
    } else if (use == Use.NUMBER && !numbers) {
      reviewAnswers(variable, book);
    } else if (use == Use.NUMBER
        && !(values instanceof Column.Logical)
        && book.labels().keySet().containsAll(used)
        && !Set.of("0", "1").containsAll(used)
        && (target || used.size() > 2)) {
      run.warn(
          "labelled_as_number",
          "'%s' has the codes %s, which were used as numbers. In R, write haven::as_factor(%s)"
              + " for categories, or as.numeric(%s) for a scale.",
          name,
          Labelled.listed(book.labels(), used),
          name,
          name);
    }
  }

  // Only yes and no are categories that arithmetic takes.
  private void reviewAnswers(Expr variable, Codebook book) {
    if (book.codes().keySet().stream()
        .anyMatch(
            label -> Spelling.truth(label) >= 0 && Spelling.truth(label) != book.number(label))) {
      String column = new Expr.Name(name).text();
      run.warn(
          "labelled_as_number",
          "In '%s', '%s' counts as 1 for yes and 0 for no, although its codes are %s. Write"
              + " as.numeric(%s) for the codes, or compare it with a label.",
          variable.text(),
          name,
          Labelled.listed(book.labels(), book.labels().keySet()),
          column);
    }
  }

  /** Says what an expression makes of the codes, given what becomes of its own value. */
  private Use use(Expr expr, Use bare) {
    if (!expr.columns().contains(name)) {
      return Use.LABELS;
    }
    if (expr instanceof Expr.Name || expr instanceof Expr.Foreign) {
      return expr instanceof Expr.Name ? bare : expr.use(name);
    }
    List<Use> uses = new ArrayList<>();
    for (int k = 0; k < expr.parts().size(); k++) {
      uses.add(use(expr.parts().get(k), ofPart(expr, k, bare)));
    }
    return uses.stream().max(Comparator.naturalOrder()).orElseThrow();
  }

  private Use ofPart(Expr expr, int k, Use whole) {
    Use asLevels = sample.notes(name).holdsCodes() ? Use.CATEGORIES : Use.LABELS;
    if (expr instanceof Expr.Chain chain) {
      return switch (chain.operators().get(Math.max(0, k - 1))) {
        case "==", "!=", "%in%" ->
            chain.parts().get(k == 0 ? 1 : 0).strings().findAny().isPresent()
                ? Use.LABELS
                : Use.CATEGORIES;
        case "<", "<=", ">", ">=" -> Use.SCALE;
        case "&", "&&", "|", "||" -> asLevels;
        default -> Use.NUMBER;
      };
    }
    if (expr instanceof Expr.Call call) {
      return switch (call.function()) {
        case "I" -> whole;
        case "ifelse" -> k == 0 ? asLevels : whole;
        case "as.numeric" -> Use.SCALE;
        case "is.na" -> Use.LABELS;
        case "factor", "as.factor", "ordered", "relevel" -> asLevels;
        default -> Use.NUMBER;
      };
    }
    return expr instanceof Expr.Unary unary
        ? unary.operator().equals("!") ? asLevels : Use.NUMBER
        : whole;
  }
}
