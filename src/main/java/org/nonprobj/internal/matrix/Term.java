package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Vectors;

/**
 * A number or a factor among a matrix's columns, as people see it.
 *
 * @param levels a factor's levels, its baseline included; one entry for a number
 * @param columns each level's column, or -1 for a baseline
 * @param factor whether the columns indicate the levels
 */
public record Term(String label, List<String> levels, int[] columns, boolean factor) {
  /** Lists the terms but the intercept. A factor times a number gives a number for each column. */
  public static List<Term> of(ModelMatrix x) {
    List<Term> terms = new ArrayList<>();
    for (Slot slot : x.slots()) {
      if (slot.values() != null) {
        slot.columns()
            .forEach(j -> terms.add(new Term(x.names().get(j), List.of(""), new int[] {j}, false)));
      } else if (slot.codes() != null) {
        terms.add(new Term(slot.label(), slot.levels(), slot.columnOfCode(), true));
      }
    }
    return terms;
  }

  /** Returns a level's mean from those of the columns. A baseline has what the others leave. */
  public double mean(int level, double[] means) {
    return columns[level] >= 0
        ? means[columns[level]]
        : 1 - Arrays.stream(columns).filter(j -> j >= 0).mapToDouble(j -> means[j]).sum();
  }

  /** Returns a level's name; the levels without a column are named together. */
  public String level(int level) {
    return columns[level] >= 0
        ? levels.get(level)
        : IntStream.range(0, columns.length)
            .filter(k -> columns[k] < 0)
            .mapToObj(levels::get)
            .collect(Collectors.joining(", "));
  }

  /** Returns the positions of the levels, with only the first of those that have no column. */
  public int[] distinctLevels() {
    int baseline =
        IntStream.range(0, columns.length).filter(k -> columns[k] < 0).findFirst().orElse(-1);
    return Vectors.which(columns.length, k -> columns[k] >= 0 || k == baseline);
  }
}
