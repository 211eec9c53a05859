package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.dhatim.fastexcel.BorderSide;
import org.dhatim.fastexcel.BorderStyle;
import org.dhatim.fastexcel.HyperLink;
import org.dhatim.fastexcel.Position;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Worksheet;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.report.Answers.Question;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Lays tables out on the sheets of a workbook, one below another. Marks get a column of their own.
 */
public final class Workbook {
  private static final int LONGEST_TEXT = 32_767;
  private static final int LABELS = 40;
  private static final int NARROWEST = 9;
  private static final int LONGEST_WORD = 18;
  private static final int NAMES = 16;
  private static final int TITLES = 90;
  private static final int SCREEN = 160;
  private static final int TEXT_SIZE = 11;
  private static final int TITLE_SIZE = 13;
  private static final float MARGIN = 0.4f;
  private static final String INDEX = "Index";
  private static final int NOTES = 110;
  private static final int LINE_HEIGHT = 15;
  private static final String DARK = "1F4E86";
  private static final String LIGHT = "E6EDF5";
  private static final String GREY = "556070";
  private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");
  private static final Pattern NOT_XML = Pattern.compile("[\\p{Cs}\\uFFFE\\uFFFF]");

  private final Worksheet sheet;
  private final Map<Integer, Integer> widths = new HashMap<>(Map.of(0, LABELS));

  /** The row where each question starts, by name. */
  private final Map<String, Integer> questions = new HashMap<>();

  private int row;

  /** A sheet's tables, and what the index says of them. One without lines is left out. */
  record Sheet(String name, String about, List<Grid> grids) {}

  private Workbook(Worksheet sheet) {
    this.sheet = sheet;
    sheet.hideGridLines();
    sheet.pageOrientation("landscape");
    sheet.setFitToPage(true);
    sheet.fitToHeight((short) 0);
    sheet.leftMargin(MARGIN);
    sheet.rightMargin(MARGIN);
    sheet.topMargin(MARGIN);
    sheet.footer("sheetname", Position.LEFT, 9);
    sheet.footer("page 1 of ?", Position.RIGHT, 9);
  }

  /** Writes a workbook of an index, these sheets, and notes that the others point to. */
  static void write(
      List<Sheet> sheets,
      List<Question> questions,
      List<String> warnings,
      Map<String, String> notes,
      OutputStream bytes)
      throws IOException {
    var book = new org.dhatim.fastexcel.Workbook(bytes, "nonprobj", null);
    // The sheets of a questionnaire are megabytes of XML.
    book.setCompressionLevel(Deflater.BEST_SPEED);
    Workbook index = new Workbook(book.newWorksheet(INDEX));
    Set<String> key = new LinkedHashSet<>();
    Map<Workbook, String> contents = new LinkedHashMap<>();
    for (Sheet each : sheets) {
      List<Grid> shown =
          each.grids.stream().filter(grid -> !grid.isEmpty()).map(Grid::forPeople).toList();
      if (!shown.isEmpty()) {
        Workbook next = new Workbook(book.newWorksheet(each.name));
        next.tables(shown, !warnings.isEmpty());
        contents.put(next, each.about);
        shown.stream()
            .filter(grid -> !grid.questions().isEmpty())
            .forEach(grid -> key.addAll(grid.notes()));
      }
    }
    Workbook last = new Workbook(book.newWorksheet("Notes"));
    contents.put(
        last, warnings.isEmpty() ? "The method" : "Warnings, to read first, and the method");
    key.removeIf(note -> note.startsWith(Answers.BASE));
    index.index(contents, key, questions);
    last.sheet.width(0, 16);
    last.sheet.width(1, NOTES);
    warnings.forEach(warning -> last.note("Warning", warning));
    notes.forEach(last::note);
    last.link(0, INDEX, INDEX, 0);
    book.finish();
  }

  /** Writes a table of text for people to edit, in which whatever they type stays text. */
  public static void writeForEditing(String name, Frame table, OutputStream bytes)
      throws IOException {
    var book = new org.dhatim.fastexcel.Workbook(bytes, "nonprobj", null);
    Worksheet sheet = book.newWorksheet(name);
    sheet.freezePane(1, 1);
    for (int c = 0; c < table.names().size(); c++) {
      Column.Categorical cells = table.categories(table.names().get(c));
      int longest = cells.levels().stream().mapToInt(String::length).max().orElse(0);
      sheet.width(c, longest == 0 ? 30 : Math.max(NAMES, Math.min(60, longest + 2)));
      sheet.value(0, c, table.names().get(c));
      sheet.style(0, c).bold().fontColor("FFFFFF").fillColor(DARK).set();
      for (int i = 0; i < table.rows(); i++) {
        if (!cells.level(i).isEmpty()) {
          sheet.value(i + 1, c, safe(cells.level(i)));
        }
        sheet
            .style(i + 1, c)
            .format(textFormat(cells.level(i)))
            .verticalAlignment("top")
            .wrapText(true)
            .set();
      }
    }
    book.finish();
  }

