package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/**
 * One column of the sample beside the levels that the margins give it.
 *
 * @param banded whether a level may hold several of the column's values
 * @param labels those of the column's codes, by which the margins may name its levels
 */
record MarginLevels(
    String variable,
    Categorical column,
    boolean numeric,
    boolean banded,
    Map<String, String> labels) {
  static MarginLevels of(String variable, Collection<String> given, Frame frame) {
    Column column = frame.labelled(variable, given);
    if (!(column instanceof Column.Numeric numbers)) {
      return new MarginLevels(
          variable, column.asCategorical(), false, false, frame.notes(variable).valueLabels());
    }
    List<Band> bands = bands(variable, given);
    double[] starts = bands.stream().mapToDouble(Band::least).toArray();
    List<String> labels = bands.stream().map(Band::label).toList();
    int[] codes = new int[numbers.size()];
    for (int i = 0; i < codes.length; i++) {
      double value = numbers.values()[i] + 0.0;
      int found = Arrays.binarySearch(starts, value);
      codes[i] = Double.isNaN(value) ? Column.MISSING : found >= 0 ? found : -found - 2;
      if (!Double.isNaN(value) && (codes[i] < 0 || value > bands.get(codes[i]).greatest())) {
        throw badInput(
            "'%s' is %s in %s, which none of its levels in `pop_margins` covers: %s. Add or widen a"
                + " level, or drop such rows with `subset`.",
            variable, value, frame.description(), labels);
      }
    }
    boolean banded = bands.stream().anyMatch(band -> band.least() < band.greatest());
    return new MarginLevels(
        variable, new Categorical(codes, labels, false), true, banded, Map.of());
  }

  private static List<Band> bands(String variable, Collection<String> given) {
    Stream<Band> distinct = given.stream().map(level -> band(variable, level)).distinct();
    List<Band> bands = distinct.sorted(Comparator.comparingDouble(Band::least)).toList();
    for (int k = 1; k < bands.size(); k++) {
      if (bands.get(k).least() <= bands.get(k - 1).greatest()) {
        throw badInput(
            "In `pop_margins`, the levels '%s' and '%s' of '%s' overlap. A band holds both its"
                + " ends, as in '18-29' and '30-44'.",
            bands.get(k - 1).label(), bands.get(k).label(), variable);
      }
    }
    return bands;
  }

  private static Band band(String variable, String level) {
    Band band = Band.parse(level);
    if (band == null) {
      throw badInput(
          "'%s' holds numbers, but `pop_margins` gives it the level '%s'. Give its codes, or bands"
              + " such as 'under 30', '30-64' and '65+'.",
          variable, level);
    }
    return band;
  }

  /** Returns the code of each of these levels of the margins, or -1 where the column lacks it. */
  int[] codes(List<String> given) {
    Map<String, Integer> positions = Levels.positions(column.levels());
    return given.stream()
        .map(level -> numeric ? band(variable, level).label() : level)
        .mapToInt(level -> positions.containsKey(level) ? positions.get(level) : respelled(level))
        .toArray();
  }

  // A spreadsheet turns the code 02 into 2, and one file's TRUE is another's 1 or yes.
  private int respelled(String level) {
    double number = Spelling.number(level);
    int truth = number == 0 || number == 1 ? (int) number : Spelling.truth(level);
    boolean answers = truth >= 0 && column.pared().asLogical() != null;
    Predicate<String> same =
        own ->
            Spelling.composed(own.strip()).equals(level)
                || Spelling.number(own) == number
                || own.equals(labels.get(level))
                || (answers && Spelling.truth(own) == truth);
    List<String> found = column.levels().stream().filter(same).toList();
    return found.size() == 1 ? column.levels().indexOf(found.get(0)) : Column.MISSING;
  }
}
