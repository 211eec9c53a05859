package org.nonprobj.internal.csv;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;

/**
 * Collects one column in one pass. Cells are kept as codes, so the type can wait until all are
 * seen, unless there are so many distinct numbers that they are better stored as they come.
 */
final class ColumnReader {
  static final int MOST_TEXTS = 1_000_000;
  static final int MOST_CODED_NUMBERS = 2048;

  private final Typing typing;

  private Dictionary dictionary = new Dictionary();
  private GrowingArray<int[]> codes = new GrowingArray<>(int[]::new);
  private @Nullable GrowingArray<double[]> numbers;
  private int[] newCodes = new int[1];
  private double[] newNumbers = new double[1];
  private char mark;
  private boolean grouped;
  private double[] missingCodes = {};
  private final Set<Double> takenCodes = new HashSet<>();
  private byte[] lastGap = {};
  private int limit = MOST_CODED_NUMBERS;
  private @Nullable Message problem;
  private List<Notice> warnings = List.of();
  private @Nullable Notice errors;

  ColumnReader(Typing typing) {
    this.typing = typing;
  }

  /** Adds the cells of one of a block's columns. */
  void add(CellBounds block, int column) {
    int done = 0;
    while (problem == null && done < block.rows()) {
      done =
          numbers == null
              ? addCodes(block, column, done)
              : addNumbers(block, column, done, numbers);
    }
  }

  Column finish(int rows) {
    if (problem != null) {
      return new Column.Unclear(rows, problem, null);
    }
    if (numbers != null) {
      double[] values = numbers.drain();
      warnings = typing.lostAnswers(takenCodes, values);
      return new Column.Numeric(values);
    }
    List<Dictionary.Entry> entries = dictionary.entries();
    entries.forEach(entry -> noteError(entry.text, entry.line));
    int[] coded = codes.drain();
    Typing.Reading reading = typing.asNumbers(entries);
    warnings =
        new ArrayList<>(
            typing.lostAnswers(
                entries, reading == null ? typing.layout().likelyDecimal() : reading.mark()));
    if (reading != null && reading.problem() == null) {
      return new Column.Numeric(decode(coded, reading));
    }
    warnings.addAll(typing.keptSpellings(entries));
    Message fault = reading == null ? null : reading.problem();
    return fault == null
        ? typing.asCategories(entries, coded)
        : new Column.Unclear(rows, fault, typing.text(entries, coded));
  }

  /** Returns the doubts about the finished column. */
  List<Notice> warnings() {
    return Stream.concat(warnings.stream(), Stream.ofNullable(errors)).toList();
  }

  private int addCodes(CellBounds block, int column, int from) {
    int rows = block.rows();
    if (newCodes.length < rows) {
      newCodes = new int[rows + rows / 8];
    }
    byte[] bytes = block.bytes();
    int at = from;
    int code = 0;
    for (; at < rows && code < limit; at++) {
      int start = block.start(column, at);
      code =
          start < 0
              ? dictionary.add(block.cell(column, at), block.row(at), block.line(at))
              : dictionary.add(bytes, start, block.end(column, at), block.row(at), block.line(at));
      newCodes[at - from] = code;
    }
    codes.add(newCodes, at - from);
    if (code >= limit) {
      outgrow();
    }
    return at;
  }

  private int addNumbers(CellBounds block, int column, int from, GrowingArray<double[]> into) {
    int rows = block.rows();
    if (newNumbers.length < rows) {
      newNumbers = new double[rows + rows / 8];
    }
    byte[] bytes = block.bytes();
    for (int at = from; at < rows; at++) {
      int start = block.start(column, at);
      int end = block.end(column, at);
      double value = start < 0 ? Double.NaN : Numbers.readQuickly(bytes, start, end, mark);
      if (Double.isNaN(value)
          && start != end
          && (start < 0 || !Arrays.equals(lastGap, 0, lastGap.length, bytes, start, end))) {
        value = readSlowly(block.cell(column, at), block.row(at), block.line(at));
      }
      newNumbers[at - from] = value;
    }
    for (double code : missingCodes) {
      if (ReadOptions.clearCode(code, newNumbers, rows - from)) {
        takenCodes.add(code);
      }
    }
    into.add(newNumbers, rows - from);
    return rows;
  }

  private double readSlowly(String cell, int row, long line) {
    double value = typing.read(cell, mark, grouped);
    if (Double.isNaN(value) && typing.missing().isMissingNumber(cell)) {
      lastGap = cell.getBytes(StandardCharsets.UTF_8);
      noteError(cell, line);
    } else if (Double.isNaN(value) && problem == null) {
      problem = typing.stray(cell, row, line);
    }
    return value;
  }

  private void noteError(String cell, long line) {
    if (errors == null && ErrorCells.isFailure(cell)) {
      errors = ErrorCells.doubt(typing.subject(), cell, line);
    }
  }

  private double[] decode(int[] coded, Typing.Reading reading) {
    mark = reading.mark();
    grouped = reading.settled();
    missingCodes = typing.missing().codes(mark);
    double[] distinct = reading.values();
    ReadOptions.clearCodes(missingCodes, distinct, distinct.length);
    double[] values = new double[coded.length];
    for (int row = 0; row < values.length; row++) {
      values[row] = distinct[coded[row]];
    }
    return values;
  }

  private void outgrow() {
    Typing.Reading reading = limit == MOST_TEXTS ? null : typing.asNumbers(dictionary.entries());
    if (reading != null && reading.problem() == null) {
      dictionary.entries().forEach(entry -> noteError(entry.text, entry.line));
      double[] values = decode(codes.drain(), reading);
      numbers = new GrowingArray<>(double[]::new);
      numbers.add(values, values.length);
      takenCodes.addAll(typing.takenCodes(dictionary.entries(), mark));
    } else if (reading != null && dictionary.entries().size() > MOST_TEXTS / 10) {
      problem = reading.problem();
    } else if (limit < MOST_TEXTS) {
      // Numbers with a problem may yet serve as cluster codes, so they are kept a while longer.
      limit = reading == null ? MOST_TEXTS : MOST_TEXTS / 10;
      return;
    } else {
      problem =
          Message.of(
              "%s has more than %s distinct values, which is the limit for text. Leave it out.",
              typing.subject(), MOST_TEXTS);
    }
    dictionary = new Dictionary();
    codes = new GrowingArray<>(int[]::new);
  }
}