  /** Titles stand beside their links, since LibreOffice does not wrap the text of a link. */
  private void index(Map<Workbook, String> contents, Set<String> key, List<Question> all) {
    List<Workbook> places =
        contents.keySet().stream().filter(each -> !each.questions.isEmpty()).toList();
    widths.putAll(Map.of(0, NAMES, 1, TITLES));
    widths.forEach((column, width) -> sheet.width(column, width + 2.0));
    IntStream.range(0, places.size()).forEach(k -> sheet.width(2 + k, 15));
    text(0, INDEX).bold().fontSize(TITLE_SIZE).set();
    row++;
    sheet.freezePane(0, row);
    heading(0, 1, "Sheet", "left");
    heading(1, 2 + places.size(), "What it holds", "left");
    row++;
    contents.forEach(
        (each, words) -> {
          link(0, each.sheet.getName(), each.sheet.getName(), 0);
          text(1, words).wrapText(true).verticalAlignment("top").set();
          next(lines(words, TITLES));
        });
    row++;
    key.forEach(note -> paragraph(note, 2, TEXT_SIZE).fontColor(GREY).set());
    row++;
    heading(0, 1, "Question", "left");
    heading(1, 2, "Title", "left");
    heading(2, 2 + places.size(), "Go to", "left");
    row++;
    for (Question question : all) {
      text(0, question.name()).wrapText(true).verticalAlignment("top").set();
      text(1, question.title()).wrapText(true).verticalAlignment("top").set();
      for (int k = 0; k < places.size(); k++) {
        String name = places.get(k).sheet.getName();
        Integer target = places.get(k).questions.get(question.name());
        if (target != null) {
          link(2 + k, name, name, target);
        }
      }
      next(Math.max(lines(question.name(), NAMES), lines(question.title(), TITLES)));
    }
  }

  /** Writes a link to a row of a sheet. It is no formula, and holds no text of the user's. */
  private void link(int column, String words, String sheetName, int target) {
    sheet.hyperlink(row, column, HyperLink.internal("'" + sheetName + "'!A" + (target + 1), words));
    sheet.style(row, column).underlined().fontColor(DARK).verticalAlignment("top").set();
  }

  private void tables(List<Grid> grids, boolean warned) {
    link(0, INDEX, INDEX, 0);
    if (warned) {
      text(1, "Read the warnings on the sheet Notes.").bold().fontColor("B45309").set();
    }
    row++;
    List<int[]> starts = grids.stream().map(this::measure).toList();
    widths.forEach((column, width) -> sheet.width(column, width + 1.0));
    for (int k = 0; k < grids.size(); k++) {
      table(grids.get(k), starts.get(k), grids.size() == 1);
    }
  }

  /** Widens the sheet's columns for a table, and returns where each of the table's starts. */
  private int[] measure(Grid grid) {
    int[] marks = grid.markWidths();
    int[] values = grid.widths(cell -> cell.text().length() + 1);
    int[] starts = new int[marks.length + 1];
    starts[1] = 1;
    for (int c = 1; c < marks.length; c++) {
      starts[c + 1] = starts[c] + (marks[c] > 0 ? 2 : 1);
      // Bold capitals are wider than digits.
      int beside = marks[c] > 0 ? 1 + marks[c] * 4 / 3 : 0;
      int word =
          Stream.of(grid.columns().get(c).name().split(" "))
              .mapToInt(String::length)
              .max()
              .orElse(0);
      int heading = Math.max(NARROWEST, Math.min(LONGEST_WORD, word + 2)) - beside;

      widths.merge(starts[c], Math.max(heading, Math.min(LABELS, values[c])), Math::max);
      if (beside > 0) {
        widths.merge(starts[c] + 1, beside, Math::max);
      }
    }
    return starts;
  }

  private void note(String label, String words) {
    text(0, label).bold().verticalAlignment("top").set();
    text(1, words).wrapText(true).verticalAlignment("top").set();
    next(lines(words, NOTES));
  }

  private void table(Grid grid, int[] starts, boolean alone) {
    int end = starts[starts.length - 1];
    if (end > Worksheet.MAX_COLS
        || row + grid.lines().size() + grid.notes().size() + 5 > Worksheet.MAX_ROWS) {
      throw badInput("The tables are too large for a workbook. Ask for fewer targets or groups.");
    }
    int top = row;
    paragraph(grid.title(), end, TITLE_SIZE).bold().fontSize(TITLE_SIZE).set();
    head(grid, starts);
    sheet.freezePane(1, alone ? row : 1);
    if (alone) {
      sheet.repeatRows(top, row - 1);
    }
    int first = row;
    grid.questions()
        .forEach((name, line) -> questions.putIfAbsent(name, alone ? first + line : top));
    for (Grid.Line line : grid.lines()) {
      if (line.kind() == Grid.Kind.HEADING) {
        sheet.range(row, 0, row, end - 1).style().fillColor(LIGHT).set();
        paragraph(line.label(), end, TEXT_SIZE + 1).bold().fillColor(LIGHT).set();
      } else if (line.kind() == Grid.Kind.REMARK) {
        paragraph(line.label(), end, TEXT_SIZE).italic().fontColor(GREY).set();
      } else {
        values(line, starts);
      }
    }
    for (String note : grid.notes()) {
      paragraph(note, end, TEXT_SIZE).fontColor(GREY).set();
    }
    row++;
  }

