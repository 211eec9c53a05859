package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;

/** Takes apart the lists in the cells of a table of questions. Double quotes keep text whole. */
final class Lists {
  private Lists() {}

  /** Returns the pieces between any of some separators, without empty ones. Quotes stay. */
  static List<String> split(String text, String separators) {
    List<String> pieces = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || (!quoted && separators.indexOf(text.charAt(i)) >= 0)) {
        pieces.add(text.substring(start, i).strip());
        start = i + 1;
      } else if (text.charAt(i) == '"') {
        // A lone one is a sign for inches.
        quoted = !quoted && text.indexOf('"', i + 1) >= 0;
      }
    }
    pieces.removeIf(String::isEmpty);
    return pieces;
  }

  /** Returns the entries of a cell, which a semicolon or a new line ends. */
  static List<String> entries(String cell) {
    return split(cell, ";\n");
  }

  /** Word processors and spreadsheets curl the quotes that people type. */
  static String straightQuotes(String text) {
    return text.replace('“', '"').replace('”', '"').replace('„', '"');
  }

  static String unquoted(String piece) {
    return piece.matches("(?s)\".*\"") ? piece.substring(1, piece.length() - 1) : piece;
  }

  /** Returns text as one piece of a list. */
  static String quoted(String text) {
    return text.matches("(?s).*[;,=\n].*") ? '"' + text + '"' : text;
  }

  /** Returns the two sides of "name = value". */
  static List<String> sides(String entry, String example) {
    List<String> sides = split(entry, "=");
    if (sides.size() != 2) {
      throw badInput(
          "'%s' must have one equals sign, as in '%s'. Put a label that has one in double quotes.",
          entry, example);
    }
    return sides;
  }
}
