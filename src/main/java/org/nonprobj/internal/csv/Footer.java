package org.nonprobj.internal.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.nonprobj.internal.csv.LineMarks.Verdict;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;

/**
 * The notes and summaries that people write under the data.
 *
 * @param leftOut the file's last lines
 * @param doubted lines that stay in the data
 */
public record Footer(List<Line> leftOut, List<Line> doubted) {
  static final Footer NONE = new Footer(List.of(), List.of());

  // Fewer rows do not show what is usual in a column.
  private static final int ENOUGH = 10;

  /**
   * A line that is not empty.
   *
   * @param start its position among the bytes
   * @param afterGap whether an empty line is above it
   */
  record Line(FileLine text, int start, boolean afterGap) {}

  /** Judges the second half of a file's last lines by the first. */
  static Footer of(List<Line> lines) {
    int known = Math.max(2, lines.size() / 2);
    if (lines.size() <= known) {
      return NONE;
    }
    List<Line> sample = lines.subList(0, known);
    int width = lines.stream().mapToInt(line -> line.text.cells().size()).max().orElse(0);
    List<UsualCells> columns =
        Stream.generate(UsualCells::new).limit(Math.min(width, Rows.MOST_COLUMNS)).toList();
    sample.forEach(line -> learn(line.text, columns));
    boolean spaced = 2 * sample.stream().filter(Line::afterGap).count() >= known;
    List<Line> doubted = new ArrayList<>();
    List<Line> pending = new ArrayList<>();
    List<Line> leftOut = new ArrayList<>();
    boolean apart = false;
    for (Line line : lines.subList(known, lines.size())) {
      apart |= line.afterGap && !spaced;
      Verdict verdict = new LineMarks(line.text, columns, apart, known >= ENOUGH).verdict();
      if (verdict == Verdict.DATA) {
        // Only the end of a file is cut off, so a note among the data is a doubt.
        doubted.addAll(leftOut);
        leftOut.clear();
        pending.clear();
        learn(line.text, columns);
      } else {
        (verdict == Verdict.FOOTER || !leftOut.isEmpty() ? leftOut : pending).add(line);
      }
      apart = verdict != Verdict.DATA && (apart || verdict == Verdict.FOOTER);
    }
    doubted.addAll(pending);
    return new Footer(leftOut, doubted);
  }

  private static void learn(FileLine line, List<UsualCells> columns) {
    for (int k = 0; k < columns.size(); k++) {
      columns.get(k).add(line.cell(k));
    }
  }

  /** Returns the warning of rows that are left out, given the first one's line and first cell. */
  public static Notice leftOutOf(String file, int count, long line, Message cell) {
    return Notice.of(
        "footer_left_out",
        "%s left out of %s as notes or summaries, from line %s, which has %s. Delete them, and move"
            + " any row of data from among them to the top.",
        count == 1 ? "1 row is" : count + " rows are",
        file,
        line,
        cell);
  }

  /** Returns the warnings; the file's lines are {@code shift} further on than these know. */
  List<Notice> warnings(String file, List<String> header, long shift) {
    List<Notice> warnings = new ArrayList<>();
    if (!leftOut.isEmpty()) {
      FileLine first = leftOut.get(0).text;
      warnings.add(leftOutOf(file, leftOut.size(), first.number() + shift, start(first, header)));
    }
    if (!doubted.isEmpty()) {
      FileLine first = doubted.get(0).text;
      warnings.add(
          Notice.of(
              "possible_footer",
              "Line %s of %s counts as a row of data, but may be a note or a summary: it has %s,"
                  + " and is unlike the rows above. If so, delete it%s.",
              first.number() + shift,
              file,
              start(first, header),
              doubted.size() == 1 ? "" : " and the others like it"));
    }
    return warnings;
  }

  private static Message start(FileLine line, List<String> header) {
    int k = 0;
    while (line.cell(k).isEmpty()) {
      k++;
    }
    return k < header.size() && !header.get(k).isEmpty()
        ? Message.of("'%s' in column '%s'", line.cell(k), header.get(k))
        : Message.of("'%s' in column %s", line.cell(k), k + 1);
  }
}
