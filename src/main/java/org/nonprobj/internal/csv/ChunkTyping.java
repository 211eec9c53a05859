package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Levels;

/** Types the text columns of a table that is read in chunks, by the rules for a whole file. */
public record ChunkTyping(String name, ReadOptions settings, FileLayout layout, boolean csv) {

  /**
   * Types the cells of delimited text that starts with {@code head}.
   *
   * @throws BadInputException unless the first line is the whole header
   */
  public static ChunkTyping ofCsv(String head, String name, ReadOptions settings) {
    FileLayout layout = FileLayout.detect(head, name, settings);
    if (layout.headerLine() != 1 || !layout.heading().equals(Heading.PLAIN)) {
      throw badInput(
          "%s seems to have titles above or below its header. Leave one line of names only.", name);
    }
    return new ChunkTyping(name, settings, layout, true);
  }

  /** Takes all text as categories, for a table whose numbers have types of their own. */
  public static ChunkTyping ofTable(String name, ReadOptions settings) {
    ReadOptions literal = settings.missing() == null ? settings.withMissing(List.of()) : settings;
    FileLayout plain = new FileLayout(',', 1, null, Heading.PLAIN, List.of());
    return new ChunkTyping(name, literal, plain, false);
  }

  /** Returns the character between cells. */
  public char delimiter() {
    return layout.delimiter();
  }

  /** Says whether the user named a column as categories. */
  public boolean declares(String column) {
    return settings.categorical().test(column);
  }

  /** Says whether a column's text is categories whatever it looks like. */
  public boolean isCategories(String column) {
    return !csv || declares(column);
  }

  /** Returns the numbers that mean missing in a column of numbers. */
  public double[] missingCodes(String column) {
    return new MissingValues(column, settings).codes('.');
  }

  /**
   * Decides what a column holds.
   *
   * @throws BadInputException if it has no one type, or too many categories
   */
  public Typed type(String column, CellCounts counts, Consumer<Notice> doubts) {
    Typing typing = new Typing(column, name, settings.withCategorical(this::isCategories), layout);
    List<Dictionary.Entry> entries = counts.entries();
    Map<String, Integer> positions = Levels.positions(entries.stream().map(e -> e.text).toList());
    Typing.Reading numbers = typing.asNumbers(entries);
    if (counts.complete()) {
      typing.lostAnswers(entries, numbers == null ? '.' : numbers.mark()).forEach(doubts);
    }
    if (numbers != null) {
      if (numbers.problem() != null) {
        throw badInput("%s", numbers.problem());
      }
      Column values = new Column.Numeric(numbers.values());
      char mark = numbers.mark();
      return new Typed(typing.subject(), positions, values, mark, typing.missing().codes(mark));
    }
    if (!counts.complete()) {
      throw badInput(
          "%s has too many distinct values for text. Leave it out, or if it has at most %s, name it"
              + " in `categorical`.",
          typing.subject(), CellCounts.MOST_TEXTS);
    }
    // Spark decodes a file itself, and leaves U+FFFD for bytes that are not text.
    if (csv && entries.stream().anyMatch(entry -> entry.text.indexOf('\uFFFD') >= 0)) {
      throw badInput(
          "%s has bytes that are not text in its encoding. %s", typing.subject(), Decoding.ADVICE);
    }
    Column values = typing.asCategories(entries, IntStream.range(0, entries.size()).toArray());
    if (values instanceof Column.Unclear unclear) {
      throw badInput("%s", unclear.problem());
    }
    if (csv) {
      typing.keptSpellings(entries).forEach(doubts);
    }
    return new Typed(typing.subject(), positions, values, '.', new double[0]);
  }

  /**
   * Turns any chunk's cells into the column's type.
   *
   * @param values the value of each cell that was counted, by its position
   */
  public record Typed(
      String subject, Map<String, Integer> positions, Column values, char mark, double[] missing)
      implements Serializable {
    /** Returns a chunk's values. {@code first} is the number, from 0, of its first row. */
    public Column apply(Column.Categorical chunk, long first) {
      List<String> cells = chunk.levels().stream().map(String::strip).toList();
      int[] known = cells.stream().mapToInt(cell -> positions.getOrDefault(cell, -1)).toArray();
      int[] codes = chunk.codes();
      if (!(values instanceof Column.Numeric counted)) {
        int empty = Objects.requireNonNull(positions.get(""));
        int[] rows = new int[codes.length];
        for (int i = 0; i < rows.length; i++) {
          rows[i] = codes[i] < 0 ? empty : known[codes[i]];
          if (rows[i] < 0) {
            throw unread(cells.get(codes[i]), first + i, "it did not when it was first read");
          }
        }
        return values.rows(rows);
      }
      double[] numbers = Vectors.filled(codes.length, Double.NaN);
      for (int i = 0; i < numbers.length; i++) {
        if (codes[i] >= 0) {
          int at = known[codes[i]];
          numbers[i] = at < 0 ? number(cells.get(codes[i]), first + i) : counted.values()[at];
        }
      }
      ReadOptions.clearCodes(missing, numbers, numbers.length);
      return new Column.Numeric(numbers);
    }

    private double number(String cell, long row) {
      double value = Numbers.read(cell, mark, true);
      if (Double.isNaN(value)) {
        throw unread(cell, row, "is no number with the decimal mark '" + mark + "'");
      }
      return value;
    }

    private BadInputException unread(String cell, long row, String which) {
      return badInput(
          "%s holds '%s' in row %s, which %s. Correct it, and keep the data fixed during a fit.",
          subject, cell, row + 1, which);
    }
  }
}
