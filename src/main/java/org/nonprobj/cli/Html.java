package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Kind;
import org.nonprobj.cli.Exhibit.Line;

/** The pieces of the report's page. Parameters named {@code html} are markup; all else is text. */
final class Html {
  private static final int MOST_COLUMNS = 11;

  private Html() {}

  /** Makes text safe inside HTML and SVG. */
  static String escape(String text) {
    return Terminal.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  static String note(String text) {
    return "<p class='note'>" + escape(text) + "</p>\n";
  }

  /** Returns one entry of a legend, whose sample is drawn in this style. */
  static String key(String style, String text) {
    return "<span class='key'><i class='" + style + "'></i>" + escape(text) + "</span> ";
  }

  /** Returns a section under a heading, or nothing if it is empty. */
  static String section(String title, String html) {
    return html.isEmpty() ? "" : "<section>" + element("h2", title) + html + "</section>\n";
  }

  static String folded(String title, boolean open, String html) {
    return (open ? "<details open>" : "<details>")
        + element("summary", title)
        + html
        + "</details>\n";
  }

  /** Sets figures side by side where there is room. */
  static String gallery(List<String> html) {
    return "<div class='gallery'>" + String.join("", html) + "</div>\n";
  }

  /** Returns an exhibit with its notes. A wide one continues below, between its groups. */
  static String table(Exhibit exhibit) {
    StringBuilder html = new StringBuilder();
    List<List<Integer>> panel = new ArrayList<>();
    for (List<Integer> group : exhibit.groups()) {
      int taken = panel.stream().mapToInt(List::size).sum();
      if (taken > 1 && taken + group.size() > MOST_COLUMNS) {
        html.append(panel(exhibit, panel));
        panel.clear();
      }
      panel.add(group);
    }
    html.append(panel(exhibit, panel));
    exhibit.notes().forEach(note -> html.append(note(note)));
    return html.toString();
  }

  private static String panel(Exhibit exhibit, List<List<Integer>> groups) {
    List<Integer> columns = groups.stream().flatMap(List::stream).toList();
    StringBuilder html = new StringBuilder("<div class='scroll' tabindex='0'><table><thead>");
    if (exhibit.hasGroups()) {
      html.append("<tr class='groups'><td></td>");
      for (List<Integer> group : groups) {
        String name = exhibit.columns().get(group.get(0)).group();
        html.append(
            name.isEmpty()
                ? "<td></td>"
                : "<th colspan='" + group.size() + "'>" + escape(name) + "</th>");
      }
      html.append("</tr>");
    }
    html.append("<tr><td></td>");
    columns.forEach(c -> html.append(element("th", exhibit.columns().get(c).heading())));
    html.append("</tr></thead>\n");
    for (Line line : exhibit.lines()) {
      html.append("<tr class='" + line.kind().name().toLowerCase(Locale.ROOT) + "'>");
      if (line.kind() == Kind.HEADING) {
        html.append("<th colspan='" + (columns.size() + 1) + "'>");
        html.append(element("span", line.label())).append("</th>");
      } else {
        html.append(element("th", line.label()));
        html.append(
            columns.stream().map(c -> cell(line.cells().get(c))).collect(Collectors.joining()));
      }
      html.append("</tr>\n");
    }
    return html.append("</table></div>\n").toString();
  }

  private static String cell(Cell cell) {
    // Several letters go under the number, where they do not widen the column.
    String marks = cell.marks().length() > 1 ? "<b class='under'>" : "<b>";
    return (Double.isNaN(cell.value()) ? "<td class='text'>" : "<td>")
        + escape(cell.text())
        + (cell.marks().isEmpty() ? "" : marks + escape(cell.marks()) + "</b>")
        + "</td>";
  }
}
