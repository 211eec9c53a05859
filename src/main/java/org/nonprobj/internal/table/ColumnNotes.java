package org.nonprobj.internal.table;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.nonprobj.internal.options.Notice;

/**
 * What a file, or R, says of a column beyond its values.
 *
 * @param title its variable label or question text; empty without one
 * @param valueLabels the label of each code that has one and is not declared missing
 * @param holdsCodes whether the column's values are those codes, and not their labels
 * @param unit words such as "a time", for numbers that only their like can be compared with
 * @param warnings doubts about how it was read, which a fit raises if it uses the column
 * @param sets the multiple-response sets that the column belongs to
 */
public record ColumnNotes(
    String title,
    Map<String, String> valueLabels,
    boolean holdsCodes,
    String unit,
    List<Notice> warnings,
    List<AnswerSet> sets) {
  /** Nothing. */
  public static final ColumnNotes NONE = new ColumnNotes("", List.of());

  /** Creates the notes of a column that is in no set. */
  public ColumnNotes(
      String title,
      Map<String, String> valueLabels,
      boolean holdsCodes,
      String unit,
      List<Notice> warnings) {
    this(title, valueLabels, holdsCodes, unit, warnings, List.of());
  }

  /** Creates the notes of a column without value labels. */
  public ColumnNotes(String title, List<Notice> warnings) {
    this(title, Map.of(), false, "", warnings);
  }

  /** Returns the notes with more warnings. */
  public ColumnNotes plus(List<Notice> more) {
    List<Notice> all = Stream.concat(warnings.stream(), more.stream()).toList();
    return new ColumnNotes(title, valueLabels, holdsCodes, unit, all, sets);
  }
}