  /**
   * Writes a row of text over as many columns as a screen shows.
   *
   * @param size the font's, or a point more for bold type
   */
  private StyleSetter paragraph(String words, int columns, int size) {
    int end = 1;
    while (end < columns && span(0, end + 1) <= SCREEN) {
      end++;
    }
    StyleSetter style = spanning(0, end, words).verticalAlignment("top");
    int lines = lines(words, span(0, end) * TEXT_SIZE / size);
    next(size == TITLE_SIZE ? 1.2 * lines : lines);
    return style;
  }

  private void head(Grid grid, int[] starts) {
    if (grid.hasGroups()) {
      int height = 1;
      heading(0, 1, "", "left");
      for (List<Integer> group : grid.groups()) {
        String name = grid.group(group.get(0));
        int from = starts[group.get(0)];
        int to = starts[group.get(0) + group.size()];
        heading(from, to, name, "center");
        height = Math.max(height, lines(name, span(from, to) - 2));
      }
      next(height);
    }
    int height = 1;
    heading(0, 1, grid.columns().get(0).name(), "left");
    for (int c = 1; c + 1 < starts.length; c++) {
      String name = grid.columns().get(c).name();
      heading(starts[c], starts[c + 1], name, starts[c + 1] - starts[c] > 1 ? "center" : "right");
      height = Math.max(height, lines(name, span(starts[c], starts[c + 1]) - 2));
    }
    next(height);
  }

  private void heading(int from, int to, String name, String alignment) {
    StyleSetter style = spanning(from, to, name).horizontalAlignment(alignment);
    style
        .bold()
        .fontColor("FFFFFF")
        .fillColor(DARK)
        .borderStyle(BorderSide.LEFT, BorderStyle.THIN)
        .borderColor(BorderSide.LEFT, "FFFFFF")
        .set();
  }

  private void values(Grid.Line line, int[] starts) {
    String colour = line.kind() == Grid.Kind.BASE ? GREY : "000000";
    StyleSetter label =
        text(0, line.label()).wrapText(true).verticalAlignment("center").fontColor(colour);
    boolean bold = line.kind() == Grid.Kind.SUMMARY;
    (line.kind() == Grid.Kind.QUESTION
            ? label.bold().fillColor(LIGHT)
            : bold ? label.bold() : label)
        .set();
    // A style is slow to set, so neighbours of one format get theirs together.
    List<Cell> cells = line.cells();
    List<String> formats = cells.stream().map(Workbook::format).toList();
    for (int c = 1, first = 1; c < cells.size(); c++) {
      Cell cell = cells.get(c);
      if (Double.isNaN(cell.number())) {
        sheet.value(row, starts[c], safe(cell.text()));
      } else {
        sheet.value(row, starts[c], cell.number());
      }
      if (!cell.marks().isEmpty()) {
        text(starts[c] + 1, cell.marks()).verticalAlignment("center").bold().fontColor(DARK).set();
      }
      if (c + 1 == cells.size()
          || !cell.marks().isEmpty()
          || !formats.get(c + 1).equals(formats.get(c))) {
        StyleSetter style = sheet.range(row, starts[first], row, starts[c]).style();
        style.format(formats.get(c)).horizontalAlignment("right").verticalAlignment("center");
        (bold ? style.bold() : style).fontColor(colour).set();
        first = c + 1;
      }
    }
    next(lines(line.label(), line.kind() == Grid.Kind.QUESTION ? LABELS - 4 : LABELS));
  }

  /** Returns the format that shows a cell as its text does. */
  private static String format(Cell cell) {
    String text = cell.text();
    if (Double.isNaN(cell.number())) {
      return textFormat(text);
    }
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

  private int span(int from, int to) {
    return IntStream.range(from, to).map(c -> widths.getOrDefault(c, 0) + 1).sum();
  }

  private static int lines(String words, int width) {
    return words.length() <= width ? 1 : GridText.wrap(words, width).size();
  }

  /** Ends a row. Spreadsheets do not fit the height of merged cells by themselves. */
  private void next(double lines) {
    if (lines > 1) {
      sheet.rowHeight(row, Math.min(Worksheet.MAX_ROW_HEIGHT, LINE_HEIGHT * lines));
    }
    row++;
  }
}
