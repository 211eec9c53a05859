package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Matrix;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** The rules by which two samples' different ways of writing one column come to the same type. */
public final class CommonTypes {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private CommonTypes() {}

  /**
   * Returns a column as the sample writes it: in its type, with its spelling of truth values and of
   * codes, and with its levels first. Returns null where that cannot be done.
   */
  public static @Nullable Column like(Column own, Column other) {
    if (own instanceof Categorical model) {
      Categorical text = respelled(model, other);
      return text == null
          ? null
          : text.withLevels(Levels.union(model.levels(), text.levels()), model.ordered());
    }
    if (own instanceof Matrix model) {
      return other instanceof Matrix given && given.columns().length == model.columns().length
          ? other
          : null;
    }
    if (own.getClass() == other.getClass()) {
      return other;
    }
    Logical truth = logical(other);
    if (own instanceof Logical) {
      return truth;
    }
    if (truth != null) {
      return own instanceof Numeric && logical(own) != null ? new Numeric(truth.numbers()) : null;
    }
    return other instanceof Categorical text && text.spellsNumbers()
        ? new Numeric(text.byLevel(Spelling::number))
        : null;
  }

  /**
   * Returns the sample's column in the type that can hold a survey's too: numbers become categories
   * beside codes or labels, as TRUE and FALSE do beside other words, and half a pair of answers
   * becomes TRUE and FALSE.
   */
  static Column widened(String name, Frame sample, Frame survey) {
    Column own = sample.stored(name);
    Column other = survey.stored(name);
    if (own instanceof Numeric
        && other instanceof Categorical text
        && (logical(own) == null || logical(text) == null)) {
      Column labelled = labelled(name, sample, survey);
      return Objects.requireNonNullElse(
          labelled instanceof Numeric ? codes(text, own) : labelled, own);
    }
    if (own instanceof Logical && other instanceof Categorical && logical(other) == null) {
      return own.asCategorical();
    }
    Logical truth = own instanceof Categorical text && !text.isPair() ? text.asLogical() : null;
    return truth != null && logical(other) != null && !spelledAlike(own, other) ? truth : own;
  }

  /** Returns a column's codes as the labels that another frame holds, by the labels of either. */
  public static Column labelled(String name, Frame frame, Frame other) {
    Column own = frame.stored(name);
    if (!(other.stored(name) instanceof Categorical text) || other.notes(name).holdsCodes()) {
      return own;
    }
    Map<String, String> theirs = other.notes(name).valueLabels();
    boolean borrows =
        own instanceof Numeric
            && frame.notes(name).valueLabels().isEmpty()
            && !theirs.isEmpty()
            && (logical(text) == null || logical(own) == null);
    return borrows ? own.asCategorical().renamed(theirs) : frame.labelled(name, text.levels());
  }

  /** Returns a column in the sample's spelling but its own order, or null as {@link #like} does. */
  public static @Nullable Categorical respelled(Categorical own, Column other) {
    if (other instanceof Categorical text && text.levels().equals(own.levels())) {
      return text;
    }
    Categorical model = own.pared();
    Logical truth = model.isPair() && !spelledAlike(model, other) ? logical(other) : null;
    if (truth != null) {
      int yes = Spelling.truth(model.levels().get(1));
      return new Categorical(
          truth.asCategorical().recode(new int[] {1 - yes, yes}), model.levels(), model.ordered());
    }
    if (other instanceof Categorical text) {
      return text.renamed(padded(model.levels(), text.levels()));
    }
    return other instanceof Logical ? other.asCategorical() : codes(model, other);
  }

  private static boolean spelledAlike(Column own, Column other) {
    return own instanceof Categorical first
        && other instanceof Categorical second
        && (first.levels().containsAll(second.levels())
            || second.levels().containsAll(first.levels()));
  }

  /** Pairs the codes that differ in leading zeros alone, where each has one such twin. */
  private static Map<String, String> padded(List<String> own, List<String> other) {
    Map<String, String> twins = new HashMap<>();
    Map<String, List<String>> ours = byDigits(own);
    for (Map.Entry<String, List<String>> theirs : byDigits(other).entrySet()) {
      List<String> same = ours.getOrDefault(theirs.getKey(), List.of());
      if (same.size() == 1 && theirs.getValue().size() == 1) {
        twins.put(theirs.getValue().get(0), same.get(0));
      }
    }
    return twins;
  }

  private static Map<String, List<String>> byDigits(List<String> levels) {
    return levels.stream()
        .filter(DIGITS.asMatchPredicate())
        .collect(Collectors.groupingBy(level -> level.replaceFirst("^0+", "")));
  }

  // A file whose codes all lack a leading zero, or lost it in a spreadsheet, reads as numbers.
  private static @Nullable Categorical codes(Categorical model, Column column) {
    Map<String, String> codeOfNumber = new HashMap<>();
    for (String code : model.levels()) {
      double number = Spelling.number(code);
      if (!Double.isNaN(number) && codeOfNumber.put(Spelling.label(number), code) != null) {
        return null;
      }
    }
    return column instanceof Numeric && !codeOfNumber.isEmpty()
        ? column.asCategorical().renamed(codeOfNumber)
        : null;
  }

  /** Returns a column as TRUE and FALSE, if it spells them or is all 0 and 1. */
  static @Nullable Logical logical(Column column) {
    if (column instanceof Numeric numbers) {
      double[] values = numbers.values();
      return Arrays.stream(values).allMatch(v -> v == 0 || v == 1 || Double.isNaN(v))
          ? new Logical(
              Arrays.stream(values).mapToInt(v -> Double.isNaN(v) ? -1 : (int) v).toArray())
          : null;
    }
    return column instanceof Logical logical
        ? logical
        : column instanceof Categorical text ? text.pared().asLogical() : null;
  }
}
