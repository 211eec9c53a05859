package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Frame;

/** Finds the sample's column that each variable of some margins stands for. */
record MarginNames(Margins margins, Frame sample, Run run) {
  /** Returns the column, or else the variable's own name. */
  String of(String variable) {
    String name = Captions.bare(variable);
    if (sample.has(variable) || sample.has(name)) {
      return sample.has(variable) ? variable : name;
    }
    // A heading starts with a capital.
    List<String> alike = sample.names().stream().filter(name::equalsIgnoreCase).toList();
    if (alike.size() == 1 && !isNamed(alike.get(0))) {
      return alike.get(0);
    }
    return Captions.isUnsure(variable) && !sample.names().isEmpty() ? byLevels(variable) : name;
  }

  private boolean isNamed(String column) {
    return margins.terms().contains(List.of(column));
  }

  private String byLevels(String variable) {
    List<String> levels =
        margins.holding(List.of(variable)).stream()
            .flatMap(margin -> margin.levels(variable).stream())
            .distinct()
            .toList();
    List<String> found =
        sample.names().stream().filter(name -> LevelSpelling.single(levels, name, sample)).toList();
    if (found.size() != 1) {
      throw badInput(
          "`pop_margins` does not say which variable has the levels %s%s. Name it in the header,"
              + " as in 'age,percent', or in the corner of a grid, as in 'age \\ sex'.",
          levels, found.isEmpty() ? Message.NONE : Message.of(", and %s all have them", found));
    }
    if (!Captions.USUAL.fits(found.get(0))) {
      run.warn(
          "margin_matched",
          "`pop_margins` does not say which variable has the levels %s, so they are taken as those"
              + " of '%s'. Name the variable in the margins.",
          levels,
          found.get(0));
    }
    return found.get(0);
  }
}
