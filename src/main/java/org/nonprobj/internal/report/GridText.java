package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.options.Words;

/**
 * Lays a table out as text. A record stays on one line. Any other table that is too wide continues
 * below, between groups if it can.
 */
public final class GridText {
  static final int WIDTH = 100;
  private static final int LABELS = 28;
  private static final int TIGHTEST_LABELS = 18;
  private static final int HEADINGS = 12;
  private static final int NARROWEST = 5;
  private static final String GAP = "  ";

  private final Grid grid;
  private final StringBuilder text = new StringBuilder();
  private final int[] marks;
  private final int[] widths;
  private final boolean[] left;
  private final int labels;

  private GridText(Grid grid) {
    this.grid = grid;
    marks = IntStream.of(grid.markWidths()).map(size -> size == 0 ? 0 : size + 1).toArray();
    widths = new int[marks.length];
    left = new boolean[marks.length];
    List<Integer> values = IntStream.range(1, marks.length).boxed().toList();
    values.forEach(c -> measure(c, Integer.MAX_VALUE));
    // Labels give way where that keeps the table in one piece.
    int spare = WIDTH - room(values) - GAP.length();
    labels = spare < TIGHTEST_LABELS ? LABELS : Math.min(LABELS, spare);
    measure(0, labels);
  }

  private void measure(int c, int room) {
    Stream<String> values = grid.cells(c).flatMap(cell -> wrapped(cell.text(), room).stream());
    widths[c] =
        Stream.concat(heading(c).stream(), values)
            .mapToInt(GridText::length)
            .reduce(c == 0 || grid.holdsRecords() ? 0 : NARROWEST, Math::max);
    left[c] = grid.isText(c);
  }

  /** Writes those of some tables that have lines, with an empty line between them. */
  public static String of(List<Grid> grids) {
    return grids.stream()
        .filter(grid -> !grid.isEmpty())
        .map(grid -> new GridText(grid.forPeople()).write())
        .collect(Collectors.joining("\n"));
  }

  private String write() {
    paragraph(grid.title());
    for (List<Integer> panel : panels()) {
      groups(panel);
      stack(panel.stream().map(this::heading).toList(), (k, part) -> cell(panel.get(k), part, ""));
      grid.lines().forEach(line -> body(line, panel));
      text.append('\n');
    }
    grid.notes().forEach(this::paragraph);
    return text.toString().stripTrailing() + "\n";
  }

  /** Breaks text into printable lines, between words where it can. */
  static List<String> wrap(String words, int width) {
    if (words.length() <= width) {
      return List.of(Words.printable(words));
    }
    List<String> lines = new ArrayList<>();
    int[] points = Words.printable(words).codePoints().toArray();
    int start = 0;
    while (points.length - start > width) {
      int space = start + width;
      while (space > start && points[space] != ' ') {
        space--;
      }
      lines.add(new String(points, start, space > start ? space - start : width));
      start = space > start ? space + 1 : start + width;
    }
    lines.add(new String(points, start, points.length - start));
    return lines;
  }

  private List<String> wrapped(String words, int width) {
    return wrap(words, grid.holdsRecords() ? Integer.MAX_VALUE : width);
  }

  private List<String> heading(int column) {
    return wrapped(grid.columns().get(column).name(), HEADINGS);
  }

  private int room(List<Integer> columns) {
    return columns.stream().mapToInt(c -> GAP.length() + widths[c] + marks[c]).sum();
  }

  /** Returns the columns that go side by side. Each panel starts with the labels. */
  private List<List<Integer>> panels() {
    List<List<Integer>> panels = new ArrayList<>(List.of(new ArrayList<>(List.of(0))));
    for (List<Integer> group : grid.groups()) {
      for (int column : group) {
        List<Integer> panel = panels.get(panels.size() - 1);
        // A lone first column, the total, is not worth a panel of its own.
        boolean whole = column == group.get(0) && panel.size() > 2;
        if (!grid.holdsRecords()
            && panel.size() > 1
            && room(panel) + room(whole ? group : List.of(column)) > WIDTH) {
          panels.add(new ArrayList<>(List.of(0, column)));
        } else {
          panel.add(column);
        }
      }
    }
    return panels;
  }

  private void groups(List<Integer> panel) {
    List<List<String>> names = new ArrayList<>();
    List<Integer> spans = new ArrayList<>();
    for (List<Integer> group :
        Stream.concat(Stream.of(List.of(0)), grid.groups().stream()).toList()) {
      int span = room(group.stream().filter(panel::contains).toList()) - GAP.length();
      if (span >= 0) {
        String name = grid.group(group.get(0));
        names.add(
            name.isEmpty()
                ? List.of()
                : Stream.concat(wrap(name, span).stream(), Stream.of("-".repeat(span))).toList());
        spans.add(span);
      }
    }
    stack(names, (k, part) -> GAP + padding(part, spans.get(k)) + part);
  }

  /** Writes headings of several lines, which end level with each other. */
  private void stack(List<List<String>> headings, BiFunction<Integer, String, String> placed) {
    for (int up = headings.stream().mapToInt(List::size).max().orElse(0); up > 0; up--) {
      StringBuilder row = new StringBuilder();
      for (int k = 0; k < headings.size(); k++) {
        List<String> parts = headings.get(k);
        row.append(placed.apply(k, up > parts.size() ? "" : parts.get(parts.size() - up)));
      }
      line(row.toString());
    }
  }

  private void body(Grid.Line line, List<Integer> panel) {
    if (line.kind().isTextAlone()) {
      paragraph(line.label());
      return;
    }
    List<String> label = wrapped(line.label(), labels);
    String first = cell(0, label.get(0), "");
    boolean own = line.kind() == Grid.Kind.QUESTION;
    StringBuilder row = new StringBuilder(own ? first.substring(GAP.length()) + GAP : first);
    for (int c : panel.subList(1, panel.size())) {
      row.append(cell(c, Words.printable(line.cells().get(c).text()), line.cells().get(c).marks()));
    }
    line(row.toString());
    label.stream().skip(1).forEach(rest -> line((own ? GAP : GAP + GAP) + rest));
  }

  private String cell(int column, String value, String marked) {
    String room = padding(value, widths[column]);
    String after = marked.isEmpty() ? "" : " " + marked;
    return GAP
        + (left[column] ? value + room : room + value)
        + after
        + padding(after, marks[column]);
  }

  private void paragraph(String words) {
    wrap(words, WIDTH).forEach(this::line);
  }

  private void line(String words) {
    text.append(words.stripTrailing()).append('\n');
  }

  private static String padding(String words, int width) {
    return " ".repeat(Math.max(0, width - length(words)));
  }

  private static int length(String words) {
    return words.codePointCount(0, words.length());
  }
}
