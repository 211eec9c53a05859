package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Checks that a file has the rows of a fit's data, in their order, by the columns that both have.
 * The data may have been read by another program, and recoded.
 */
final class SameRows {
  // Two programs may round a decimal number differently.
  private static final double CLOSE = 1e-14;

  private SameRows() {}

  static void check(Frame data, Frame file) {
    if (data.rows() != file.rows()) {
      throw badInput(
          "%s has %s rows, and the fit's data have %s. Fit on all of the file's rows, and leave"
              + " some out with `subset`.",
          file.description(), file.rows(), data.rows());
    }
    boolean shown = data.rows() == 1;
    for (String name : data.names()) {
      if (file.has(name) && isPlain(data.stored(name)) && isPlain(file.stored(name))) {
        shown |= agrees(name, data, file);
      }
    }
    if (!shown) {
      throw badInput(
          "%s shares no varying column with the fit's data, so its rows cannot be checked. Name the"
              + " file that the data came from, and keep its columns' names.",
          file.description());
    }
  }

  private static boolean isPlain(Column column) {
    return !(column instanceof Column.Unclear || column instanceof Column.Matrix);
  }

  /** Refuses a column that differs, and says whether it tells any rows apart. */
  private static boolean agrees(String name, Frame data, Frame file) {
    // Spelling each of many distinct numbers is slow.
    if (data.stored(name) instanceof Column.Numeric own
        && file.stored(name) instanceof Column.Numeric other
        && Arrays.equals(own.values(), other.values())) {
      return Arrays.stream(own.values()).filter(v -> !Double.isNaN(v)).distinct().limit(2).count()
          > 1;
    }
    Column.Categorical ours = data.categories(name);
    Column.Categorical theirs = file.categories(name);
    Codebook book = Codebook.of(file.notes(name));
    int[] partner = new int[theirs.levels().size()];
    Arrays.fill(partner, Column.MISSING);
    int present = 0;
    int unequal = -1;
    for (int i = 0; i < data.rows(); i++) {
      // Either reader may have been told of missing codes.
      if (ours.isMissing(i) || theirs.isMissing(i)) {
        continue;
      }
      present++;
      int level = theirs.codes()[i];
      if (partner[level] == ours.codes()[i]) {
        continue;
      }
      String stored = book.codeOf(theirs.level(i));
      boolean equal = same(ours.level(i), stored) || same(ours.level(i), book.labelOf(stored));
      if (!equal && partner[level] != Column.MISSING) {
        throw differs(name, i, ours, theirs, file);
      }
      unequal = equal || unequal >= 0 ? unequal : i;
      partner[level] = ours.codes()[i];
    }
    int[] paired = Arrays.stream(partner).filter(code -> code != Column.MISSING).toArray();
    // Where few values repeat, as among identifiers, any order would pass for a recoding.
    if (unequal >= 0 && 2 * paired.length > present) {
      throw differs(name, unequal, ours, theirs, file);
    }
    return Arrays.stream(paired).anyMatch(code -> code != paired[0]);
  }

  private static boolean same(String a, String b) {
    if (a.equals(b)) {
      return true;
    }
    double number = Spelling.number(a);
    return Math.abs(number - Spelling.number(b)) <= CLOSE * Math.abs(number)
        || Spelling.plain(a).equals(Spelling.plain(b));
  }

  private static RuntimeException differs(
      String name, int row, Column.Categorical ours, Column.Categorical theirs, Frame file) {
    return badInput(
        "The rows of %s are not those of the fit: in row %s, column '%s' has '%s', and the fit's"
            + " data have '%s'. Fit on the file's rows in their order, and give a column that you"
            + " change a new name.",
        file.description(), row + 1, name, theirs.level(row), ours.level(row));
  }
}
