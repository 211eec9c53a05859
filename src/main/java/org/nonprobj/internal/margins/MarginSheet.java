package org.nonprobj.internal.margins;

import java.util.List;

/**
 * The cells of a file, a sheet or a table that holds margins, with no row taken for a header yet.
 *
 * @param name what messages call it
 * @param title the variable of a table that names none, or empty; see {@link Captions#unsure}
 */
public record MarginSheet(String name, String title, List<Line> lines, Origin origin) {
  /** Returns the words that may be names of its columns. */
  public List<String> captions() {
    return lines.stream().filter(l -> !l.hasFigures()).flatMap(l -> l.texts().stream()).toList();
  }

  /** Where the cells come from. Each interface keeps one reading that only it has promised. */
  public enum Origin {
    /** A file. */
    FILE,
    /** A table, in which a mean of "48%" is 48 and not 0.48. */
    JAVA,
    /** A data frame, whose first column of amounts counts whatever the others say. */
    R
  }

  /**
   * One cell, without the spaces around it.
   *
   * @param number NaN for text; a percent sign does not change it
   * @param twofold whether the number depends on a decimal mark that nothing settles
   */
  public record Cell(String text, double number, boolean twofold) {
    /** The empty or missing cell. */
    public static final Cell BLANK = of("");

    /** Returns a cell that is no number. */
    public static Cell of(String text) {
      return new Cell(text, Double.NaN, false);
    }

    boolean isNumber() {
      return !Double.isNaN(number);
    }

    boolean isPercent() {
      return text.endsWith("%");
    }
  }

  /** One row. It may be shorter than others. */
  public record Line(List<Cell> cells) {
    static final Line BLANK = new Line(List.of());

    Cell cell(int column) {
      return column < cells.size() ? cells.get(column) : Cell.BLANK;
    }

    String text(int column) {
      return cell(column).text;
    }

    /** Returns the cells that are not empty. */
    List<String> texts() {
      return cells.stream().map(Cell::text).filter(text -> !text.isEmpty()).toList();
    }

    /** Says whether it has a number and something beside it. */
    boolean hasFigures() {
      int filled = 0;
      boolean number = false;
      for (Cell cell : cells) {
        filled += cell.text.isEmpty() ? 0 : 1;
        number |= cell.isNumber();
      }
      return number && filled > 1;
    }

    Line from(int column) {
      return slice(column, cells.size());
    }

    Line slice(int from, int to) {
      return new Line(cells.subList(Math.min(from, cells.size()), Math.min(to, cells.size())));
    }
  }
}
