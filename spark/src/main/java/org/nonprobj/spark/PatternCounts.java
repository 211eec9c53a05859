package org.nonprobj.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The distinct rows of some columns, with their counts and summed weights. It gives up when there
 * are too many, or when a weight is no frequency, since then rows do not add up.
 */
final class PatternCounts implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int TRIAL_ROWS = 4096;

  private final Collapse plan;
  private final Map<Key, PatternTotal> patterns = new LinkedHashMap<>();
  private boolean tooMany;
  private boolean frequencies = true;

  /**
   * What to collapse.
   *
   * @param needed whether to go on even if it does not pay
   */
  record Collapse(List<String> columns, @Nullable String weights, long most, boolean needed)
      implements Serializable {}

  /** A row's values or codes. Rows of weight zero count nowhere, so they stay apart. */
  private record Key(double[] values, boolean weighted) implements Serializable {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && weighted == key.weighted
          && Arrays.equals(values, key.values);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (double value : values) {
        hash += Double.doubleToLongBits(value);
        hash = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
      }
      return Long.hashCode(hash);
    }
  }

  private record PatternTotal(int firstRow, double weight, long rows) implements Serializable {
    PatternTotal plus(PatternTotal later) {
      return new PatternTotal(firstRow, weight + later.weight, rows + later.rows);
    }
  }

  /** Collapses some of the rows in use. */
  PatternCounts(Frame rows, Collapse plan) {
    this.plan = plan;
    double[] weights = plan.weights == null ? null : rows.numbers(plan.weights);
    frequencies =
        weights == null
            || (CaseWeights.whole(weights)
                && Arrays.stream(weights).allMatch(w -> w >= 0 && Double.isFinite(w)));
    List<Column> columns = plan.columns.stream().map(rows::stored).toList();
    for (int i = 0; i < rows.rows() && found(); i++) {
      double[] values = new double[columns.size()];
      for (int k = 0; k < values.length; k++) {
        values[k] = value(columns.get(k), i);
      }
      double weight = weights == null ? 1 : weights[i];
      patterns.merge(
          new Key(values, weight > 0),
          new PatternTotal(rows.rowNumber(i) - 1, weight, 1),
          PatternTotal::plus);
      // A short trial spares continuous data the whole work.
      tooMany = !plan.needed && i == TRIAL_ROWS && patterns.size() > TRIAL_ROWS * 49 / 50;
    }
    settle();
  }

  private static double value(Column column, int row) {
    if (column instanceof Column.Numeric numbers) {
      return numbers.values()[row];
    }
    return column instanceof Column.Logical truth
        ? truth.codes()[row]
        : column.asCategorical().codes()[row];
  }

  /** Adds the patterns of later rows to these. */
  PatternCounts add(PatternCounts later) {
    tooMany |= later.tooMany;
    frequencies &= later.frequencies;
    later.patterns.forEach((key, sums) -> patterns.merge(key, sums, PatternTotal::plus));
    settle();
    return this;
  }

  private void settle() {
    tooMany |= patterns.size() > plan.most;
    if (!found()) {
      patterns.clear();
    }
  }

  /** Says whether the patterns stand for all the rows. */
  boolean found() {
    return frequencies && !tooMany;
  }

  /** Says whether every case weight is a whole number, and none is negative. */
  boolean frequencies() {
    return frequencies;
  }

  /** Returns the first row of each pattern, in the types of any other rows of the sample. */
  Frame rows(Frame like) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String name : plan.columns) {
      int k = columns.size();
      double[] values = patterns.keySet().stream().mapToDouble(key -> key.values[k]).toArray();
      int[] codes = Arrays.stream(values).mapToInt(value -> (int) value).toArray();
      Column type = like.stored(name);
      columns.put(
          name,
          type instanceof Column.Categorical text
              ? new Column.Categorical(codes, text.levels(), text.ordered())
              : type instanceof Column.Logical
                  ? new Column.Logical(codes)
                  : new Column.Numeric(values));
    }
    int[] numbers = patterns.values().stream().mapToInt(PatternTotal::firstRow).toArray();
    return new Chunk(like.names(), numbers, columns).frame();
  }

  double[] weights() {
    return patterns.values().stream().mapToDouble(PatternTotal::weight).toArray();
  }

  double[] counts() {
    return patterns.values().stream().mapToDouble(sums -> (double) sums.rows).toArray();
  }
}
