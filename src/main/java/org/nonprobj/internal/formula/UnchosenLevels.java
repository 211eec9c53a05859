package org.nonprobj.internal.formula;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;

/** Finds the labelled answers of a target that nobody chose. */
public final class UnchosenLevels {
  private UnchosenLevels() {}

  /**
   * Returns a target's levels with those answers in their places, if it has three or more.
   *
   * @param declared the levels of the target's factor, used or not
   * @param levels those that occur in the sample's rows in use
   */
  static List<String> added(Expr target, List<String> declared, List<String> levels, Frame sample) {
    Set<String> columns = Formula.columns(List.of(target), sample);
    if (levels.size() < 3 || columns.size() != 1) {
      return levels;
    }
    String name = columns.iterator().next();
    Codebook book = Codebook.of(sample.notes(name));
    Set<String> codes = book.isEmpty() ? Set.of() : unchosen(name, book, sample);
    if (codes.isEmpty()) {
      return levels;
    }
    List<String> labels = codes.stream().sorted(Codebook.CODE_ORDER).map(book::labelOf).toList();
    List<String> all;
    if (isTheColumn(target, name)) {
      Comparator<String> byCode = Comparator.comparing(book::codeOf, Codebook.CODE_ORDER);
      all =
          Levels.union(levels, book.holdsCodes() ? codes.stream().sorted(byCode).toList() : labels);
      all = isSorted(levels, byCode) ? all.stream().sorted(byCode).toList() : all;
    } else {
      all =
          declared.stream().filter(l -> levels.contains(l) || labels.contains(l.strip())).toList();
    }
    return all.size() > levels.size() && all.size() <= Target.MOST_LEVELS ? all : levels;
  }

  /** Returns the labelled codes that no row has, but for those of missing values. */
  public static Set<String> unchosen(String name, Codebook book, Frame sample) {
    Set<String> codes = new HashSet<>(book.labels().keySet());
    codes.removeAll(book.chosen(sample.stored(name)));
    Column whole = sample.unselected(name);
    if (!codes.isEmpty() && !whole.gaps().isEmpty()) {
      // A code that was made missing earlier, as haven does on reading, leaves its label behind.
      Set<String> leftBehind =
          whole instanceof Column.Numeric numbers
              ? NoAnswers.among(book.labels(), numbers.values())
              : codes.stream()
                  .filter(code -> NoAnswers.isSaidBy(book.labelOf(code)))
                  .collect(Collectors.toCollection(HashSet::new));
      leftBehind.removeAll(book.chosen(whole));
      codes.removeAll(leftBehind);
    }
    return codes;
  }

  // These have only the levels that occur. R's variables are known by their spelling alone.
  private static boolean isTheColumn(Expr target, String name) {
    String column = new Expr.Name(name).text();
    return target instanceof Expr.Name
        || Stream.of("I", "factor", "as.factor", "ordered")
            .anyMatch(function -> target.text().equals(function + "(" + column + ")"));
  }

  private static boolean isSorted(List<String> levels, Comparator<String> order) {
    return levels.stream().sorted(order).toList().equals(levels);
  }
}
