package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Frame;

/**
 * One row of the table of questions, as text. An empty cell leaves its default.
 *
 * @param number from 1, below the header
 */
record QuestionRow(
    int number,
    String name,
    String title,
    @Nullable QuestionType type,
    String columns,
    String base,
    String missing,
    String nets,
    String scores)
    implements Serializable {

  /** Returns the sample's columns that hold the answers. */
  List<String> columnsIn(Frame sample) {
    if (columns.isEmpty() || sample.has(columns)) {
      String only = columns.isEmpty() ? name : columns;
      sample.stored(only);
      return List.of(only);
    }
    Set<String> found = new LinkedHashSet<>();
    for (String entry : Lists.split(columns, ";,")) {
      String whole = Lists.unquoted(entry);
      List<String> words = Lists.split(entry, " ");
      boolean several =
          matching(whole, sample).isEmpty()
              && words.stream().anyMatch(word -> !matching(word, sample).isEmpty());
      for (String pattern : several ? words : List.of(whole)) {
        List<String> own = matching(pattern, sample);
        if (own.isEmpty() && isPattern(pattern)) {
          throw badInput(
              "The pattern '%s' matches no column of %s.%s",
              pattern, sample.description(), Words.suggest(pattern, sample.names()));
        }
        sample.stored(own.isEmpty() ? pattern : own.get(0));
        found.addAll(own);
      }
    }
    if (found.isEmpty()) {
      throw badInput(
          "Its columns, '%s', name no column. List them, or leave the cell empty.", columns);
    }
    return List.copyOf(found);
  }

  private static boolean isPattern(String text) {
    return text.contains("*") || text.contains("?");
  }

  /** Returns the column of this name, or else those that it matches, with * and ? as in a shell. */
  static List<String> matching(String pattern, Frame sample) {
    if (sample.has(pattern) || !isPattern(pattern)) {
      return sample.has(pattern) ? List.of(pattern) : List.of();
    }
    return sample.names().stream()
        .filter(name -> FilenameUtils.wildcardMatch(name, pattern))
        .toList();
  }

  /** Does some work on the row, and names the row in its error. */
  <T> T reading(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw badInput(e, "%s: %s", place(number, name), Faults.messageOf(e));
    }
  }

  static Message place(int number, String name) {
    return Message.of("Row %s of `questions` ('%s')", number, name);
  }
}
