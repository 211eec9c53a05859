package org.nonprobj.internal.formula;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.table.Frame;

/**
 * What a coding is learned from.
 *
 * @param sample the rows in use; with {@code whole}, only their {@link LevelRows}
 * @param totals the names of the known totals or means that are in use
 * @param pooled whether there are several references, so that a survey may lack a variable
 * @param gaps whether values may be missing
 * @param whole all the rows in use, when {@code sample} does not hold them
 */
public record Samples(
    Frame sample,
    List<WeightedRows> surveys,
    @Nullable Margins margins,
    Set<String> totals,
    boolean pooled,
    boolean gaps,
    @Nullable WholeSample whole,
    long rows) {
  /** Returns complete rows beside one survey or none. */
  public static Samples of(Frame sample, WeightedRows... surveys) {
    return new Samples(sample, List.of(surveys), null, Set.of(), false, false, null, sample.rows());
  }

  /** Returns the survey that a term on these columns takes its means from, or -1. */
  public int supplier(Set<String> columns) {
    if (pooled && margins != null && margins.hasLevels(columns)) {
      return -1;
    }
    return IntStream.range(0, surveys.size())
        .filter(s -> !pooled || columns.stream().allMatch(surveys.get(s)::answers))
        .findFirst()
        .orElse(-1);
  }

  /** Returns the sample's columns that some expressions read. */
  Set<String> columns(Collection<Expr> variables) {
    return Formula.columns(variables, sample);
  }
}
