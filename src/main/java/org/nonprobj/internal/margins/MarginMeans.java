package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Finds the population means of the columns of a sample's model matrices from margins. */
public final class MarginMeans {
  private final Margins margins;
  private final Frame sample;
  private final Map<String, MarginLevels> levels = new HashMap<>();

  /**
   * Pairs margins with the sample.
   *
   * @param sample the data variables on the rows of the matrices, before {@link Margins#recode}
   */
  public MarginMeans(Margins margins, Frame sample) {
    this.margins = margins;
    this.sample = sample;
  }

  /**
   * Returns the mean of each column that the margins give, by name. The intercept has none.
   *
   * @param variables for each column of {@code x}, the data variables that it reads
   * @param coding gives those of the columns that read only some variables, on other rows
   * @param required whether a column that the margins lack is an error, as it is without a survey
   */
  public Map<String, Double> of(
      ModelMatrix x,
      List<Set<String>> variables,
      BiFunction<Frame, List<String>, ModelMatrix> coding,
      boolean required) {
    Map<List<String>, List<Integer>> alike = new LinkedHashMap<>();
    for (int j = 0; j < x.columns(); j++) {
      if (j != x.intercept()) {
        List<String> read = List.copyOf(new TreeSet<>(variables.get(j)));
        alike.computeIfAbsent(read, r -> new ArrayList<>()).add(j);
      }
    }
    Map<String, Double> means = new LinkedHashMap<>();
    for (Map.Entry<List<String>, List<Integer>> columns : alike.entrySet()) {
      List<String> read = columns.getKey();
      List<Integer> rest = new ArrayList<>();
      for (int j : columns.getValue()) {
        double mean = fromMean(x.selectColumns(new int[] {j}), read);
        if (Double.isNaN(mean)) {
          rest.add(j);
        } else {
          means.put(x.names().get(j), mean);
        }
      }
      ModelMatrix part = x.selectColumns(rest.stream().mapToInt(j -> j).toArray());
      if (!rest.isEmpty() && !read.isEmpty() && margins.hasLevels(read)) {
        int[] within = Vectors.which(x.columns(), j -> read.containsAll(variables.get(j)));
        Cells cells = cells(read);
        EmptyCells empty =
            new EmptyCells(
                sample, cells.variables, rows -> coding.apply(rows, read).selectColumns(within));
        double[] found =
            cells.means(
                part,
                (cell, rows) -> {
                  double[] all = empty.values(cell, rows, x.selectRows(rows).selectColumns(within));
                  return all == null
                      ? null
                      : rest.stream()
                          .mapToDouble(j -> all[Arrays.binarySearch(within, j)])
                          .toArray();
                });
        for (int j = 0; j < found.length; j++) {
          means.put(part.names().get(j), found[j]);
        }
      } else if (!rest.isEmpty() && required) {
        throw lacking(part.names().get(0), read);
      }
    }
    return means;
  }

  private Cells cells(List<String> read) {
    List<Margin> holders = margins.holding(read);
    Margin widest = holders.get(0);
    List<String> kept = widest.variables().stream().filter(read::contains).toList();
    Margin shares = widest.sharesOf(kept);
    for (Margin other : holders) {
      for (Map.Entry<List<String>, Double> cell : other.sharesOf(kept).amounts().entrySet()) {
        double own = shares.amounts().getOrDefault(cell.getKey(), 0.0);
        if (Math.abs(cell.getValue() - own) > Margin.SLACK) {
          String level = String.join(":", cell.getKey());
          throw badInput(
              "In `pop_margins`, the level '%s' of '%s' has the share %s in '%s' but %s in '%s'."
                  + " Correct or remove one of them.",
              level, shares.name(), own, widest.name(), cell.getValue(), other.name());
        }
      }
    }
    return new Cells(shares, kept.stream().map(this::levels).toList());
  }

  private MarginLevels levels(String variable) {
    return levels.computeIfAbsent(
        variable, v -> margins.levels(v, sample.with(v, sample.column(v))));
  }

  // A mean serves the column of its own name, and any that is a straight line in its variable.
  private double fromMean(ModelMatrix column, List<String> read) {
    Double named = margins.means().get(column.names().get(0));
    if (named != null) {
      return named;
    }
    Double mean = read.size() == 1 ? margins.means().get(read.get(0)) : null;
    if (mean == null
        || (sample.column(read.get(0)) instanceof Column.Categorical text
            && text.asLogical() == null)) {
      return Double.NaN;
    }
    double[] v = sample.numbers(read.get(0));
    double[] y = new double[v.length];
    double[] one = new double[1];
    int low = -1;
    int high = -1;
    for (int i = 0; i < v.length; i++) {
      column.row(i, one);
      y[i] = one[0];
      if (!Double.isNaN(v[i])) {
        low = low < 0 || v[i] < v[low] ? i : low;
        high = high < 0 || v[i] > v[high] ? i : high;
      }
    }
    if (low < 0) {
      return Double.NaN;
    }
    double slope = (y[high] - y[low]) / (v[high] - v[low]);
    double slack = 1e-9 * Math.abs(y[high] - y[low]);
    for (int i = 0; i < v.length; i++) {
      if (!Double.isNaN(v[i]) && !(Math.abs(y[low] + slope * (v[i] - v[low]) - y[i]) <= slack)) {
        return Double.NaN;
      }
    }
    return y[low] + slope * (mean - v[low]);
  }

  private BadInputException lacking(String column, List<String> read) {
    Set<String> known = margins.variables();
    for (String variable : read) {
      if (!known.contains(variable)) {
        return badInput(
            "`pop_margins` lacks the variable '%s'.%s Add its margin, or leave it out of the"
                + " formula.",
            variable, Words.suggest(variable, known));
      }
    }
    return badInput(
        "`pop_margins` does not give the mean of '%s'. Add the levels of '%s', or leave the term"
            + " out.",
        column, String.join(":", read));
  }
}
