package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Copies a file with the gaps of one column filled, and a last column that names each donor. */
public final class DonorCopy {
  private DonorCopy() {}

  /**
   * Writes the copy.
   *
   * @param column the column to fill, as the header spells it
   * @param donors each row's donor, counted from 0, or -1 to leave the row alone
   * @param averages each row's value, to write in place of its donor's cell; null to copy that
   */
  public static void write(
      RowCopy copy, String column, int[] donors, double @Nullable [] averages, OutputStream bytes)
      throws IOException {
    Map<Integer, String> donated = averages == null ? donated(copy, column, donors) : Map.of();
    RowCopy.Edit fill =
        (rows, cells) -> {
          int row = rows.count() - 1;
          if (donors[row] >= 0) {
            String cell =
                averages == null ? donated.get(donors[row]) : copy.cell(averages[row], rows);
            cells.set(position(column, rows), Objects.requireNonNull(cell));
          }
        };
    IntFunction<double[]> donor =
        row -> new double[] {donors[row] < 0 ? Double.NaN : donors[row] + 1};
    copy.write(donors.length, List.of("donor_row"), donor, fill, bytes);
  }

  private static Map<Integer, String> donated(RowCopy copy, String column, int[] donors)
      throws IOException {
    BitSet donating = new BitSet();
    Arrays.stream(donors).filter(donor -> donor >= 0).forEach(donating::set);
    Map<Integer, String> donated = new HashMap<>();
    copy.scan(
        donors.length,
        (rows, cells) -> {
          if (donating.get(rows.count() - 1)) {
            donated.put(rows.count() - 1, cells.get(position(column, rows)));
          }
        });
    return donated;
  }

  private static int position(String column, Rows rows) {
    int position = rows.header.indexOf(column);
    if (position < 0) {
      throw badInput("The copy has no column '%s' to fill. Give it a plain name.", column);
    }
    return position;
  }
}
