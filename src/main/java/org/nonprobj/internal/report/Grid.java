package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The one model of a table, which each format lays out in its own way. The first column labels the
 * lines. Its maker adds the lines and the notes, and nobody changes it after that.
 *
 * @param key its name for programs; empty for one that only people read
 * @param notes how to read it
 * @param questions the first line of each question that it tabulates, by name
 */
public record Grid(
    String key,
    String title,
    List<Caption> columns,
    List<Line> lines,
    List<String> notes,
    Map<String, Integer> questions) {
  /** A column's heading, under that of its group, which may be empty. */
  public record Caption(String group, String name) {}

  /** What a line holds. */
  public enum Kind {
    /** A label alone, over the lines that follow. */
    HEADING,
    /** A question without levels: its own heading, with values. */
    QUESTION,
    /** A sentence alone, on the lines that follow. */
    REMARK,
    VALUES,
    /** Values that sum up those above: a net or a mean. */
    SUMMARY,
    /** What the values above rest on. */
    BASE;

    boolean isTextAlone() {
      return this == HEADING || this == REMARK;
    }
  }

  /** A cell for each column, or for the first alone in a heading or a remark. */
  public record Line(Kind kind, List<Cell> cells) {
    String label() {
      return cells.get(0).text();
    }
  }

  /** Starts a table of records, whose columns have these names, separated by spaces. */
  public static Grid records(String key, String title, String names) {
    return new Grid(
            key,
            title,
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new LinkedHashMap<>())
        .columns("", names.split(" "));
  }

  /** Starts a table whose lines have labels. */
  static Grid labelled(String title, String... headings) {
    return records("", title, "").columns("", headings);
  }

  /** Adds columns under one group. */
  Grid columns(String group, String... names) {
    Stream.of(names).forEach(name -> columns.add(new Caption(group, name)));
    return this;
  }

  /** Adds a line of values. Each is a text, a number, null, a {@link Cell} or a list of those. */
  public Grid add(@Nullable Object... values) {
    return line(Kind.VALUES, values);
  }

  Grid line(Kind kind, @Nullable Object... values) {
    List<Cell> cells = new ArrayList<>();
    for (Object value : values) {
      (value instanceof List<?> list ? list : Collections.singleton(value))
          .forEach(each -> cells.add(Cell.of(each)));
    }
    lines.add(new Line(kind, cells));
    return this;
  }

  /** Marks the next line as a question's first, so that an index can lead there. */
  void begin(String question) {
    questions.put(question, lines.size());
  }

  /** Returns each question's lines as a table without notes, by name. */
  Map<String, Grid> byQuestion() {
    Map<String, Grid> parts = new LinkedHashMap<>();
    List<Integer> starts =
        Stream.concat(questions.values().stream(), Stream.of(lines.size())).toList();
    for (String name : questions.keySet()) {
      List<Line> own = lines.subList(starts.get(parts.size()), starts.get(parts.size() + 1));
      parts.put(name, new Grid(key, title, columns, own, List.of(), Map.of()));
    }
    return parts;
  }

  /**
   * Cuts a wide table between its groups, into tables of at most so many columns where the groups
   * allow it. Each starts with the labels, and with a banner's total.
   */
  List<Grid> panels(int most) {
    List<List<Integer>> groups = groups();
    List<Integer> lead = isBanner() ? List.of(0, 1) : List.of(0);
    List<Grid> panels = new ArrayList<>();
    List<Integer> taken = new ArrayList<>();
    for (List<Integer> group : groups.subList(lead.size() - 1, groups.size())) {
      if (!taken.isEmpty() && taken.size() + group.size() > most) {
        panels.add(only(lead, taken));
        taken.clear();
      }
      taken.addAll(group);
    }
    panels.add(panels.isEmpty() ? this : only(lead, taken));
    return panels;
  }

  /** Says whether its columns are a total and then the groups of breakdowns. */
  private boolean isBanner() {
    return columns.size() > 2 && group(1).isEmpty() && !group(2).isEmpty();
  }

  private Grid only(List<Integer> lead, List<Integer> others) {
    List<Integer> kept = Stream.concat(lead.stream(), others.stream()).toList();
    List<Line> cut = new ArrayList<>();
    for (Line line : lines) {
      cut.add(
          line.kind.isTextAlone()
              ? line
              : new Line(line.kind, kept.stream().map(line.cells::get).toList()));
    }
    return new Grid(key, title, kept.stream().map(columns::get).toList(), cut, notes, questions);
  }

  boolean has(Predicate<Cell> test) {
    return lines.stream().anyMatch(line -> line.cells.stream().anyMatch(test));
  }

  /** Says whether it has no lines, so that no format shows it. */
  public boolean isEmpty() {
    return lines.isEmpty();
  }

  boolean holdsRecords() {
    return !columns.get(0).name.isEmpty();
  }

  /** Returns the records as maps from the names of columns to values. */
  public List<Map<String, @Nullable Object>> objects() {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    for (Line line : lines) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      line.cells.forEach(cell -> object.put(columns.get(object.size()).name, cell.value()));
      objects.add(object);
    }
    return objects;
  }

  /** Returns the records as columns of numbers, of booleans or of text. */
  public Frame frame() {
    Map<String, Column> all = new LinkedHashMap<>();
    for (int c = 0; c < columns.size(); c++) {
      all.put(columns.get(c).name, column(c));
    }
    return Frame.of(lines.size(), all);
  }

  private Column column(int c) {
    if (cells(c).anyMatch(cell -> cell.value() instanceof Boolean)) {
      return new Column.Logical(
          cells(c).mapToInt(cell -> Boolean.TRUE.equals(cell.value()) ? 1 : 0).toArray());
    }
    return isText(c)
        ? Column.Categorical.ofText(cells(c).map(Cell::value).toArray(String[]::new))
        : new Column.Numeric(cells(c).mapToDouble(Cell::number).toArray());
  }

  /**
   * Returns the table as people see it. Records lose their empty columns, the parts of the SE, and
   * the counted level, which the overview gives.
   */
  Grid forPeople() {
    if (!holdsRecords()) {
      return this;
    }
    Grid shown = new Grid(key, title, new ArrayList<>(), new ArrayList<>(), notes, questions);
    lines.forEach(line -> shown.add());
    for (int c = 0; c < columns.size(); c++) {
      if (!columns.get(c).name.matches("SE_.*|counted_level")
          && cells(c).anyMatch(cell -> cell.isHidden() || !cell.isEmpty())) {
        shown.columns("", columns.get(c).name.replace('_', ' '));
        DoubleFunction<String> alike = Rounding.alike(cells(c).mapToDouble(Cell::number));
        for (int i = 0; i < lines.size(); i++) {
          shown.lines.get(i).cells.add(lines.get(i).cells.get(c).orRounded(alike));
        }
      }
    }
    return shown;
  }

  /** Returns the columns after the labels, with neighbours of one named group together. */
  List<List<Integer>> groups() {
    List<List<Integer>> groups = new ArrayList<>();
    for (int c = 1; c < columns.size(); c++) {
      if (group(c).isEmpty() || !group(c).equals(group(c - 1))) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(c);
    }
    return groups;
  }

  String group(int column) {
    return columns.get(column).group;
  }

  boolean hasGroups() {
    return columns.stream().anyMatch(column -> !column.group.isEmpty());
  }

  Stream<Cell> cells(int column) {
    return lines.stream()
        .filter(line -> !line.kind.isTextAlone())
        .map(line -> line.cells.get(column));
  }

  boolean isText(int column) {
    return cells(column).noneMatch(cell -> cell.isHidden() || cell.value() instanceof Number);
  }

  /** Returns the length of the longest marks in each column. */
  int[] markWidths() {
    return widths(cell -> cell.marks().length());
  }

  /** Returns the greatest width in each column, from one pass along the lines. */
  int[] widths(ToIntFunction<Cell> width) {
    int[] most = new int[columns.size()];
    for (Line line : lines) {
      for (int c = 0; c < most.length && !line.kind.isTextAlone(); c++) {
        most[c] = Math.max(most[c], width.applyAsInt(line.cells.get(c)));
      }
    }
    return most;
  }
}
