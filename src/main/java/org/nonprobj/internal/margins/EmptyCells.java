package org.nonprobj.internal.margins;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Finds a model's columns in the cells of a margin that nobody in the sample is in, by making up
 * rows for them. Others can stand for such a cell where the formula merges it with theirs.
 *
 * @param terms gives the columns that read the margin's variables alone, on any rows
 */
record EmptyCells(Frame sample, List<MarginLevels> variables, Function<Frame, ModelMatrix> terms) {
  /** How many values of a band are tried, and how many rows for one cell. */
  private static final int TRIED = 200;

  private static final int MOST_ROWS = 100_000;
  private static final double TINY = 1e-9;

  /**
   * Returns the columns in one cell, or null if they vary in it or the sample cannot represent it.
   *
   * @param rows one row of the sample from each of the other cells
   * @param sampled the columns in those rows
   */
  double @Nullable [] values(List<String> cell, int[] rows, ModelMatrix sampled) {
    Map<String, Column> tried = new HashMap<>();
    long count = 1;
    boolean declared = true;
    for (int k = 0; k < cell.size(); k++) {
      MarginLevels variable = variables.get(k);
      int code = variable.codes(List.of(cell.get(k)))[0];
      Column values = tried(variable, cell.get(k), code);
      if (values == null || count * values.size() > MOST_ROWS) {
        return null;
      }
      count *= values.size();
      declared &= code >= 0 || values instanceof Column.Numeric;
      tried.put(variable.variable(), values);
    }
    double[][] known = rowsOf(sampled, rows.length);
    double[][] found;
    try {
      found = rowsOf(terms.apply(madeUp(rows, tried, (int) count)), rows.length + (int) count);
    } catch (BadInputException levelOfItsOwn) {
      return null;
    }
    // A term such as rank(x) changes with the rows around it.
    if (IntStream.range(0, rows.length).anyMatch(i -> !same(found[i], known[i]))) {
      return null;
    }
    double[] own = found[rows.length];
    // The open end of "85+" may run past the last break of cut().
    for (double[] other : Arrays.copyOfRange(found, rows.length, found.length)) {
      if (!same(own, other) && Arrays.stream(other).noneMatch(Double::isNaN)) {
        return null;
      }
    }
    boolean merged = Arrays.stream(known).anyMatch(other -> same(own, other));
    return merged || (declared && isSpanned(own, known)) ? own : null;
  }

  private static double[][] rowsOf(ModelMatrix x, int rows) {
    double[][] values = new double[rows][x.columns()];
    IntStream.range(0, rows).forEach(i -> x.row(i, values[i]));
    return values;
  }

  /** Returns some rows of the sample, and then each combination of the values that are tried. */
  private Frame madeUp(int[] rows, Map<String, Column> tried, int count) {
    int[] all = Arrays.copyOf(rows, rows.length + count);
    Arrays.fill(all, rows.length, all.length, rows[0]);
    Frame frame = sample.selectRows(all);
    int period = 1;
    for (Map.Entry<String, Column> values : tried.entrySet()) {
      int step = period;
      int size = values.getValue().size();
      Column added =
          values.getValue().rows(IntStream.range(0, count).map(i -> i / step % size).toArray());
      Column own = sample.stored(values.getKey());
      Column both = Column.stack(own.rows(rows), added);
      if (own instanceof Column.Categorical text && both instanceof Column.Categorical stacked) {
        both = text.withLevels(stacked.levels(), text.ordered()).withCodes(stacked.codes());
      }
      frame = frame.with(values.getKey(), both);
      period *= size;
    }
    return frame.renumbered();
  }

  /** Returns the values that the sample would hold for a level, or null if they are unknown. */
  private @Nullable Column tried(MarginLevels variable, String level, int code) {
    Column own = sample.stored(variable.variable());
    Band band = variable.numeric() ? Band.parse(level) : null;
    if (band != null && own instanceof Column.Numeric numbers) {
      return new Column.Numeric(within(band, numbers.values()));
    }
    if (code < 0 && LevelSpelling.mayHold(level, variable.column().usedLevels())) {
      return null;
    }
    String text = code < 0 ? level : variable.column().levels().get(code);
    if (sample.notes(variable.variable()).holdsCodes()) {
      for (Map.Entry<String, String> label : variable.labels().entrySet()) {
        if (label.getValue().equals(text)) {
          text = label.getKey();
          break;
        }
      }
    }
    if (own instanceof Column.Categorical factor) {
      // The place of a new level in an order is unknown.
      return code < 0 && factor.ordered() ? null : Column.Categorical.ofText(text);
    }
    if (own instanceof Column.Logical) {
      return code < 0 ? null : new Column.Logical(code);
    }
    double number = Spelling.number(text);
    return Double.isNaN(number) ? null : new Column.Numeric(number);
  }

  /** Returns values from one end of a band, which is the first, to the other or far beyond. */
  private static double[] within(Band given, double[] sampled) {
    boolean whole = Arrays.stream(sampled).allMatch(v -> Double.isNaN(v) || v == Math.rint(v));
    Band band = whole ? given.closed() : given;
    double start = Double.isFinite(band.least()) ? band.least() : band.greatest();
    double end = Double.isFinite(band.least()) ? band.greatest() : band.least();
    DoubleStream steps = IntStream.range(0, TRIED).asDoubleStream();
    if (Double.isInfinite(end)) {
      DoubleStream far = IntStream.range(8, 40).mapToDouble(k -> Math.scalb(1.0, k));
      return DoubleStream.concat(steps, far).map(step -> start + Math.signum(end) * step).toArray();
    }
    DoubleStream between = steps.map(k -> start + (end - start) * k / TRIED);
    return DoubleStream.concat(between, DoubleStream.of(end))
        .map(v -> whole && start < end ? Math.min(Math.max(Math.rint(v), start), end) : v)
        .distinct()
        .toArray();
  }

  private static boolean same(double[] first, double[] second) {
    return IntStream.range(0, first.length)
        .allMatch(
            j ->
                Double.isNaN(first[j])
                    ? Double.isNaN(second[j])
                    : Math.abs(first[j] - second[j]) <= TINY * Math.abs(first[j]));
  }

  /** Says whether a row is a combination of others, so that no coefficient is its own. */
  private static boolean isSpanned(double[] row, double[][] others) {
    List<double[]> basis = new ArrayList<>();
    for (double[] other : others) {
      double[] rest = remainder(other, basis);
      if (norm(rest) > TINY * norm(other)) {
        basis.add(Vectors.scaled(rest, 1 / norm(rest)));
      }
    }
    return norm(remainder(row, basis)) <= TINY * norm(row);
  }

  private static double[] remainder(double[] row, List<double[]> basis) {
    double[] rest = row.clone();
    for (double[] unit : basis) {
      Vectors.addTo(rest, -Vectors.dot(rest, unit), unit);
    }
    return rest;
  }

  private static double norm(double[] row) {
    return Math.sqrt(Vectors.dot(row, row));
  }
}
