package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Worksheet;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Kind;
import org.nonprobj.cli.Exhibit.Line;

/** Lays exhibits out on a worksheet, one below another. Marks get a column of their own. */
final class ExhibitSheet {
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

  private ExhibitSheet(Worksheet sheet) {
    this.sheet = sheet;
    sheet.hideGridLines();
    sheet.pageOrientation("landscape");
    sheet.setFitToPage(true);
    sheet.fitToHeight((short) 0);
  }

  /** Writes a workbook of these sheets, and a last one of notes that the others point to. */
  static void write(
      Map<String, List<Exhibit>> sheets,
      List<Map.Entry<String, String>> notes,
      int warnings,
      OutputStream bytes)
      throws IOException {
    var book = new org.dhatim.fastexcel.Workbook(bytes, "nonprobj", null);
    for (var each : sheets.entrySet()) {
      ExhibitSheet layout = new ExhibitSheet(book.newWorksheet(each.getKey()));
      if (warnings > 0) {
        layout.text(0, "Read the warnings on the sheet Notes.").bold().fontColor("B45309").set();
        layout.row++;
      }
      each.getValue().forEach(exhibit -> layout.exhibit(exhibit, each.getValue().size() == 1));
      layout.widths.forEach((column, width) -> layout.sheet.width(column, width + 2.0));
    }
    new ExhibitSheet(book.newWorksheet("Notes")).notes(notes);
    book.finish();
  }

  private void notes(List<Map.Entry<String, String>> notes) {
    sheet.width(0, 16);
    sheet.width(1, NOTES);
    for (Map.Entry<String, String> note : notes) {
      text(0, note.getKey()).bold().verticalAlignment("top").set();
      text(1, note.getValue()).wrapText(true).verticalAlignment("top").set();
      next(lines(note.getValue(), NOTES));
    }
  }

  private void exhibit(Exhibit exhibit, boolean alone) {
    int[] marks = exhibit.markWidths();
    int[] starts = new int[marks.length + 1];
    starts[0] = 1;
    for (int c = 0; c < marks.length; c++) {
      starts[c + 1] = starts[c] + (marks[c] > 0 ? 2 : 1);
      widths.merge(starts[c], marks[c] > 0 ? HEADINGS / 2 : HEADINGS - 2, Math::max);
      if (marks[c] > 0) {
        widths.merge(starts[c] + 1, Math.max(3, marks[c] + 1), Math::max);
      }
    }
    int end = starts[marks.length];
    if (end > Worksheet.MAX_COLS
        || row + exhibit.lines().size() + exhibit.notes().size() + 5 > Worksheet.MAX_ROWS) {
      throw badInput("The tables are too large for a workbook. Ask for fewer targets or groups.");
    }
    text(0, exhibit.title()).bold().fontSize(13).set();
    row++;
    head(exhibit, starts);
    sheet.freezePane(1, alone ? row : 0);
    if (alone) {
      sheet.repeatRows(0, row - 1);
    }
    for (Line line : exhibit.lines()) {
      if (line.kind() == Kind.HEADING) {
        spanning(0, end, line.label()).bold().fillColor(LIGHT).set();
        next(lines(line.label(), span(end)));
      } else {
        values(line, starts);
      }
    }
    for (String note : exhibit.notes()) {
      spanning(0, end, note).fontColor(GREY).verticalAlignment("top").set();
      next(lines(note, span(end)));
    }
    row++;
  }

  private void head(Exhibit exhibit, int[] starts) {
    if (exhibit.hasGroups()) {
      int height = 1;
      heading(0, 1, "", "left");
      for (List<Integer> group : exhibit.groups()) {
        String name = exhibit.columns().get(group.get(0)).group();
        heading(starts[group.get(0)], starts[group.get(0) + group.size()], name, "center");
        height = Math.max(height, lines(name, HEADINGS * group.size()));
      }
      next(height);
    }
    int height = 1;
    heading(0, 1, "", "left");
    for (int c = 0; c + 1 < starts.length; c++) {
      String name = exhibit.columns().get(c).heading();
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

  private void values(Line line, int[] starts) {
    String colour = line.kind() == Kind.BASE ? GREY : "000000";
    StyleSetter label = text(0, line.label()).wrapText(true).fontColor(colour);
    (line.kind() == Kind.QUESTION ? label.bold().fillColor(LIGHT) : label).set();
    for (int c = 0; c < line.cells().size(); c++) {
      Cell cell = line.cells().get(c);
      StyleSetter style;
      if (Double.isNaN(cell.value())) {
        style = text(starts[c], cell.text());
      } else {
        sheet.value(row, starts[c], cell.value());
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
    String text = NOT_XML.matcher(Terminal.printable(words)).replaceAll("?");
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
    return words.length() <= width ? 1 : ExhibitText.wrap(words, width).size();
  }

  /** Ends a row. Spreadsheets do not fit the height of merged cells by themselves. */
  private void next(int lines) {
    if (lines > 1) {
      sheet.rowHeight(row, Math.min(Worksheet.MAX_ROW_HEIGHT, (double) LINE_HEIGHT * lines));
    }
    row++;
  }
}
