package org.nonprobj.internal.margins;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Line;
import org.nonprobj.internal.table.Spelling;

/**
 * The parts that a table's columns play. The labels are the first columns, as many as it takes to
 * tell the rows apart. The amounts are the numbers after them, and the rest are notes.
 */
final class MarginColumns {
  /** What stands between a code and its label, where a table gives both. */
  static final String MEANS = " = ";

  final List<Integer> labels = new ArrayList<>();

  /** Every column of numbers after the labels. */
  final List<Integer> numbers;

  private final MarginBlock block;
  private final List<List<Cell>> filled = new ArrayList<>();
  private final Predicate<String> inSample;
  private final boolean inFile;
  private final boolean[] allNumbers;

  /** The column of codes that goes with the last column of labels, or -1. */
  private int codes = -1;

  /** In a file, unlike in a typed table, labels that are all numbers are those numbers. */
  MarginColumns(MarginBlock block, boolean inFile, Predicate<String> inSample) {
    this.inFile = inFile;
    this.block = block;
    this.inSample = inSample;
    List<Line> figures = block.body().stream().filter(Line::hasFigures).toList();
    allNumbers = new boolean[block.width()];
    for (int k = 0; k < allNumbers.length; k++) {
      int column = k;
      filled.add(
          figures.stream().map(l -> l.cell(column)).filter(c -> !c.text().isEmpty()).toList());
      allNumbers[k] = cells(k).stream().allMatch(cell -> cell.isNumber() && !cell.isPercent());
    }
    List<Integer> rest = ordered();
    do {
      labels.add(rest.remove(0));
    } while (rest.stream().skip(1).anyMatch(this::isNumeric) && isLabel(rest));
    // A column such as the year or the country is the same in every row.
    for (Integer column : List.copyOf(labels)) {
      boolean idle = labels.size() > 2 || Captions.EDITION.fits(caption(column));
      boolean constant = cells(column).stream().map(Cell::text).distinct().count() == 1;
      if (idle && constant && labels.size() > 1 && !inSample.test(caption(column))) {
        labels.remove(column);
      }
    }
    pairCodes(rest);
    numbers = rest.stream().filter(this::isNumeric).toList();
  }

  /** Returns the numbers that are the population's, and not such as the sample's or their error. */
  List<Integer> amounts() {
    List<Integer> own = numbers.stream().filter(k -> !Captions.ASIDE.fits(caption(k))).toList();
    return own.isEmpty() ? numbers : own;
  }

  String caption(int column) {
    return block.header().text(column);
  }

  /** Returns a line's label in a column. */
  String label(Line line, int column) {
    Cell cell = line.cell(column);
    String text =
        inFile && allNumbers[column] && cell.isNumber()
            ? Spelling.label(cell.number())
            : cell.text();
    String code = codes >= 0 && column == labels.get(labels.size() - 1) ? label(line, codes) : "";
    if (code.isEmpty() || Captions.WHOLE.fits(text)) {
      return text;
    }
    return text.isEmpty() ? code : code + MEANS + text;
  }

  /** Returns a line's labels. A blank one before others is that of the line above. */
  List<String> labels(Line line, List<String> above) {
    List<String> own = new ArrayList<>(labels.stream().map(k -> label(line, k)).toList());
    boolean any = own.stream().anyMatch(text -> !text.isEmpty());
    for (int k = 0; any && own.get(k).isEmpty() && k < above.size(); k++) {
      own.set(k, above.get(k));
    }
    return own;
  }

  /** Returns the cells of a column that are filled, in the lines that have figures. */
  List<Cell> cells(int column) {
    return filled.get(column);
  }

  boolean isNumeric(int column) {
    List<Cell> cells = cells(column);
    return !cells.isEmpty() && 2 * cells.stream().filter(Cell::isNumber).count() >= cells.size();
  }

