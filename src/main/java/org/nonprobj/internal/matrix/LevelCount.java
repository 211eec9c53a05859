package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.internal.options.Words;

/**
 * A category that a model's columns single out: a level, a baseline, or a side of a 0/1 column.
 *
 * @param sample its weight in the non-probability sample
 * @param population its weight in the reference
 * @param categorical false for a number that is 0 or 1 in the sample, and perhaps not elsewhere
 */
public record LevelCount(String name, double sample, double population, boolean categorical) {
  /**
   * Lists the categories among a matrix's terms.
   *
   * @param sample the columns' moments in the sample, whose weights add up to {@code units}
   * @param means the columns' means in the reference, whose weights add up to {@code size}
   */
  public static List<LevelCount> of(
      List<Term> terms, Moments sample, double units, double[] means, double size) {
    List<LevelCount> cells = new ArrayList<>();
    for (Term listed : terms) {
      int first = listed.columns()[0];
      if (!listed.factor() && sample.means()[first] != sample.squares()[first]) {
        continue;
      }
      Term term =
          listed.factor()
              ? listed
              : new Term(listed.label(), List.of("1", "0"), new int[] {first, -1}, true);
      for (int level : term.distinctLevels()) {
        double share = term.mean(level, sample.means());
        if (term.columns()[level] >= 0 || share > 1e-9) {
          cells.add(
              new LevelCount(
                  term.columns()[level] >= 0
                      ? Words.quote(listed.label() + listed.level(level))
                      : Words.quote(term.label()) + " = " + Words.quote(term.level(level)),
                  share * units,
                  term.mean(level, means) * size,
                  listed.factor()));
        }
      }
    }
    return cells;
  }
}
