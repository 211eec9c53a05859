package org.nonprobj.internal.files;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Spelling;

/** Collects the typed cells of one column. */
final class CaseColumn {
  private final Variable variable;
  private final String subject;
  private final boolean categorical;
  private final Set<Object> missing = new HashSet<>();
  private final Map<Object, Integer> words = new LinkedHashMap<>();
  // A row has a number or the code of a word, and NaN or MISSING for the other.
  private final DoubleStream.Builder numbers = DoubleStream.builder();
  private final IntStream.Builder codes = IntStream.builder();

  /**
   * A whole column.
   *
   * @param shown the text that stands for each code in a copy
   */
  record Finished(Column column, ColumnNotes notes, Map<Object, String> shown) {}

  CaseColumn(Variable variable, String file, ReadOptions settings) {
    this.variable = variable;
    subject = "Column " + Words.quote(variable.name()) + " of " + file;
    categorical = settings.categorical().test(variable.name());
    Set<String> listed = Objects.requireNonNullElse(settings.missing(), Set.of());
    missing.addAll(listed);
    listed.forEach(text -> missing.add(Spelling.number(text)));
    variable.labels().entrySet().stream()
        .filter(label -> listed.contains(label.getValue().strip()))
        .forEach(label -> missing.add(label.getKey()));
  }

  static String spelled(Object cell) {
    if (cell instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    return cell instanceof Double number ? Spelling.label(number) : cell.toString();
  }

  Variable variable() {
    return variable;
  }

  void add(@Nullable Object cell) {
    boolean absent = cell == null || (!missing.isEmpty() && missing.contains(cell));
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

  Finished finish() {
    double[] values = numbers.build().toArray();
    int[] coded = codes.build().toArray();
    ValueLabels labels = new ValueLabels(variable, missing, subject);
    if (words.isEmpty()) {
      return labels.applyTo(values, categorical);
    }
    List<Object> distinct = List.copyOf(words.keySet());
    if (distinct.get(0) instanceof Boolean && !categorical) {
      Arrays.setAll(
          coded, i -> coded[i] < 0 ? Column.MISSING : (Boolean) distinct.get(coded[i]) ? 1 : 0);
      return new Finished(new Column.Logical(coded), labels.notes(List.of()), Map.of());
    }
    // Identifiers too long for a double come as text, among shorter ones that come as numbers.
    for (int i = 0; i < coded.length; i++) {
      if (!Double.isNaN(values[i])) {
        coded[i] = words.computeIfAbsent(values[i], c -> words.size());
      }
    }
    if (words.keySet().stream().anyMatch(word -> spelled(word).indexOf('\uFFFD') >= 0)) {
      String problem =
          "has bytes that are not text in its encoding. Name the code page with `encoding`.";
      return new Finished(unclear(coded.length, problem), labels.notes(List.of()), Map.of());
    }
    return labels.applyTo(coded, words.keySet().stream().map(CaseColumn::spelled).toList());
  }
}
