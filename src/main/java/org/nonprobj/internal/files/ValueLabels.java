package org.nonprobj.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** Decides whether a column's labelled codes are categories or quantities. */
final class ValueLabels {
  private static final int LONGEST_SCALE = 10;

  private final StoredVariable variable;
  private final String subject;
  private final Map<Object, String> labels = new HashMap<>();
  private final NavigableMap<Double, String> numbered = new TreeMap<>();

  /**
   * A whole column.
   *
   * @param cells what a copy holds: the column, or its text if it is unclear
   */
  record Labelled(Column column, ColumnNotes notes, Column cells) {
    Labelled(Column column, ColumnNotes notes) {
      this(column, notes, column);
    }

    Labelled doubting(List<Notice> more) {
      return new Labelled(column, notes.plus(more), cells);
    }
  }

  ValueLabels(StoredVariable variable, Set<Object> missing, String subject) {
    this.variable = variable;
    this.subject = subject;
    Map<String, List<Object>> codes = new HashMap<>();
    for (Map.Entry<Object, String> label : variable.labels().entrySet()) {
      String text = Spelling.composed(label.getValue().strip());
      if (!text.isEmpty() && !missing.contains(label.getKey())) {
        codes.computeIfAbsent(text, t -> new ArrayList<>()).add(label.getKey());
      }
    }
    codes.forEach(this::add);
  }

  private void add(String text, List<Object> codes) {
    for (Object code : codes) {
      // Codes that share a label stay apart.
      String label = codes.size() > 1 ? withCode(text, code) : text;
      labels.put(code, label);
      if (code instanceof Double number) {
        numbered.put(number, label);
      }
    }
  }

  private static String withCode(String label, Object code) {
    return label + " (" + Cases.spelled(code) + ")";
  }

  /** Returns a column that the labels do not change. */
  Labelled beside(Column column) {
    return new Labelled(column, notes(List.of(), false));
  }

  private ColumnNotes notes(List<Notice> warnings, boolean holdsCodes) {
    Map<String, String> spelled = new HashMap<>();
    labels.forEach((code, label) -> spelled.put(Cases.spelled(code), label));
    return new ColumnNotes(
        variable.title().strip(), spelled, holdsCodes, "", warnings, variable.sets());
  }

  /** Returns text as categories; {@code coded} holds each row's place in {@code texts}. */
  Labelled applyTo(int[] coded, List<String> texts) {
    List<String> order = Levels.sorted(texts);
    if (texts.stream().noneMatch(text -> Double.isNaN(Spelling.number(text)))) {
      order = order.stream().sorted(Comparator.comparingDouble(Spelling::number)).toList();
    }
    Column.Categorical codes = new Column.Categorical(coded, texts, false).withLevels(order, false);
    List<String> names =
        order.stream().map(t -> labels.getOrDefault(t, Spelling.composed(t.strip()))).toList();
    return new Labelled(renamed(codes, names), notes(List.of(), false));
  }

  /** Returns numbers as categories or as they are. */
  Labelled applyTo(double[] values, boolean categorical) {
    Column.Numeric numbers = new Column.Numeric(values);
    if (numbered.isEmpty() && !categorical) {
      return new Labelled(numbers, notes(absentLabels(), false));
    }
    Column.Categorical codes = numbers.asCategorical();
    Map<String, String> named = new HashMap<>();
    numbered.forEach((code, label) -> named.put(Spelling.label(code), label));
    List<String> with = codes.levels().stream().filter(named::containsKey).toList();
    List<String> without = codes.levels().stream().filter(c -> !named.containsKey(c)).toList();
    if (categorical || with.size() > 2 * without.size()) {
      // A label such as 2 stays apart from a code 2 that has none.
      Set<String> bare = Set.copyOf(without);
      labels.replaceAll((code, label) -> bare.contains(label) ? withCode(label, code) : label);
      named.replaceAll((code, label) -> bare.contains(label) ? withCode(label, code) : label);
      List<String> names = codes.levels().stream().map(c -> named.getOrDefault(c, c)).toList();
      String doubt =
          "is read as categories, but has no label for %s. Label each code, or if it is no answer,"
              + " declare it with %s.";
      List<Notice> doubts =
          categorical || without.isEmpty()
              ? List.of()
              : warning(
                  "unlabelled_codes", doubt, without, Screen.missingIn(variable.name(), without));
      return new Labelled(renamed(codes, names), notes(doubts, false));
    }
    if (with.isEmpty() || anchorAScale(values, named)) {
      return new Labelled(numbers, notes(List.of(), true));
    }
    String doubt =
        "is read as numbers, including the labelled codes %s. Declare those that are no quantities,"
            + " as with %s, or name the column in `categorical`.";
    Set<String> likely = NoAnswers.among(named, values);
    List<String> unanswered = with.stream().filter(likely::contains).toList();
    Message advice =
        Screen.missingIn(
            variable.name(),
            unanswered.isEmpty() ? with.subList(with.size() - 1, with.size()) : unanswered);
    List<String> pairs = with.stream().map(c -> c + " = " + named.get(c)).toList();
    return new Labelled(numbers, notes(warning("partly_labelled", doubt, pairs, advice), true));
  }

  // A short scale or a 0 to 100 thermometer, labelled at its ends and perhaps its middle.
  private boolean anchorAScale(double[] values, Map<String, String> named) {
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
        && NoAnswers.among(named, values).isEmpty();
  }

  private List<Notice> absentLabels() {
    String doubt =
        "is read as numbers, but has the value labels '%s', which are not in the file. If the"
            + " numbers are codes, name the column in `categorical`.";
    return variable.format().isEmpty()
        ? List.of()
        : warning("labels_absent", doubt, variable.format());
  }

  private List<Notice> warning(String code, String predicate, Object... values) {
    return List.of(Notice.of(code, "%s %s", subject, Message.of(predicate, values)));
  }

  // Levels of one name become one, and those of no name are missing.
  private static Column.Categorical renamed(Column.Categorical codes, List<String> names) {
    List<String> levels = names.stream().filter(name -> !name.isEmpty()).distinct().toList();
    return new Column.Categorical(codes.codes(), names, false).withLevels(levels, false);
  }
}
