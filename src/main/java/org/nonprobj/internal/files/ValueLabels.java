package org.nonprobj.internal.files;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** Decides whether a column's labelled codes are categories or quantities. */
final class ValueLabels {
  private static final int LONGEST_SCALE = 10;
  private static final Pattern NO_ANSWER =
      Pattern.compile(
          "(?i)refus|n.t know|not know|missing|no answer|not"
              + " (applicable|asked|sure)|skip|\\b(dk|n/?a)\\b");

  private final Variable variable;
  private final String subject;
  private final Map<Object, String> labels = new HashMap<>();
  private final NavigableMap<Double, String> numbered = new TreeMap<>();

  ValueLabels(Variable variable, Set<Object> missing, String subject) {
    this.variable = variable;
    this.subject = subject;
    variable
        .labels()
        .forEach(
            (code, label) -> {
              if (!label.isBlank() && !missing.contains(code)) {
                labels.put(code, Spelling.composed(label.strip()));
              }
            });
    // Codes that share a label stay apart.
    Map<String, Integer> uses = new HashMap<>();
    labels.values().forEach(label -> uses.merge(label, 1, Integer::sum));
    labels.replaceAll(
        (code, label) ->
            uses.getOrDefault(label, 0) > 1
                ? label + " (" + CaseColumn.spelled(code) + ")"
                : label);
    labels.forEach(
        (code, label) -> {
          if (code instanceof Double number) {
            numbered.put(number, label);
          }
        });
  }

  ColumnNotes notes(List<Notice> warnings) {
    return notes(warnings, false);
  }

  private ColumnNotes notes(List<Notice> warnings, boolean holdsCodes) {
    Map<String, String> spelled = new HashMap<>();
    labels.forEach((code, label) -> spelled.put(CaseColumn.spelled(code), label));
    return new ColumnNotes(variable.title().strip(), spelled, holdsCodes, "", warnings);
  }

  /** Returns text as categories; {@code coded} holds each row's place in {@code texts}. */
  CaseColumn.Finished applyTo(int[] coded, List<String> texts) {
    List<String> order = Levels.sorted(texts);
    if (texts.stream().noneMatch(text -> Double.isNaN(Spelling.number(text)))) {
      order = order.stream().sorted(Comparator.comparingDouble(Spelling::number)).toList();
    }
    Column.Categorical codes = new Column.Categorical(coded, texts, false).withLevels(order, false);
    List<String> names =
        order.stream().map(t -> labels.getOrDefault(t, Spelling.composed(t.strip()))).toList();
    return new CaseColumn.Finished(renamed(codes, names), notes(List.of()), labels);
  }

  /** Returns numbers as categories or as they are. */
  CaseColumn.Finished applyTo(double[] values, boolean categorical) {
    Column.Numeric numbers = new Column.Numeric(values);
    if (numbered.isEmpty() && !categorical) {
      return new CaseColumn.Finished(numbers, notes(absentLabels()), Map.of());
    }
    Column.Categorical codes = numbers.asCategorical();
    Map<String, String> named = new HashMap<>();
    numbered.forEach((code, label) -> named.put(Spelling.label(code), label));
    List<String> with = codes.levels().stream().filter(named::containsKey).toList();
    List<String> without = codes.levels().stream().filter(c -> !named.containsKey(c)).toList();
    if (categorical || with.size() > 2 * without.size()) {
      List<String> names = codes.levels().stream().map(c -> named.getOrDefault(c, c)).toList();
      List<Notice> doubts =
          categorical || without.isEmpty()
              ? List.of()
              : warning(
                  "unlabelled_codes",
                  "is read as categories, but has no label for %s. Label each code, or list it in"
                      + " `missing`.",
                  without);
      return new CaseColumn.Finished(renamed(codes, names), notes(doubts), labels);
    }
    if (with.isEmpty() || anchorAScale(values)) {
      return new CaseColumn.Finished(numbers, notes(List.of(), true), Map.of());
    }
    List<Notice> doubts =
        warning(
            "partly_labelled",
            "is read as numbers, including the labelled codes %s. List those that are no quantities"
                + " in `missing`, or name the column in `categorical`.",
            with.stream().map(c -> c + " = " + named.get(c)).toList());
    return new CaseColumn.Finished(numbers, notes(doubts, true), labels);
  }

  // A short scale or a 0 to 100 thermometer, labelled at its ends and perhaps its middle.
  private boolean anchorAScale(double[] values) {
    double low = numbered.firstKey();
    double high = numbered.lastKey();
    boolean even =
        numbered.size() == 2 || (numbered.size() == 3 && numbered.containsKey((low + high) / 2));
    // A 9 after answers from 1 to 5 is not the scale's end.
    boolean unbroken =
        high - low <= LONGEST_SCALE && Arrays.stream(values).anyMatch(v -> v == high - 1);
    return even
        && (unbroken || (low == 0 && (high == 10 || high == 100)))
        && Arrays.stream(values).noneMatch(v -> v < low || v > high)
        && numbered.values().stream().noneMatch(label -> NO_ANSWER.matcher(label).find());
  }

  private List<Notice> absentLabels() {
    return variable.format().isEmpty()
        ? List.of()
        : warning(
            "labels_absent",
            "is read as numbers, but has the value labels '%s', which are not in the file. If the"
                + " numbers are codes, name the column in `categorical`.",
            variable.format());
  }

  private List<Notice> warning(String code, String predicate, Object value) {
    return List.of(Notice.of(code, "%s " + predicate, subject, value));
  }

  // Levels of one name become one, and those of no name are missing.
  private static Column.Categorical renamed(Column.Categorical codes, List<String> names) {
    List<String> levels = names.stream().filter(name -> !name.isEmpty()).distinct().toList();
    return new Column.Categorical(codes.codes(), names, false).withLevels(levels, false);
  }
}
