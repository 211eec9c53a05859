package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Worksheet;
import org.nonprobj.internal.options.Words;

/**
 * Lays tables out on the sheets of a workbook, one below another. Marks get a column of their own.
 */
final class Workbook {
  private static final int LONGEST_TEXT = 32_767;
  private static final int LABELS = 40;
  private static final int HEADINGS = 13;
  private static final int NOTES = 110;
  private static final int LINE_HEIGHT = 15;
  private static final String DARK = "1F4E86";
  private static final String LIGHT = "E6EDF5";
  private static final String GREY = "556070";
  private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");
  private static final Pattern NOT_XML = Pattern.compile("[\\p{Cs}\\uFFFE\\uFFFF]");

  private final Worksheet sheet;
  private final Map<Integer, Integer> widths = new HashMap<>(Map.of(0, LABELS));
  private int row;

  private Workbook(Worksheet sheet) {
    this.sheet = sheet;
    sheet.hideGridLines();
    sheet.pageOrientation("landscape");
    sheet.setFitToPage(true);
    sheet.fitToHeight((short) 0);
  }

  /** Writes a workbook of these sheets, and a last one of notes that the others point to. */
  static void write(
      Map<String, List<Grid>> sheets,
      List<String> warnings,
      Map<String, String> notes,
      OutputStream bytes)
      throws IOException {
    var book = new org.dhatim.fastexcel.Workbook(bytes, "nonprobj", null);
    sheets.forEach(
        (name, grids) -> {
          List<Grid> shown = grids.stream().filter(grid -> !grid.isEmpty()).toList();
          if (!shown.isEmpty()) {
            new Workbook(book.newWorksheet(name)).tables(shown, !warnings.isEmpty());
          }
        });
    Workbook last = new Workbook(book.newWorksheet("Notes"));
    last.sheet.width(0, 16);
    last.sheet.width(1, NOTES);
    warnings.forEach(warning -> last.note("Warning", warning));
    notes.forEach(last::note);
    book.finish();
  }

  private void tables(List<Grid> grids, boolean warned) {
    if (warned) {
      text(0, "Read the warnings on the sheet Notes.").bold().fontColor("B45309").set();
      row++;
    }
    grids.forEach(grid -> table(grid.forPeople(), grids.size() == 1));
    widths.forEach((column, width) -> sheet.width(column, width + 2.0));
  }

  private void note(String label, String words) {
    text(0, label).bold().verticalAlignment("top").set();
    text(1, words).wrapText(true).verticalAlignment("top").set();
    next(lines(words, NOTES));
  }

  private void table(Grid grid, boolean alone) {
    int[] marks = grid.markWidths();
    int[] starts = new int[marks.length + 1];
    for (int c = 0; c < marks.length; c++) {
      starts[c + 1] = starts[c] + (marks[c] > 0 ? 2 : 1);
      widths.merge(starts[c], marks[c] > 0 ? HEADINGS / 2 : HEADINGS - 2, Math::max);
      if (marks[c] > 0) {
        widths.merge(starts[c] + 1, Math.max(3, marks[c] + 1), Math::max);
      }
    }
    int end = starts[marks.length];
    if (end > Worksheet.MAX_COLS
        || row + grid.lines().size() + grid.notes().size() + 5 > Worksheet.MAX_ROWS) {
      throw badInput("The tables are too large for a workbook. Ask for fewer targets or groups.");
    }
    text(0, grid.title()).bold().fontSize(13).set();
    row++;
    head(grid, starts);
    sheet.freezePane(1, alone ? row : 0);
    if (alone) {
      sheet.repeatRows(0, row - 1);
    }
    for (Grid.Line line : grid.lines()) {
      if (line.kind() == Grid.Kind.HEADING) {
        spanning(0, end, line.label()).bold().fillColor(LIGHT).set();
        next(lines(line.label(), span(end)));
      } else {
        values(line, starts);
      }
    }
    for (String note : grid.notes()) {
      spanning(0, end, note).fontColor(GREY).verticalAlignment("top").set();
      next(lines(note, span(end)));
    }
    row++;
  }

