package org.nonprobj.internal.files;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Spelling;

/**
 * What a file says of one column.
 *
 * @param labels by code, a Double or a String; without the codes that are declared missing
 * @param unread why the column cannot be read, as the end of a sentence about it
 * @param format the name of value labels that the file itself lacks; empty without any
 */
record StoredVariable(
    String name,
    String title,
    Map<Object, String> labels,
    @Nullable String unread,
    String format,
    List<AnswerSet> sets) {
  StoredVariable {
    name = Spelling.composed(name.strip());
  }

  StoredVariable(
      String name,
      String title,
      Map<Object, String> labels,
      @Nullable String unread,
      String format) {
    this(name, title, labels, unread, format, List.of());
  }

  StoredVariable(String name, String title, Map<Object, String> labels) {
    this(name, title, labels, null, "");
  }
}
