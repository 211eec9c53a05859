package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A table for people, which the terminal, the report and the workbook each lay out.
 *
 * @param columns those after the lines' labels
 * @param notes how to read it
 */
record Exhibit(String title, List<Column> columns, List<Line> lines, List<String> notes) {
  /** A column's heading, under that of its group, which may be empty. */
  record Column(String group, String heading) {}

  /** What a line holds. */
  enum Kind {
    /** A label alone, over the lines that follow. */
    HEADING,
    /** A question without levels: its own heading, with values. */
    QUESTION,
    VALUES,
    /** What the values above rest on. */
    BASE
  }

  /** A label with a cell for each column, or with none for a heading. */
  record Line(Kind kind, String label, List<Cell> cells) {
    static Line heading(String label) {
      return new Line(Kind.HEADING, label, List.of());
    }

    static Line values(String label, Cell... cells) {
      return new Line(Kind.VALUES, label, List.of(cells));
    }
  }

  /**
   * One cell.
   *
   * @param text as people read it
   * @param value unrounded, with 1 for 100%; NaN for text
   * @param marks letters and flags that follow it
   */
  record Cell(String text, double value, String marks) {
    static final Cell MISSING = of("NA");

    static Cell of(String text) {
      return new Cell(text, Double.NaN, "");
    }

    static Cell number(double value, int decimals) {
      return Double.isFinite(value)
          ? new Cell(Rounding.fixed(value, decimals), value, "")
          : MISSING;
    }

    static Cell percent(double share, int decimals) {
      return Double.isFinite(share)
          ? new Cell(Rounding.fixed(100 * share, decimals) + "%", share, "")
          : MISSING;
    }

    Cell plusOrMinus() {
      return Double.isNaN(value) ? this : new Cell("±" + text, value, marks);
    }

    Cell marked(String with) {
      return new Cell(text, value, with);
    }
  }

  /** Shows a grid, whose first column labels the lines. */
  static Exhibit of(Grid grid) {
    int[] shown = grid.columnsForPeople();
    List<List<String>> texts = Arrays.stream(shown).mapToObj(grid::shown).toList();
    List<Line> lines = new ArrayList<>();
    for (int row = 0; row < grid.rows().size(); row++) {
      List<Cell> cells = new ArrayList<>();
      for (int k = 1; k < shown.length; k++) {
        double value =
            grid.rows().get(row).get(shown[k]) instanceof Number n ? n.doubleValue() : Double.NaN;
        cells.add(new Cell(texts.get(k).get(row), Double.isFinite(value) ? value : Double.NaN, ""));
      }
      lines.add(new Line(Kind.VALUES, texts.get(0).get(row), cells));
    }
    List<Column> columns =
        Arrays.stream(shown).skip(1).mapToObj(c -> new Column("", grid.heading(c))).toList();
    return new Exhibit(grid.title(), columns, lines, List.of());
  }

  /** Returns the positions of the columns, with neighbours of one named group together. */
  List<List<Integer>> groups() {
    List<List<Integer>> groups = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      String group = columns.get(c).group();
      if (c == 0 || group.isEmpty() || !group.equals(columns.get(c - 1).group())) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(c);
    }
    return groups;
  }

  Exhibit withoutNotes() {
    return new Exhibit(title, columns, lines, List.of());
  }

  boolean hasGroups() {
    return columns.stream().anyMatch(column -> !column.group().isEmpty());
  }

  List<Cell> cells(int column) {
    return lines.stream()
        .filter(line -> line.kind() != Kind.HEADING)
        .map(line -> line.cells().get(column))
        .toList();
  }

  /** Returns the length of the longest marks in each column. */
  int[] markWidths() {
    return IntStream.range(0, columns.size())
        .map(c -> cells(c).stream().mapToInt(cell -> cell.marks().length()).max().orElse(0))
        .toArray();
  }
}
