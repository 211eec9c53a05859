package org.nonprobj.internal.questions;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The titles of a question's columns, as in "Which brands? - Acme", taken apart.
 *
 * @param shared the question that they all start with; empty without one
 * @param own what is left of each
 */
record Titles(String shared, List<String> own) {
  private static final Pattern END = Pattern.compile("(?s)(.*)(\\h[-–—]\\h|[:?]\\h|\\h\\[)");

  static Titles of(List<ColumnAnswers> columns) {
    List<String> all = columns.stream().map(ColumnAnswers::title).toList();
    String common = all.get(0);
    for (String title : all) {
      int same = Arrays.mismatch(common.toCharArray(), title.toCharArray());
      common = same < 0 ? common : common.substring(0, same);
    }
    if (all.size() > 1 && Set.copyOf(all).size() == 1) {
      return new Titles(common, columns.stream().map(ColumnAnswers::column).toList());
    }
    Matcher end = END.matcher(common);
    if (all.size() == 1
        || !end.lookingAt()
        || all.stream().anyMatch(t -> t.length() == end.end())) {
      return new Titles("", all);
    }
    String close = end.group(2).endsWith("[") ? "]$" : "$";
    return new Titles(
        end.group(1) + (end.group(2).startsWith("?") ? "?" : ""),
        all.stream().map(title -> title.substring(end.end()).replaceFirst(close, "")).toList());
  }
}
