package org.nonprobj.internal.margins;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Line;

/**
 * One of the tables on a sheet, which may stand below or beside each other.
 *
 * @param above the line over the header, which may be a title or span some columns
 * @param header blank where the table has none
 * @param body its lines, without blank ones and notes
 */
record MarginBlock(Line above, Line header, List<Line> body) {
  /** Finds the tables of a sheet. */
  static List<MarginBlock> of(List<Line> sheet) {
    List<Line> lines = withoutNotes(withoutRowNumbers(sheet));
    int width = width(lines);
    int start = 0;
    while (start < width && isOutside(lines, start)) {
      start++;
    }
    Line header = lines.stream().filter(MarginBlock::headsAmounts).findFirst().orElse(Line.BLANK);
    List<MarginBlock> blocks = new ArrayList<>();
    for (int end = start + 1; end <= width; end++) {
      if (end == width || startsTable(lines, header, start, end)) {
        int from = start;
        int to = end;
        blocks.addAll(below(lines.stream().map(line -> line.slice(from, to)).toList()));
        start = end;
      }
    }
    return blocks.stream().map(MarginBlock::upright).toList();
  }

  int width() {
    return Math.max(header.cells().size(), width(body));
  }

  private static int width(List<Line> lines) {
    return lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
  }

  static boolean isBlank(List<Line> lines, int column) {
    return lines.stream().allMatch(line -> line.text(column).isEmpty());
  }

  /** Says whether a column holds no more than titles and notes. */
  private static boolean isOutside(List<Line> lines, int column) {
    return IntStream.range(0, lines.size())
        .filter(i -> !lines.get(i).text(column).isEmpty())
        .allMatch(
            i ->
                lines.get(i).texts().size() == 1
                    && (i + 1 == lines.size() || !lines.get(i + 1).hasFigures()));
  }

  private static List<Line> withoutNotes(List<Line> lines) {
    return IntStream.range(0, lines.size())
        .mapToObj(
            i -> {
              Line next = i + 1 < lines.size() ? lines.get(i + 1) : Line.BLANK;
              return isNote(lines.get(i), next) ? Line.BLANK : lines.get(i);
            })
        .toList();
  }

  // A variable may be named "source", so only a colon outweighs its amount or its levels.
  private static boolean isNote(Line line, Line next) {
    List<String> texts = line.texts();
    if (line.hasFigures() && line.cells().stream().skip(1).anyMatch(Cell::isNumber)) {
      return texts.get(0).indexOf(':') > 0 && isAnnounced(texts.get(0));
    }
    if (texts.stream().allMatch(text -> text.matches("[-=]+"))) {
      return true;
    }
    String first = texts.get(0);
    boolean prose = texts.get(texts.size() - 1).split(" ").length > 3;
    if (first.matches("[\\[(]?\\w[]).]?") && texts.size() == 2 && prose) {
      return !headsAmounts(line);
    }
    boolean explained = !next.hasFigures() && (texts.size() > 1 || !first.matches("[\\w.]+"));
    return isAnnounced(first)
        || (explained
            && Captions.NOTE.fits(first)
            && !line.hasFigures()
            && !headsAmounts(line.from(2)));
  }

  private static boolean isAnnounced(String text) {
    return Captions.NOTE.fits(text) && text.matches("(?s)[^:]*:( .*)?");
  }

  static boolean headsAmounts(Line line) {
    return !line.hasFigures() && line.texts().stream().skip(1).anyMatch(Captions.AMOUNT::fits);
  }

  // R and pandas write the rows' numbers under an empty name.
  private static List<Line> withoutRowNumbers(List<Line> lines) {
    List<Line> rows = lines.stream().dropWhile(line -> line.texts().size() < 2).toList();
    if (rows.isEmpty() || !rows.get(0).text(0).matches("(?i)|#|no\\.?|row")) {
      return lines;
    }
    Line header = rows.get(0).from(1);
    List<String> numbers =
        rows.stream().skip(1).filter(l -> !l.texts().isEmpty()).map(l -> l.text(0)).toList();
    boolean numbered =
        !header.text(0).isEmpty()
            && (header.texts().size() > 2 || !Captions.AMOUNT.fits(header.text(0)))
            && numbers.stream().allMatch(text -> text.matches("\\d+"))
            && numbers.stream().distinct().count() == numbers.size();
    return numbered ? lines.stream().map(line -> line.from(1)).toList() : lines;
  }

