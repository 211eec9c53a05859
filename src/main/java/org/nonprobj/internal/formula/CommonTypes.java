package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** The two samples, with one type for each column that a formula reads in both. */
record CommonTypes(Frame sample, Frame survey) {
  static CommonTypes of(Frame sample, Frame survey, Collection<Expr> variables) {
    CommonTypes frames = new CommonTypes(sample, survey);
    for (String name : variables.stream().flatMap(v -> v.columns().stream()).distinct().toList()) {
      // Names such as the T of poly(x, 2, raw = T) are no columns.
      frames = sample.has(name) ? frames.reconcile(name) : frames;
    }
    for (Expr variable : variables) {
      frames.refuseOneSpelling(variable);
    }
    return frames;
  }

  /** Returns rows of the sample's column in the type and on the levels that it was given. */
  static Column like(Column prototype, Column column) {
    if (prototype instanceof Categorical model) {
      Categorical text =
          Objects.requireNonNullElseGet(categories(column, model), column::asCategorical);
      return text.withLevels(Levels.union(model.levels(), text.levels()), model.ordered());
    }
    return prototype instanceof Logical ? Objects.requireNonNull(logical(column)) : column;
  }

  // sex == "male" would be false for all the men of a survey that writes "Male".
  private void refuseOneSpelling(Expr variable) {
    Set<String> named = variable.strings().collect(Collectors.toSet());
    for (String name : variable.columns()) {
      if (!named.isEmpty()
          && sample.has(name)
          && sample.stored(name) instanceof Categorical own
          && survey.stored(name) instanceof Categorical other) {
        new SharedLevels(sample, survey)
            .refuseNearMatches(name, own, other, (a, b) -> named.contains(a) != named.contains(b));
      }
    }
  }

  /** Returns numbers that are all 0, 1 or missing as a logical column. */
  static @Nullable Logical zeroOne(Numeric column) {
    double[] values = column.values();
    return Arrays.stream(values).allMatch(v -> v == 0 || v == 1 || Double.isNaN(v))
        ? new Logical(Arrays.stream(values).mapToInt(v -> Double.isNaN(v) ? -1 : (int) v).toArray())
        : null;
  }

  private CommonTypes reconcile(String name) {
    Column own = sample.stored(name);
    Column other = survey.stored(name);
    if (own instanceof Column.Unclear
        || other instanceof Column.Unclear
        || (own.getClass() == other.getClass() && !(own instanceof Categorical))
        || IntStream.range(0, other.size()).allMatch(other::isMissing)) {
      return this;
    }
    Logical ownTruth = logical(own);
    Logical otherTruth = logical(other);
    if (ownTruth != null && otherTruth != null) {
      Column respelled = spelledLike(own, otherTruth);
      return respelled == null ? with(name, ownTruth, otherTruth) : with(name, own, respelled);
    }
    Categorical ownText = categories(own, other);
    Categorical otherText = categories(other, own);
    if (ownText == null || otherText == null) {
      throw badInput(
          "Column '%s' holds %s in %s but %s in %s. Code it the same way in both.",
          name, describe(own), sample.description(), describe(other), survey.description());
    }
    List<String> levels = Levels.union(ownText.levels(), otherText.levels());
    return with(
        name,
        new Categorical(ownText.codes(), levels, ownText.ordered()),
        otherText.withLevels(levels, ownText.ordered()));
  }

  private CommonTypes with(String name, Column own, Column other) {
    return new CommonTypes(sample.with(name, own), survey.with(name, other));
  }

  private static @Nullable Logical logical(Column column) {
    if (column instanceof Numeric numbers) {
      return zeroOne(numbers);
    }
    return column instanceof Logical logical ? logical : column.asCategorical().asLogical();
  }

  // The sample's spelling of yes and no names the model's columns, so the survey adopts it.
  private static @Nullable Column spelledLike(Column model, Logical truth) {
    if (model instanceof Numeric) {
      return new Numeric(truth.numbers());
    }
    if (model instanceof Categorical text
        && text.levels().size() == 2
        && Spelling.truth(text.levels().get(0)) != Spelling.truth(text.levels().get(1))) {
      int yes = Spelling.truth(text.levels().get(1));
      int[] codes = truth.asCategorical().recode(new int[] {1 - yes, yes});
      return new Categorical(codes, text.levels(), text.ordered());
    }
    return null;
  }

  // A file whose codes all lack a leading zero, or lost it in a spreadsheet, reads as numbers.
  private static @Nullable Categorical categories(Column column, Column other) {
    if (column instanceof Categorical text) {
      return text;
    }
    if (!(column instanceof Numeric) || !(other instanceof Categorical codes)) {
      return null;
    }
    Map<String, String> codeOfNumber = new HashMap<>();
    for (String code : codes.levels()) {
      double number = Spelling.number(code);
      if (!Double.isNaN(number) && codeOfNumber.put(Spelling.label(number), code) != null) {
        return null;
      }
    }
    if (codeOfNumber.isEmpty()) {
      return null;
    }
    Categorical numbers = column.asCategorical();
    List<String> levels =
        numbers.levels().stream().map(level -> codeOfNumber.getOrDefault(level, level)).toList();
    return new Categorical(numbers.codes(), levels, false);
  }

  private static String describe(Column column) {
    if (column instanceof Categorical text) {
      return "the categories " + Words.list(text.levels());
    }
    return column instanceof Logical ? "TRUE and FALSE" : "numbers";
  }
}