  /** Returns the columns in use, with those that the header calls variable and level first. */
  private List<Integer> ordered() {
    List<Integer> named =
        IntStream.range(0, block.width()).filter(k -> !caption(k).isEmpty()).boxed().toList();
    // An unnamed column beside a whole table holds its rows' names, or someone's sums.
    boolean whole =
        named.size() > 2
            && (!isNumeric(named.get(1)) || Captions.VARIABLE.fits(caption(named.get(0))))
            && (!isNumeric(named.get(0)) || !Captions.AMOUNT.fits(caption(named.get(0))))
            && named.stream()
                .skip(2)
                .anyMatch(k -> isNumeric(k) && !Captions.ASIDE.fits(caption(k)))
            && IntStream.range(named.get(0), named.get(1))
                .allMatch(k -> named.contains(k) || cells(k).isEmpty());
    List<Integer> columns = new ArrayList<>(named);
    if (!whole) {
      IntStream.range(0, block.width())
          .filter(k -> !named.contains(k) && !MarginBlock.isBlank(block.body(), k))
          .forEach(columns::add);
      columns.sort(null);
    }
    if (isAmount(columns.get(0))
        && !inSample.test(caption(columns.get(0)))
        && !columns.stream().allMatch(k -> isNumeric(k) && Captions.AMOUNT.fits(caption(k)))) {
      columns.add(columns.remove(0));
    }
    int level = find(columns, "level");
    int variable = find(columns, "variable");
    if (level >= 0) {
      columns.remove(Integer.valueOf(level));
      boolean after = !columns.isEmpty() && (variable >= 0 || !isNumeric(columns.get(0)));
      columns.add(after && variable < 0 ? 1 : 0, level);
    }
    if (variable >= 0) {
      columns.remove(Integer.valueOf(variable));
      columns.add(0, variable);
    }
    return columns;
  }

  private int find(List<Integer> columns, String role) {
    return columns.stream().filter(k -> role.equalsIgnoreCase(caption(k))).findFirst().orElse(-1);
  }

  // "Value" heads codes as often as amounts.
  private boolean isAmount(int column) {
    String caption = caption(column);
    return isNumeric(column) && Captions.AMOUNT.fits(caption) && !caption.matches("(?i)values?");
  }

  /** Says whether the first of the remaining columns holds labels too. */
  private boolean isLabel(List<Integer> rest) {
    int column = rest.get(0);
    String caption = caption(column);
    boolean listed = Captions.VARIABLE.fits(caption(labels.get(0)));
    if (labels.size() > 1 && listed) {
      return false;
    }
    if (labels.size() == 1
        && (caption.equalsIgnoreCase("level")
            || cells(column).isEmpty()
            || (listed && !isNumeric(column)))) {
      return true;
    }
    // One variable of a crossing may determine the next, as a state does its region.
    boolean crossed =
        inSample.test(caption)
            && inSample.test(caption(labels.get(0)))
            && (!isNumeric(column) || rest.stream().anyMatch(this::isAmount));
    // "Number of children" is no amount, as its few small values show.
    List<Cell> cells = cells(column);
    boolean recurs =
        cells.stream().allMatch(cell -> cell.isNumber() && cell.text().length() == 1)
            && 2 * cells.stream().distinct().count() <= cells.size();
    return (recurs || !isAmount(column)) && (crossed || !areDistinct(column));
  }

  /** Says whether the labels so far tell apart the rows under each heading, totals aside. */
  private boolean areDistinct(int next) {
    Set<List<String>> seen = new HashSet<>();
    List<String> above = List.of();
    double sum = 0;
    Captions sums = labels.size() == 1 ? Captions.TOTAL : Captions.WHOLE;
    for (Line line : block.body()) {
      List<String> own = labels(line, above);
      double amount = line.cell(next).number();
      boolean blank = own.stream().allMatch(String::isEmpty);
      above = blank ? above : own;
      if (!line.hasFigures() && labels.size() == 1) {
        seen.clear();
        sum = 0;
      } else if (line.hasFigures() && own.stream().noneMatch(sums::fits)) {
        boolean total =
            labels.size() > 1
                ? line.text(next).isEmpty()
                : line.text(next).isEmpty() || (seen.size() > 1 && Margin.near(amount, sum));
        if (blank ? !total : !seen.add(own) && !line.text(next).isEmpty()) {
          return false;
        }
        sum += amount;
      }
    }
    return true;
  }

  private void pairCodes(List<Integer> rest) {
    if (rest.stream().skip(1).noneMatch(this::isNumeric)) {
      return;
    }
    int last = labels.size() - 1;
    String own = caption(labels.get(last));
    String next = caption(rest.get(0));
    boolean coded =
        Captions.CODE.fits(own)
            || (allNumbers[labels.get(last)] && last == 1 && Captions.LEVEL.fits(next));
    if (coded && !isNumeric(rest.get(0)) && !inSample.test(own)) {
      codes = labels.set(last, rest.remove(0));
    } else if (Captions.CODE.fits(next)) {
      codes = rest.remove(0);
    }
  }
}