  // A table beside another follows an empty column, or has the same caption over its amounts.
  private static boolean startsTable(List<Line> lines, Line header, int start, int column) {
    List<String> left = header.slice(start, column).texts();
    List<String> right = header.from(column + 1).texts();
    String before = header.text(column - 1);
    return !header.text(column).isEmpty()
        && !Captions.AMOUNT.fits(header.text(column))
        && left.stream().skip(1).anyMatch(Captions.AMOUNT::fits)
        && (isBlank(lines, column - 1)
            ? lines.stream().anyMatch(line -> line.from(column).hasFigures())
            : Captions.AMOUNT.fits(before) && right.contains(before));
  }

  private static List<MarginBlock> below(List<Line> lines) {
    List<MarginBlock> blocks = new ArrayList<>();
    List<Line> words = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      boolean recurs = i + 1 < lines.size() && lines.get(i + 1).text(0).equals(line.text(0));
      Line last = blocks.isEmpty() ? Line.BLANK : blocks.get(blocks.size() - 1).header;
      if (!line.hasFigures()) {
        words.add(line);
      } else if (words.isEmpty() && !blocks.isEmpty()) {
        blocks.get(blocks.size() - 1).body.add(line);
      } else if (!recurs && isHeaderOfNumbers(line, words, last, blocks.isEmpty())) {
        words.add(new Line(line.cells().stream().map(cell -> Cell.of(cell.text())).toList()));
      } else {
        int header = header(words, line, last, blocks.isEmpty());
        if (header >= 0) {
          start(blocks, words, header, line);
        } else if (blocks.isEmpty()) {
          // Of the titles, only one right above the figures can name a variable.
          words.subList(0, Math.max(0, words.size() - 1)).clear();
          blocks.add(new MarginBlock(Line.BLANK, Line.BLANK, new ArrayList<>()));
        }
        words.add(line);
        extend(blocks, words);
      }
    }
    extend(blocks, words);
    // Above the header, "Wave, 12" is a title too.
    if (blocks.size() > 1 && blocks.get(0).header.texts().isEmpty()) {
      boolean named = blocks.get(1).header.texts().stream().anyMatch(Captions.VARIABLE::fits);
      List<Line> titles = blocks.get(0).body.stream().filter(Line::hasFigures).toList();
      if ((named || titles.size() == 1) && titles.stream().allMatch(l -> l.texts().size() == 2)) {
        blocks.remove(0);
      }
    }
    return blocks;
  }

  /** Moves lines to the end of the last table. */
  private static void extend(List<MarginBlock> blocks, List<Line> lines) {
    if (!blocks.isEmpty()) {
      lines.removeIf(line -> line.texts().isEmpty());
      blocks.get(blocks.size() - 1).body.addAll(lines);
    }
    lines.clear();
  }

  // A year may head the amounts, and codes the columns of a grid.
  private static boolean isHeaderOfNumbers(Line line, List<Line> words, Line last, boolean first) {
    boolean years =
        line.cells().stream().filter(Cell::isNumber).allMatch(cell -> isYear(cell.text()));
    if (!first) {
      int end = last.cells().size() - 1;
      return years && end > 0 && line.text(end).equals(last.text(end));
    }
    String corner = line.text(0);
    return words.stream().allMatch(above -> above.from(1).texts().isEmpty())
        && (years || Captions.VARIABLE.fits(corner) || corner.contains("\\"));
  }

  static boolean isYear(String text) {
    return text.matches("(19|20)\\d\\d");
  }

  /** Returns which of the lines over some figures is their header, or -1. It is the fullest. */
  private static int header(List<Line> words, Line figures, Line last, boolean first) {
    int[] amounts =
        IntStream.range(1, figures.cells().size())
            .filter(k -> figures.cell(k).isNumber())
            .toArray();
    IntPredicate heads =
        i -> {
          Line line = words.get(i);
          List<String> over = IntStream.of(amounts).mapToObj(line::text).toList();
          if (first) {
            return line.texts().size() > 1 || over.stream().anyMatch(text -> !text.isEmpty());
          }
          if (line.cells().stream().anyMatch(Cell::isNumber)) {
            return false;
          }
          // Further down, a word in place of an amount is more often a fault.
          boolean apart = i > 0 && words.get(i - 1).texts().size() < 2;
          return over.stream().anyMatch(text -> Captions.AMOUNT.fits(text))
              || (!over.isEmpty()
                  && over.stream().allMatch(text -> text.matches("(?s).*\\p{Alnum}.*"))
                  && (apart || last.texts().containsAll(over)));
        };
    Comparator<Line> fuller =
        Comparator.<Line>comparingInt(line -> line.texts().size())
            .thenComparing(MarginBlock::headsAmounts);
    return IntStream.range(0, words.size())
        .filter(heads)
        .reduce((a, b) -> fuller.compare(words.get(b), words.get(a)) > 0 ? b : a)
        .orElse(-1);
  }

  /** Starts a table at a header, which may have two rows, and leaves the lines below it. */
  private static void start(List<MarginBlock> blocks, List<Line> words, int fullest, Line figures) {
    Line next = fullest + 1 < words.size() ? words.get(fullest + 1) : Line.BLANK;
    int amount = figures.cells().size() - 1;
    while (!figures.cell(amount).isNumber()) {
      amount--;
    }
    boolean merged =
        IntStream.range(1, amount)
            .anyMatch(
                k ->
                    words.get(fullest).text(k).isEmpty()
                        && figures.cell(k).isNumber()
                        && !next.text(k).isEmpty());
    boolean second =
        next.text(0).isEmpty()
            && (merged || (!next.text(amount).isEmpty() && !next.cell(amount).isNumber()));
    int header = second ? fullest + 1 : fullest;
    int over = header - 1;
    while (over >= 0 && words.get(over).texts().isEmpty()) {
      over--;
    }
    Line above = over < 0 ? Line.BLANK : words.get(over);
    boolean title = above.from(1).texts().isEmpty();
    boolean spans = !title && over == header - 1 && (second || above.text(0).isEmpty());
    Line own = words.get(header);
    List<Cell> captions = new ArrayList<>();
    for (int k = 0; k < Math.max(own.cells().size(), spans ? above.cells().size() : 0); k++) {
      captions.add(spans && own.text(k).isEmpty() ? above.cell(k) : own.cell(k));
    }
    List<Line> rest = List.copyOf(words.subList(header + 1, words.size()));
    words.subList(Math.max(0, over), words.size()).clear();
    extend(blocks, words);
    blocks.add(
        new MarginBlock(
            title || spans ? above : Line.BLANK, new Line(captions), new ArrayList<>()));
    words.addAll(rest);
  }

  // The levels may run across, over a row such as "Percent".
  private MarginBlock upright() {
    List<Line> figures = body.stream().filter(line -> line.texts().size() > 1).toList();
    boolean across =
        header.texts().size() > 2
            && !headsAmounts(header)
            && header.texts().stream().noneMatch(Captions.VARIABLE::fits)
            && figures.stream().map(line -> line.text(0)).distinct().count() == figures.size()
            && figures.stream()
                .allMatch(l -> Captions.AMOUNT.fits(l.text(0)) && l.cell(1).isNumber());
    if (!across) {
      return this;
    }
    List<Line> rows = Stream.concat(Stream.of(header), figures.stream()).toList();
    List<Line> turned =
        IntStream.range(0, width())
            .mapToObj(k -> new Line(rows.stream().map(row -> row.cell(k)).toList()))
            .toList();
    return new MarginBlock(above, turned.get(0), turned.subList(1, turned.size()));
  }
}
