package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Operators.Operand;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Levels;

/**
 * The one rule for a labelled column: a number is compared with its code, and text with a label.
 */
final class Labelled {
  private Labelled() {}

  /** Returns one side of a comparison in the terms in which it meets the other. */
  static Operand facing(Operand side, Operand other, boolean equality) {
    Operand coded = side.book().isEmpty() ? other : side;
    Operand plain = side.book().isEmpty() ? side : other;
    if (coded.book().isEmpty() || (plain.column() instanceof Logical && plain.book().isEmpty())) {
      return side;
    }
    boolean inWords =
        !coded.book().isNumbered()
            || (plain.column() instanceof Categorical
                && coded.column() instanceof Categorical own
                && (equality || own.ordered()));
    if (!side.book().isEmpty()) {
      return side.with(inWords ? side.book().labelled(side.column()) : codes(side));
    }
    if (!(side.column() instanceof Categorical text)) {
      return side;
    }
    Codebook book = coded.book();
    if (inWords) {
      return side.with(
          text.renamed(text.levels().stream().collect(Collectors.toMap(t -> t, book::label))));
    }
    for (String word : text.usedLevels()) {
      if (Double.isNaN(book.number(word))) {
        throw unknown(coded, word);
      }
    }
    return side.with(new Numeric(text.byLevel(book::number)));
  }

  /** Returns the codes of a column whose codebook is numbered. */
  static Numeric codes(Operand values) {
    if (values.column() instanceof Numeric codes) {
      return codes;
    }
    Categorical labels = values.book().labelled(values.column());
    for (String level : labels.usedLevels()) {
      if (Double.isNaN(values.book().number(level))) {
        throw badInput(
            "'%s' has the level '%s' in %s, which has no code. Compare it with its labels.",
            values.text(), level, values.frame().description());
      }
    }
    return new Numeric(labels.byLevel(values.book()::number));
  }

  /** Returns the level of a column's categories that a constant names. */
  static String level(Codebook book, Column constant) {
    String spelled = constant.asCategorical().level(0);
    if (book.holdsCodes()) {
      return constant instanceof Numeric ? spelled : book.codes().getOrDefault(spelled, spelled);
    }
    return constant instanceof Numeric ? book.labelOf(spelled) : book.label(spelled);
  }

  /**
   * Refuses a constant that names no answer, chosen or not. Of a range, one number is enough, and a
   * column that is read as numbers may have any.
   */
  static void check(Operand values, List<Operand> constants) {
    if (values.column() instanceof Numeric) {
      return;
    }
    Codebook book = values.book();
    Set<String> answers = new HashSet<>(book.labelled(values.column()).levels());
    answers.addAll(book.codes().keySet());
    Set<Double> numbers = answers.stream().map(book::number).collect(Collectors.toSet());
    Set<String> met = new HashSet<>();
    for (Operand constant : constants) {
      if (constant.column() instanceof Categorical text
          ? answers.contains(book.label(text.level(0)))
          : constant.column() instanceof Logical
              || !book.isNumbered()
              || numbers.contains(constant.numbers()[0] + 0.0)) {
        met.add(constant.text());
      }
    }
    for (Operand constant : constants) {
      if (!met.contains(constant.text())) {
        throw constant.column() instanceof Categorical text
            ? unknown(values, text.level(0))
            : badInput(
                "'%s' has no code %s in %s. Its codes are %s.",
                values.text(),
                constant.text(),
                values.frame().description(),
                listed(book.labels(), book.labels().keySet()));
      }
    }
  }

  /** Writes some codes in order, each as in "9 = Refused". */
  static List<String> listed(Map<String, String> labels, Set<String> codes) {
    return codes.stream().sorted(Codebook.CODE_ORDER).map(c -> c + " = " + labels.get(c)).toList();
  }

  private static BadInputException unknown(Operand values, String word) {
    return badInput(
        "'%s' has no level '%s' in %s.%s",
        values.text(),
        word,
        values.frame().description(),
        Words.suggest(word, Levels.sorted(values.book().codes().keySet())));
  }
}
