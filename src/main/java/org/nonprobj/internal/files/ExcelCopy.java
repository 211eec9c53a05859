package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nonprobj.internal.csv.CsvWriter;

/** Copies a workbook part by part, with columns added to the right of one sheet's cells. */
final class ExcelCopy implements Copy {
  private static final Pattern RANGE = Pattern.compile("([A-Z]+(\\d{1,7})):([A-Z]+)(\\d{1,7})");

  private final Source source;
  private final String sheet;
  private final int[] places;
  private final int width;

  /**
   * Refuses what a plain workbook cannot hold.
   *
   * @param places the numbers in the sheet of the header and then of each row of data
   * @param width the columns that are in use
   */
  ExcelCopy(Source source, ExcelBook book, String sheet, int[] places, int width, int added)
      throws IOException {
    this.source = source;
    this.sheet = sheet;
    this.places = places;
    this.width = width;
    if (book.hasMacrosOrIsTemplate()) {
      throw source.refusal(
          "is a template or may hold macros, so its copy would not open as .xlsx. Save it as .xlsx"
              + " first.");
    }
    checkWidth(source, (long) width + added);
  }

  static void checkWidth(Source source, long columns) {
    if (columns > ExcelRows.LAST_COLUMN) {
      throw source.refusal(
          "has %s columns with its weights, and a sheet holds %s. Write the copy as .sav or CSV.",
          columns, ExcelRows.LAST_COLUMN);
    }
  }

  @Override
  public void write(List<Added> added, OutputStream bytes) throws IOException {
    checkWidth(source, width + added.size());
    try (ExcelBook book = new ExcelBook(source)) {
      Map<String, XmlCopy> edits = new HashMap<>();
      SheetEdit cells = new SheetEdit(added);
      edits.put(sheet, cells);
      book.tables(sheet).forEach(table -> edits.put(table, new TableEdit(added)));
      book.copy(edits, bytes);
      source.requireUnchanged(cells.filled == places.length);
    }
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  // Sorting a range without the new columns would part the rows from their weights.
  private void widen(Map<String, String> attributes, int added) {
    Matcher range = RANGE.matcher(attributes.getOrDefault("ref", ""));
    if (range.matches() && ExcelRows.column(range.group(3)) < width + added) {
      attributes.put("ref", range.group(1) + ":" + letters(width + added - 1) + range.group(4));
    }
  }

  private final class SheetEdit extends XmlCopy {
    private final List<Added> added;
    private int filled;
    private int row;
    private int column;
    private boolean numbered;
    private boolean inRow;
    private String style = "0";

    SheetEdit(List<Added> added) {
      this.added = added;
    }

    @Override
    boolean opens(String name, int depth, Map<String, String> attributes) {
      String place = attributes.getOrDefault("r", "").strip();
      if (depth <= 3 && name.matches("dimension|autoFilter|sortState")) {
        widen(attributes, added.size());
      } else if (depth == 3 && name.equals("row")) {
        numbered = !place.isEmpty() && Integer.parseInt(place) > 0;
        row = numbered ? Integer.parseInt(place) : row + 1;
        column = -1;
        inRow = true;
        attributes.remove("spans");
      } else if (depth == 4 && inRow && name.equals("c")) {
        column = place.isEmpty() ? column + 1 : ExcelRows.column(place);
        row = numbered ? row : ExcelRows.row(place, row);
        style = column < width ? attributes.getOrDefault("s", "0") : style;
        // Cells further right are empty, and hold only a format.
        return column < width || Arrays.binarySearch(places, row) < 0;
      } else if (depth == 4 && inRow) {
        endRow();
      }
      return true;
    }

    @Override
    void closes(String name, int depth) {
      if (depth == 3 && inRow) {
        endRow();
      }
    }

    private void endRow() {
      inRow = false;
      int at = Arrays.binarySearch(places, row);
      filled += at < 0 ? 0 : 1;
      for (int k = 0; at >= 0 && k < added.size(); k++) {
        String start = "<~c r=\"" + letters(width + k) + row + "\"";
        if (at == 0) {
          String look = " s=\"" + Integer.parseInt(style.strip()) + "\" t=\"inlineStr\">";
          insert(start + look + "<~is><~t>" + added.get(k).name() + "</~t></~is></~c>");
        } else if (!Double.isNaN(added.get(k).values()[at - 1])) {
          insert(start + "><~v>" + CsvWriter.exact(added.get(k).values()[at - 1]) + "</~v></~c>");
        }
      }
    }
  }

  /** Widens an Excel table that ends where the new columns start, unless a query fills it. */
  private final class TableEdit extends XmlCopy {
    private final List<Added> added;
    private boolean beside;
    private int lastId;

    TableEdit(List<Added> added) {
      this.added = added;
    }

    @Override
    boolean opens(String name, int depth, Map<String, String> attributes) {
      if (depth == 1) {
        Matcher range = RANGE.matcher(attributes.getOrDefault("ref", ""));
        beside =
            range.matches()
                && Integer.parseInt(range.group(2)) == places[0]
                && ExcelRows.column(range.group(3)) == width - 1
                && attributes.getOrDefault("tableType", "worksheet").equals("worksheet")
                && !attributes.getOrDefault("headerRowCount", "1").equals("0");
      }
      if (beside && name.matches("table|autoFilter|sortState")) {
        widen(attributes, added.size());
      } else if (beside && name.equals("tableColumns")) {
        attributes.computeIfPresent(
            "count", (key, count) -> String.valueOf(Integer.parseInt(count) + added.size()));
      } else if (beside && name.equals("tableColumn")) {
        lastId = Math.max(lastId, Integer.parseInt(attributes.getOrDefault("id", "0")));
      }
      return true;
    }

    @Override
    void closes(String name, int depth) {
      if (beside && name.equals("tableColumns")) {
        added.forEach(
            column ->
                insert("<~tableColumn id=\"" + ++lastId + "\" name=\"" + column.name() + "\"/>"));
      }
    }
  }
}
