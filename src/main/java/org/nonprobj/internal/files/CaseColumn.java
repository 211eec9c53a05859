package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Decoding;
import org.nonprobj.internal.csv.MissingValues;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** Collects the typed cells of one column. */
final class CaseColumn {
  private static final String UNDECODABLE =
      "has bytes that are not text in its encoding. Name the code page with `encoding`.";

  final StoredVariable variable;
  private final String subject;
  private final boolean categorical;
  private final MissingValues declared;
  private final Set<Object> missing = new HashSet<>();
  private final Set<Object> taken = new HashSet<>();
  private final Map<Object, Integer> words = new LinkedHashMap<>();
  // A row has a number or the code of a word, and NaN or MISSING for the other.
  private final DoubleStream.Builder numbers = DoubleStream.builder();
  private final IntStream.Builder codes = IntStream.builder();

  CaseColumn(StoredVariable variable, String file, ReadOptions settings) {
    this.variable = variable;
    subject = "Column " + Words.quote(variable.name()) + " of " + file;
    categorical = settings.categorical().test(variable.name());
    declared = new MissingValues(variable.name(), settings);
    Set<String> listed = declared.listed();
    missing.addAll(listed);
    listed.forEach(text -> missing.add(Spelling.number(text)));
    variable.labels().entrySet().stream()
        .filter(label -> listed.contains(label.getValue().strip()))
        // A number means the code, where it is both a code and another's label.
        .filter(label -> !variable.labels().containsKey(Spelling.number(label.getValue().strip())))
        .forEach(label -> missing.add(label.getKey()));
  }

  void add(@Nullable Object cell) {
    boolean absent = cell == null || (!missing.isEmpty() && missing.contains(cell));
    if (absent && cell != null) {
      taken.add(cell);
    }
    if (!absent && cell instanceof Double number) {
      numbers.add(number);
      codes.add(Column.MISSING);
    } else {
      numbers.add(Double.NaN);
      codes.add(absent ? Column.MISSING : words.computeIfAbsent(cell, c -> words.size()));
    }
  }

  Column.Unclear unclear(int rows, String predicate) {
    return new Column.Unclear(rows, Message.of("%s " + predicate, subject), null);
  }

  ValueLabels.Labelled finish() {
    double[] values = numbers.build().toArray();
    return typed(values).doubting(lostAnswers(values));
  }

  /** Returns the cells as the file holds them, in place of {@link #finish}. */
  StoredColumn stored(Consumer<Notice> doubts) {
    double[] values = numbers.build().toArray();
    lostAnswers(values).forEach(doubts);
    Column cells = words.isEmpty() ? new Column.Numeric(values) : asWords(values, false);
    if (cells instanceof Column.Categorical text) {
      List<String> filled = text.levels().stream().filter(level -> !level.isEmpty()).toList();
      cells = text.withLevels(Levels.sorted(filled), false);
    }
    if (isUndecodable()) {
      throw badInput("%s", unclear(0, UNDECODABLE).problem());
    }
    Map<Object, String> labels = new HashMap<>(variable.labels());
    labels.keySet().removeAll(missing);
    return new StoredColumn(new StoredVariable(variable.name(), variable.title(), labels), cells);
  }

  private List<Notice> lostAnswers(double[] values) {
    List<Double> lost =
        taken.stream()
            .map(cell -> Spelling.number(Cases.spelled(cell)))
            .filter(Double::isFinite)
            .toList();
    if (lost.isEmpty()) {
      return List.of();
    }
    Map<String, String> labels = new HashMap<>();
    variable.labels().forEach((code, label) -> labels.put(Cases.spelled(code), label.strip()));
    DoubleStream spelled =
        words.keySet().stream().mapToDouble(w -> Spelling.number(Cases.spelled(w)));
    return declared.doubts(
        subject, lost, DoubleStream.concat(Arrays.stream(values), spelled).toArray(), labels);
  }

  private ValueLabels.Labelled typed(double[] values) {
    ValueLabels labels = new ValueLabels(variable, missing, subject);
    if (words.isEmpty()) {
      return labels.applyTo(values, categorical);
    }
    Column cells = asWords(values, categorical);
    if (!(cells instanceof Column.Categorical spelled)) {
      return labels.beside(cells);
    }
    ValueLabels.Labelled text = labels.applyTo(spelled.codes(), spelled.levels());
    return isUndecodable()
        ? new ValueLabels.Labelled(unclear(values.length, UNDECODABLE), text.notes(), text.cells())
        : text;
  }

  private Column asWords(double[] values, boolean evenTruth) {
    int[] coded = codes.build().toArray();
    List<Object> distinct = List.copyOf(words.keySet());
    if (distinct.get(0) instanceof Boolean && !evenTruth) {
      Arrays.setAll(
          coded, i -> coded[i] < 0 ? Column.MISSING : (Boolean) distinct.get(coded[i]) ? 1 : 0);
      return new Column.Logical(coded);
    }
    // Identifiers too long for a double come as text, among shorter ones that come as numbers.
    for (int i = 0; i < coded.length; i++) {
      if (!Double.isNaN(values[i])) {
        coded[i] = words.computeIfAbsent(values[i], c -> words.size());
      }
    }
    return new Column.Categorical(
        coded, words.keySet().stream().map(Cases::spelled).toList(), false);
  }

  private boolean isUndecodable() {
    return words.keySet().stream()
        .anyMatch(word -> Cases.spelled(word).indexOf(Decoding.UNDECODABLE) >= 0);
  }
}
