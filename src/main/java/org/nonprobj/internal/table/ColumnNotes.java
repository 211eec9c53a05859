package org.nonprobj.internal.table;

import java.util.List;
import java.util.Map;
import org.nonprobj.internal.options.Notice;

/**
 * What a file says of a column beyond its values.
 *
 * @param title its variable label or question text; empty without one
 * @param valueLabels the label of each code that has one and is not declared missing
 * @param warnings doubts about how it was read, which a fit raises if it uses the column
 */
public record ColumnNotes(String title, Map<Double, String> valueLabels, List<Notice> warnings) {
  /** Nothing. */
  public static final ColumnNotes NONE = new ColumnNotes("", Map.of(), List.of());
}
