package org.nonprobj.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.nonprobj.internal.options.Words;

/** The pieces of the report's page. Parameters named {@code html} are markup; all else is text. */
final class Html {
  private static final int MOST_COLUMNS = 10;

  private Html() {}

  /** Makes text safe inside HTML and SVG. */
  static String escape(String text) {
    return Words.printable(text)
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

  /** Returns a legend from pairs of a style and its text. One without a text is left out. */
  static String legend(String... pairs) {
    StringBuilder html = new StringBuilder("<p>");
    for (int k = 0; k < pairs.length; k += 2) {
      String key = "<span class='key'><i class='%s'></i>%s</span> ";
      html.append(pairs[k + 1].isEmpty() ? "" : key.formatted(pairs[k], escape(pairs[k + 1])));
    }
    return html + "</p>\n";
  }

  /** Returns a link to the element of this page that has an id. */
  static String link(String id, String text) {
    return "<a href='#" + id + "'>" + escape(text) + "</a>";
  }

  /** Gives markup an id that links can lead to. */
  static String anchored(String id, String html) {
    return "<div id='" + id + "'>" + html + "</div>\n";
  }

  static String folded(String title, boolean open, String html) {
    String start = open ? "<details open>" : "<details>";
    return html.isEmpty() ? "" : start + element("summary", title) + html + "</details>\n";
  }

  /** Sets figures side by side where there is room. */
  static String gallery(List<String> html) {
    return "<div class='gallery'>" + String.join("", html) + "</div>\n";
  }

  /** Returns a table with its notes. A wide one continues below, between its groups. */
  static String table(Grid table) {
    if (table.isEmpty()) {
      return "";
    }
    StringBuilder html = new StringBuilder();
    // The answers to one question stay together, and scroll if they must.
    boolean whole = !table.hasGroups() && !table.questions().isEmpty();
    table
        .forPeople()
        .panels(whole ? Integer.MAX_VALUE : MOST_COLUMNS)
        .forEach(panel -> html.append(panel(panel)));
    return html + notes(table);
  }

  static String notes(Grid table) {
    return table.notes().stream().map(Html::note).collect(Collectors.joining());
  }

  private static String panel(Grid grid) {
    List<List<Integer>> groups = grid.groups();
    List<Integer> columns = groups.stream().flatMap(List::stream).toList();
    StringBuilder html = new StringBuilder("<div class='scroll' tabindex='0'><table><thead>");
    if (grid.hasGroups()) {
      html.append("<tr class='groups'><td></td>");
      for (List<Integer> group : groups) {
        String name = grid.group(group.get(0));
        html.append(
            name.isEmpty()
                ? "<td></td>"
                : "<th colspan='" + group.size() + "'>" + escape(name) + "</th>");
      }
      html.append("</tr>");
    }
    html.append("<tr>").append(element("td", grid.columns().get(0).name()));
    columns.forEach(c -> html.append(element("th", grid.columns().get(c).name())));
    html.append("</tr></thead>\n");
    for (Grid.Line line : grid.lines()) {
      html.append("<tr class='" + line.kind().name().toLowerCase(Locale.ROOT) + "'>");
      if (line.kind().isTextAlone()) {
        html.append("<th colspan='" + (columns.size() + 1) + "'>");
        html.append(element("span", line.label())).append("</th>");
      } else {
        html.append(element("th", line.label()));
        columns.forEach(c -> html.append(cell(line.cells().get(c))));
      }
      html.append("</tr>\n");
    }
    return html.append("</table></div>\n").toString();
  }

  private static String cell(Cell cell) {
    // Several letters go under the number, where they do not widen the column.
    String marks = cell.marks().length() > 1 ? "<b class='under'>" : "<b>";
    return (Double.isNaN(cell.number()) && !cell.isHidden() ? "<td class='text'>" : "<td>")
        + escape(cell.text())
        + (cell.marks().isEmpty() ? "" : marks + escape(cell.marks()) + "</b>")
        + "</td>";
  }
}
