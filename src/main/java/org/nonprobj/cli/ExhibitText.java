package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Kind;
import org.nonprobj.cli.Exhibit.Line;

/** Lays an exhibit out for the terminal. A wide one continues below, between groups if it can. */
final class ExhibitText {
  static final int WIDTH = 100;

  private static final int LABELS = 28;
  private static final int HEADINGS = 12;
  private static final int NARROWEST = 5;
  private static final String GAP = "  ";

  private final Exhibit exhibit;
  private final StringBuilder text = new StringBuilder();
  private final int labels;
  private final int[] marks;
  private final int[] widths;

  private ExhibitText(Exhibit exhibit) {
    this.exhibit = exhibit;
    labels =
        exhibit.lines().stream()
            .filter(line -> line.kind() != Kind.HEADING)
            .mapToInt(line -> widest(wrap(line.label(), LABELS)))
            .max()
            .orElse(0);
    marks = IntStream.of(exhibit.markWidths()).map(size -> size == 0 ? 0 : size + 1).toArray();
    widths = IntStream.range(0, marks.length).map(this::width).toArray();
  }

  static String of(Exhibit exhibit) {
    ExhibitText layout = new ExhibitText(exhibit);
    layout.paragraph(exhibit.title());
    for (List<Integer> panel : layout.panels()) {
      layout.head(panel);
      exhibit.lines().forEach(line -> layout.body(line, panel));
      layout.line("");
    }
    exhibit.notes().forEach(layout::paragraph);
    return layout.text.toString().stripTrailing() + "\n";
  }

  /** Breaks text into printable lines, between words where it can. */
  static List<String> wrap(String words, int width) {
    List<String> lines = new ArrayList<>();
    int[] points = Terminal.printable(words).codePoints().toArray();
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

  private int width(int column) {
    int values = widest(exhibit.cells(column).stream().map(Cell::text).toList());
    return Math.max(NARROWEST, Math.max(values, widest(heading(column)))) + marks[column];
  }

  private List<String> heading(int column) {
    return wrap(exhibit.columns().get(column).heading(), HEADINGS);
  }

  private int room(List<Integer> columns) {
    return columns.stream().mapToInt(c -> GAP.length() + widths[c]).sum();
  }

  private List<List<Integer>> panels() {
    int free = WIDTH - GAP.length() - labels;
    List<List<Integer>> panels = new ArrayList<>();
    List<Integer> panel = new ArrayList<>();
    for (List<Integer> group : exhibit.groups()) {
      for (int column : group) {
        // A lone first column, the total, is not worth a panel of its own.
        boolean whole = column == group.get(0) && panel.size() > 1;
        if (!panel.isEmpty() && room(panel) + room(whole ? group : List.of(column)) > free) {
          panels.add(panel);
          panel = new ArrayList<>();
        }
        panel.add(column);
      }
    }
    panels.add(panel);
    return panels;
  }

  private void head(List<Integer> panel) {
    List<List<String>> names = new ArrayList<>();
    List<Integer> spans = new ArrayList<>();
    StringBuilder rule = new StringBuilder();
    for (List<Integer> group : exhibit.groups()) {
      int span = room(group.stream().filter(panel::contains).toList()) - GAP.length();
      if (span > 0) {
        String name = exhibit.columns().get(group.get(0)).group();
        names.add(wrap(name, span));
        spans.add(span);
        rule.append(GAP).append((name.isEmpty() ? " " : "-").repeat(span));
      }
    }
    if (!rule.toString().isBlank()) {
      stack(names, spans, spans.stream().map(span -> 0).toList());
      line(" ".repeat(GAP.length() + labels) + rule);
    }
    stack(
        panel.stream().map(this::heading).toList(),
        panel.stream().map(c -> widths[c] - marks[c]).toList(),
        panel.stream().map(c -> marks[c]).toList());
  }

  /** Writes headings of several lines, which end level with each other. */
  private void stack(List<List<String>> headings, List<Integer> sizes, List<Integer> after) {
    for (int up = headings.stream().mapToInt(List::size).max().orElse(0); up > 0; up--) {
      StringBuilder row = new StringBuilder(" ".repeat(GAP.length() + labels));
      for (int k = 0; k < headings.size(); k++) {
        List<String> parts = headings.get(k);
        String part = up > parts.size() ? "" : parts.get(parts.size() - up);
        row.append(GAP).append(padding(part, sizes.get(k))).append(part);
        row.append(" ".repeat(after.get(k)));
      }
      line(row.toString());
    }
  }

  private void body(Line line, List<Integer> panel) {
    if (line.kind() == Kind.HEADING) {
      paragraph(line.label());
      return;
    }
    List<String> label = wrap(line.label(), LABELS);
    String indent = line.kind() == Kind.QUESTION ? "" : GAP;
    String first = indent + label.get(0);
    StringBuilder row = new StringBuilder(first + padding(first, GAP.length() + labels));
    for (int c : panel) {
      Cell cell = line.cells().get(c);
      String value = Terminal.printable(cell.text());
      String after = cell.marks().isEmpty() ? "" : " " + cell.marks();
      row.append(GAP).append(padding(value, widths[c] - marks[c])).append(value);
      row.append(after).append(padding(after, marks[c]));
    }
    line(row.toString());
    label.stream().skip(1).forEach(rest -> line(indent + GAP + rest));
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

  private static int widest(List<String> lines) {
    return lines.stream().mapToInt(ExhibitText::length).max().orElse(0);
  }

  private static int length(String words) {
    return words.codePointCount(0, words.length());
  }
}
