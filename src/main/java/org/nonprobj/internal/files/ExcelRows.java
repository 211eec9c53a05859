package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ErrorCells;

/** The rows of a sheet that hold anything, one at a time, with their cells as text. */
final class ExcelRows implements Closeable {
  /** What stands for the result of a formula that was never calculated. */
  static final String UNSAVED = "#UNCALCULATED";

  static final int LAST_ROW = 1 << 20;
  static final int LAST_COLUMN = 1 << 14;

  private static final Set<String> DASHES = Set.of("-", "--", "–", "—");
  // The groups are the rows of a range such as B2:B401. A table's column has none.
  private static final Pattern AGGREGATE =
      Pattern.compile(
          "(?i)[=+]?(?:(?:ROUND|IFERROR)\\()*+(?:_xlfn\\.)?(?:SUM|AVERAGE|COUNT|MEDIAN|MODE|MIN|MAX"
              + "|STDEV|VAR|SUBTOTAL|AGGREGATE|QUARTILE|PERCENTILE)[A-Z.]*+\\((?:\\d++, ?)*+"
              + "(?:\\$?[A-Z]++\\$?(\\d{1,7}):\\$?[A-Z]++\\$?(\\d{1,7})|\\w*+\\[[^]@\\[]*+])");

  final List<String> cells = new ArrayList<>();

  /** The row's number, from 1. */
  int number;

  /** The columns up to the last in which a cell so far holds anything, if only a formula. */
  int width;

  /** The formula of a cell that sums up rows above it, if the row has one. */
  private @Nullable String aggregate;

  private final ExcelBook book;
  private final ExcelPart part;
  private final char mark;
  private final boolean calculated;
  private final Map<String, String> sharedAggregates = new HashMap<>();
  private boolean inData;
  private int typedWords;
  private int typedNumbers;
  private int typedRows;
  private boolean sawPlaceholder;
  private boolean sawResult;

  /**
   * Starts above the first row.
   *
   * @param calculated whether to believe a result that a writer may have put in unasked
   */
  ExcelRows(ExcelBook book, String sheet, char mark, boolean calculated) throws IOException {
    this.book = book;
    this.mark = mark;
    this.calculated = calculated;
    part = book.open(sheet);
    inData = part.nextIn(1, "sheetData");
  }

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException {
    cells.clear();
    while (inData && cells.isEmpty()) {
      inData = part.nextIn(2, "row");
      if (inData) {
        readRow();
      } else {
        part.finish();
      }
    }
    return inData;
  }

  /** Returns a formula over the rows above, if those are typed in and this has only a label. */
  @Nullable String summary() {
    return typedRows > 2 && !isTyped() ? aggregate : null;
  }

  /** A formula may give empty text or 0, but where all so far do, the writer calculated none. */
  boolean sawOnlyPlaceholders() {
    return sawPlaceholder && !sawResult;
  }

  private boolean isTyped() {
    return typedNumbers > 0 || typedWords > 1;
  }

  private void readRow() throws IOException {
    typedRows += isTyped() ? 1 : 0;
    int stated = part.whole("r", 0);
    number = stated > 0 ? stated : number + 1;
    aggregate = null;
    typedWords = 0;
    typedNumbers = 0;
    for (int column = 0; part.nextIn(3, "c"); column++) {
      String place = part.attribute("r");
      if (!place.isEmpty()) {
        column = column(place);
        number = stated == 0 ? row(place, number) : number;
      }
      Binary.require(column >= 0 && column < LAST_COLUMN && number <= LAST_ROW);
      String value = readCell(column);
      if (!value.isBlank()) {
        while (cells.size() <= column) {
          cells.add("");
        }
        cells.set(column, value);
      }
    }
  }

  /** Returns the column, from 0, of a place such as AB12. */
  static int column(String place) {
    int column = 0;
    for (int at = 0; at < place.length() && at < 4 && place.charAt(at) > '9'; at++) {
      column = 26 * column + (place.charAt(at) & 31);
    }
    return column - 1;
  }

  /** Returns the row of such a place, if it names one. */
  static int row(String place, int otherwise) {
    String digits = place.replaceFirst("^\\p{Alpha}+", "");
    return digits.isEmpty() ? otherwise : Integer.parseInt(digits);
  }

  private String readCell(int column) throws IOException {
    String type = part.attribute("t");
    ExcelStyle style = book.style(part.whole("s", 0));
    boolean formula = false;
    String saved = null;
    String inline = null;
    while (part.nextIn(4)) {
      width = Math.max(width, column + 1);
      if (part.is("v")) {
        saved = part.text();
      } else if (part.is("is")) {
        inline = part.richText();
      } else if (part.is("f")) {
        formula = true;
        readFormula();
      }
    }
    String value = inline != null ? inline : saved == null ? "" : value(type, saved, style);
    if (formula && inline == null) {
      if (saved == null || (saved.isBlank() && !type.equals("str"))) {
        return UNSAVED;
      }
      boolean placeholder = saved.isEmpty() || (book.stale && saved.equals("0"));
      sawPlaceholder |= placeholder;
      sawResult |= !placeholder;
      return placeholder && !calculated ? UNSAVED : value;
    }
    if (!formula && !value.isBlank()) {
      boolean word = inline != null || type.equals("s") || type.equals("str");
      typedWords += word && !DASHES.contains(value) ? 1 : 0;
      typedNumbers += word ? 0 : 1;
    }
    return value;
  }

  private void readFormula() throws IOException {
    // Of the cells that share a formula, only the first has its text.
    String group = part.attribute("si");
    String formula = part.text();
    Matcher range = AGGREGATE.matcher(formula);
    if (range.lookingAt() && (range.group(1) == null || isAbove(range))) {
      aggregate = aggregate == null ? formula : aggregate;
      sharedAggregates.put(group, formula);
    } else if (aggregate == null && formula.isEmpty() && !group.isEmpty()) {
      aggregate = sharedAggregates.get(group);
    }
  }

  private boolean isAbove(Matcher range) {
    int last = Integer.parseInt(range.group(2));
    return Integer.parseInt(range.group(1)) < last && last < number;
  }

  private String value(String type, String saved, ExcelStyle style) {
    String plain = saved.strip();
    if (plain.isEmpty()) {
      return "";
    }
    return switch (type) {
      case "s" -> book.strings.get(Integer.parseInt(plain));
      case "str", "inlineStr" -> ExcelPart.unescaped(saved);
      case "b" -> plain.equals("0") || plain.equalsIgnoreCase("false") ? "FALSE" : "TRUE";
      case "d" -> style.moment(plain);
      case "e" -> ErrorCells.isError(plain) ? plain : "#VALUE!";
      default -> number(plain, style);
    };
  }

  private String number(String saved, ExcelStyle style) {
    try {
      // Java would also read 3d and 3f as 3.
      return Character.isLetter(saved.charAt(saved.length() - 1))
          ? saved
          : style.number(Double.parseDouble(saved), mark, book.from1904);
    } catch (NumberFormatException textWithoutItsType) {
      return saved;
    }
  }

  @Override
  public void close() throws IOException {
    part.close();
  }
}
