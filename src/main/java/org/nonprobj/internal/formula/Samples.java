package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.table.Frame;

/**
 * What a coding is learned from.
 *
 * @param sample the rows in use; with {@code whole}, only their {@link Witnesses}
 * @param pooled whether there are several references, so that a survey may lack a variable
 * @param gaps whether values may be missing
 * @param whole all the rows in use, when {@code sample} does not hold them
 */
public record Samples(
    Frame sample,
    List<WeightedRows> surveys,
    @Nullable Margins margins,
    boolean pooled,
    boolean gaps,
    @Nullable WholeSample whole,
    long rows) {
  /** Returns complete rows beside one survey or none. */
  public static Samples of(Frame sample, WeightedRows... surveys) {
    return new Samples(sample, List.of(surveys), null, false, false, null, sample.rows());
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
    Set<String> names = new LinkedHashSet<>();
    variables.forEach(variable -> names.addAll(variable.columns()));
    // Names such as the T of poly(x, 2, raw = T) are no columns.
    names.removeIf(name -> !sample.has(name));
    return names;
  }

  /** Refuses a factor that has a level for nearly every row. */
  void refuseIdentifier(String name, int levels, int most) {
    if (levels > most || (levels >= 50 && 2L * levels >= rows)) {
      throw badInput(
          "'%s' has %s levels in %s rows%s, so it is likely an identifier or free text. Leave it"
              + " out, or merge its levels.",
          name, levels, rows, levels > most ? ", and the limit is " + most : "");
    }
  }
}
