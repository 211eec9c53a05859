package org.nonprobj.internal.csv;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;

/**
 * Collects one column in one pass. Cells are kept as codes, so the type can wait until all are
 * seen, unless there are so many distinct numbers that they are better stored as they come.
 */
final class ColumnReader {
  static final int MOST_TEXTS = 1_000_000;
  static final int MOST_CODED_NUMBERS = 2048;

  private final Typing typing;
  private final Settings settings;
  private Dictionary dictionary = new Dictionary();
  private IntStream.Builder codes = IntStream.builder();
  private DoubleStream.@Nullable Builder numbers;
  private char mark;
  private boolean grouped;
  private int limit = MOST_CODED_NUMBERS;
  private @Nullable String problem;

  ColumnReader(Typing typing, Settings settings) {
    this.typing = typing;
    this.settings = settings;
  }

  void add(char[] chars, int start, int end, int row, long line) {
    if (problem != null) {
      return;
    }
    if (numbers != null) {
      // A user's missing code may look like a number, so with such codes no cell goes the quick
      // way.
      double value =
          settings.missing() == null ? Numbers.readQuickly(chars, start, end, mark) : Double.NaN;
      numbers.add(
          Double.isNaN(value)
              ? readSlowly(new String(chars, start, end - start), row, line)
              : value);
      return;
    }
    codes.add(dictionary.add(chars, start, end, row, line));
    if (dictionary.entries().size() > limit) {
      outgrow();
    }
  }

  Column finish(int rows) {
    if (problem != null) {
      return new Column.Unclear(rows, problem, null);
    }
    if (numbers != null) {
      return new Column.Numeric(numbers.build().toArray());
    }
    List<Dictionary.Entry> entries = dictionary.entries();
    int[] coded = codes.build().toArray();
    Typing.Reading reading = typing.asNumbers(entries);
    if (reading == null) {
      return typing.asCategories(entries, coded);
    }
    return reading.problem() != null
        ? new Column.Unclear(rows, reading.problem(), typing.text(entries, coded))
        : new Column.Numeric(Arrays.stream(coded).mapToDouble(c -> reading.values()[c]).toArray());
  }

  private double readSlowly(String cell, int row, long line) {
    double value = typing.read(cell, mark, grouped);
    if (Double.isNaN(value) && !settings.isMissingNumber(cell)) {
      problem = typing.stray(cell, row, line);
    }
    return value;
  }

  private void outgrow() {
    Typing.Reading reading = limit == MOST_TEXTS ? null : typing.asNumbers(dictionary.entries());
    if (reading != null && reading.problem() == null) {
      DoubleStream.Builder values = DoubleStream.builder();
      codes.build().forEach(code -> values.add(reading.values()[code]));
      numbers = values;
      mark = reading.mark();
      grouped = reading.settled();
    } else if (reading != null && dictionary.entries().size() > MOST_TEXTS / 10) {
      problem = reading.problem();
    } else if (limit < MOST_TEXTS) {
      // Numbers with a problem may yet serve as cluster codes, so they are kept a while longer.
      limit = reading == null ? MOST_TEXTS : MOST_TEXTS / 10;
      return;
    } else {
      problem =
          "%s has more than %s distinct values, which is the limit for text. Leave it out."
              .formatted(typing.subject(), MOST_TEXTS);
    }
    dictionary = new Dictionary();
    codes = IntStream.builder();
  }
}