  private void head(Grid grid, int[] starts) {
    if (grid.hasGroups()) {
      int height = 1;
      heading(0, 1, "", "left");
      for (List<Integer> group : grid.groups()) {
        String name = grid.group(group.get(0));
        heading(starts[group.get(0)], starts[group.get(0) + group.size()], name, "center");
        height = Math.max(height, lines(name, HEADINGS * group.size()));
      }
      next(height);
    }
    int height = 1;
    heading(0, 1, grid.columns().get(0).name(), "left");
    for (int c = 1; c + 1 < starts.length; c++) {
      String name = grid.columns().get(c).name();
      heading(starts[c], starts[c + 1], name, starts[c + 1] - starts[c] > 1 ? "center" : "right");
      height = Math.max(height, lines(name, HEADINGS - 1));
    }
    next(height);
  }

  private void heading(int from, int to, String name, String alignment) {
    spanning(from, to, name)
        .bold()
        .fontColor("FFFFFF")
        .fillColor(DARK)
        .horizontalAlignment(alignment)
        .set();
  }

  private void values(Grid.Line line, int[] starts) {
    String colour = line.kind() == Grid.Kind.BASE ? GREY : "000000";
    StyleSetter label = text(0, line.label()).wrapText(true).fontColor(colour);
    (line.kind() == Grid.Kind.QUESTION ? label.bold().fillColor(LIGHT) : label).set();
    for (int c = 1; c < line.cells().size(); c++) {
      Cell cell = line.cells().get(c);
      StyleSetter style;
      if (Double.isNaN(cell.number())) {
        style = text(starts[c], cell.text());
      } else {
        sheet.value(row, starts[c], cell.number());
        style = sheet.style(row, starts[c]).format(format(cell.text()));
      }
      style.horizontalAlignment("right").fontColor(colour).set();
      widths.merge(starts[c], Math.min(LABELS, cell.text().length()), Math::max);
      if (!cell.marks().isEmpty()) {
        text(starts[c] + 1, cell.marks()).bold().fontColor(DARK).set();
      }
    }
    next(lines(line.label(), LABELS));
  }

  /** Returns the number format that shows a number as its text does. */
  private static String format(String text) {
    if (text.contains("e")) {
      return "0.000E+00";
    }
    String percent = text.endsWith("%") ? "%" : "";
    int point = text.indexOf('.');
    int decimals = point < 0 ? 0 : text.length() - percent.length() - point - 1;
    return (text.startsWith("±") ? "\"±\"0" : "0")
        + (decimals > 0 ? "." + "0".repeat(decimals) : "")
        + percent;
  }

  private StyleSetter spanning(int from, int to, String words) {
    sheet.value(row, from, safe(words));
    StyleSetter style =
        sheet.range(row, from, row, to - 1).style().format(textFormat(words)).wrapText(true);
    return to - from > 1 ? style.merge() : style;
  }

  /** Writes a string in the text format, so that not even editing the cell makes it a formula. */
  private StyleSetter text(int column, String words) {
    sheet.value(row, column, safe(words));
    return sheet.style(row, column).format(textFormat(words));
  }

  private static String textFormat(String words) {
    // Older spreadsheets show a long cell in the text format as a row of hashes.
    return words.length() > 255 ? "General" : "@";
  }

  private static String safe(String words) {
    String text = NOT_XML.matcher(Words.printable(words)).replaceAll("?");
    if (text.length() > LONGEST_TEXT) {
      int end = LONGEST_TEXT - 1;
      text = text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "…";
    }
    // A spreadsheet reads _x0041_ as the letter A.
    return ESCAPE.matcher(text).replaceAll("_x005F_");
  }

  private int span(int columns) {
    int sum = 0;
    for (int c = 0; c < columns; c++) {
      sum += widths.getOrDefault(c, 0) + 1;
    }
    return sum;
  }

  private static int lines(String words, int width) {
    return words.length() <= width ? 1 : GridText.wrap(words, width).size();
  }

  /** Ends a row. Spreadsheets do not fit the height of merged cells by themselves. */
  private void next(int lines) {
    if (lines > 1) {
      sheet.rowHeight(row, Math.min(Worksheet.MAX_ROW_HEIGHT, (double) LINE_HEIGHT * lines));
    }
    row++;
  }
}
