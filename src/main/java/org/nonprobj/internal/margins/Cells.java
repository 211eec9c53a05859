package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;

/** The sample's rows, sorted into the cells of one margin. */
final class Cells {
  /** Gives some columns in a cell that nobody is in, from one row of each other cell. */
  interface Unsampled {
    double @Nullable [] values(List<String> cell, int[] rows);
  }

  final List<MarginLevels> variables;

  private final Margin shares;
  private final List<String> labels;
  private final List<Double> amounts;
  private final int[] cellOfRow;
  private final int[] firstRow;

  /** The error for the first level that the sample lacks, unless a formula merges it. */
  private @Nullable BadInputException unknown;

  /** Checks that the margin has each of the sample's cells. */
  Cells(Margin shares, List<MarginLevels> variables) {
    this.shares = shares;
    this.variables = variables;
    labels = shares.labels();
    amounts = List.copyOf(shares.amounts().values());
    cellOfRow = new int[variables.get(0).column().size()];
    firstRow = new int[labels.size()];
    Arrays.fill(firstRow, -1);
    Map<Long, Integer> cellOfKey = keys();
    for (int i = 0; i < cellOfRow.length; i++) {
      long key = key(i);
      int cell = cellOfKey.getOrDefault(key, -1);
      cellOfRow[i] = cell;
      if (cell >= 0 && firstRow[cell] < 0) {
        firstRow[cell] = i;
      } else if (cell < 0 && key >= 0) {
        if (unknown != null) {
          throw unknown;
        }
        throw badInput(
            "The sample has the level '%s' of '%s', which `pop_margins` omits. Give its share,"
                + " merge it with another level, or drop its rows with `subset`.",
            label(i), shares.name());
      }
    }
  }

  private Map<Long, Integer> keys() {
    long[] keys = new long[labels.size()];
    for (MarginLevels variable : variables) {
      List<String> given = shares.levels(variable.variable());
      int[] codes = variable.codes(given);
      for (int cell = 0; cell < keys.length; cell++) {
        if (codes[cell] < 0 && amounts.get(cell) > 0 && unknown == null) {
          unknown = unknown(variable, given.get(cell), codes);
        }
        keys[cell] = extended(keys[cell], variable, codes[cell]);
      }
    }
    Map<Long, Integer> cellOfKey = new HashMap<>();
    for (int cell = 0; cell < keys.length; cell++) {
      if (keys[cell] >= 0 && cellOfKey.put(keys[cell], cell) != null) {
        throw Margins.repeated(shares.name(), labels.get(cell));
      }
    }
    return cellOfKey;
  }

  private static BadInputException unknown(MarginLevels variable, String level, int[] matched) {
    List<String> levels = variable.column().levels();
    List<String> unmatched = new ArrayList<>(variable.column().usedLevels());
    Arrays.stream(matched).filter(c -> c >= 0).forEach(c -> unmatched.remove(levels.get(c)));
    return badInput(
        "`pop_margins` gives '%s' the level '%s', but nobody in the sample is in it.%s",
        variable.variable(),
        level,
        unmatched.isEmpty()
            ? " Merge it with another level, in the formula or in the margins."
            : Words.suggest(level, unmatched) + " Code it the same way in both.");
  }

  private static long extended(long key, MarginLevels variable, int code) {
    return key < 0 || code == Column.MISSING ? -1 : key * variable.column().levels().size() + code;
  }

  private long key(int row) {
    long key = 0;
    for (MarginLevels variable : variables) {
      key = extended(key, variable, variable.column().codes()[row]);
    }
    return key;
  }

  private String label(int row) {
    return variables.stream().map(v -> v.column().level(row)).collect(Collectors.joining(":"));
  }

  /**
   * Returns the population means of columns that depend on the margin's variables alone.
   *
   * @param empty gives the same columns in a cell that the sample lacks, or else null
   */
  double[] means(ModelMatrix x, Unsampled empty) {
    double[][] values = new double[labels.size()][x.columns()];
    double[] sums = new double[x.columns()];
    double[] covered = new double[x.columns()];
    List<List<String>> cells = List.copyOf(shares.amounts().keySet());
    int[] rows = Arrays.stream(firstRow).filter(row -> row >= 0).toArray();
    for (int cell = 0; cell < values.length; cell++) {
      if (firstRow[cell] >= 0 || amounts.get(cell) > 0) {
        if (firstRow[cell] >= 0) {
          x.row(firstRow[cell], values[cell]);
        } else {
          double[] found = rows.length == 0 ? null : empty.values(cells.get(cell), rows);
          if (found == null) {
            throw nobodyIn(cell);
          }
          values[cell] = found;
        }
        for (int j = 0; j < sums.length; j++) {
          // A term that is missing in a level has its mean among the others.
          if (!Double.isNaN(values[cell][j])) {
            sums[j] += amounts.get(cell) * values[cell][j];
            covered[j] += amounts.get(cell);
          }
        }
      }
    }
    if (variables.stream().anyMatch(MarginLevels::banded)) {
      refuseVarying(x, values);
    }
    Arrays.setAll(sums, j -> sums[j] / covered[j]);
    return sums;
  }

  private BadInputException nobodyIn(int cell) {
    return unknown != null
        ? unknown
        : badInput(
            "`pop_margins` gives the level '%s' of '%s' a share of %s, but nobody in the sample is"
                + " in it. Merge it with another level, in the formula or in the margins and the"
                + " data.",
            labels.get(cell), shares.name(), amounts.get(cell));
  }

  private void refuseVarying(ModelMatrix x, double[][] values) {
    double[] row = new double[x.columns()];
    for (int i = 0; i < cellOfRow.length; i++) {
      if (cellOfRow[i] >= 0) {
        x.row(i, row);
        for (int j = 0; j < row.length; j++) {
          double first = values[cellOfRow[i]][j];
          if (Double.isNaN(first) != Double.isNaN(row[j])
              || Math.abs(row[j] - first) > 1e-9 * Math.abs(first)) {
            throw badInput(
                "'%s' varies within the level '%s' of '%s', so `pop_margins` does not give its"
                    + " mean. Write the variable bare in the formula, which bands it as the margins"
                    + " do.",
                x.names().get(j), labels.get(cellOfRow[i]), shares.name());
          }
        }
      }
    }
  }
}
