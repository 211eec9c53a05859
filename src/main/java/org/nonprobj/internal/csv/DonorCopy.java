package org.nonprobj.internal.csv;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;

/**
 * Copies a file with the gaps of one column filled from donor rows, and a last column that names
 * each donor. Every other character, and the encoding, stay as they were.
 */
public final class DonorCopy {
  private final Supplier<InputStream> source;
  private final String name;
  private final Settings settings;

  /** Prepares to copy a source, which is opened twice; {@code name} is for messages. */
  public DonorCopy(Supplier<InputStream> source, String name, Settings settings) {
    this.source = source;
    this.name = name;
    this.settings = settings;
  }

  /**
   * Writes the copy.
   *
   * @param column the column to fill, as the header spells it
   * @param donors each row's donor, counted from 0, or -1 to leave the row alone
   * @param averages each row's value, to write in place of its donor's cell; null to copy that
   */
  public void write(String column, int[] donors, double @Nullable [] averages, OutputStream bytes)
      throws IOException {
    try {
      copy(column, donors, filling(column, donors, averages), bytes);
    } catch (CharacterCodingException e) {
      throw CsvReader.unreadable(name, e);
    }
  }

  private IntFunction<String> filling(String column, int[] donors, double @Nullable [] averages)
      throws IOException {
    BitSet donating = new BitSet();
    Arrays.stream(donors).filter(donor -> donor >= 0).forEach(donating::set);
    Map<Integer, String> donated = new HashMap<>();
    try (InputStream in = source.get()) {
      Rows rows = new Rows(in, name, settings, CodingErrorAction.REPORT, passed -> {});
      int position = rows.header().indexOf(column);
      while (position >= 0 && rows.next()) {
        if (donating.get(rows.count() - 1)) {
          donated.put(rows.count() - 1, rawCells(rows.record().raw(), rows).get(position));
        }
      }
      if (rows.count() != donors.length) {
        throw new BadInputException(name + " changed while it was in use. Run the command again.");
      }
      if (averages == null) {
        return row -> Objects.requireNonNull(donated.get(donors[row]));
      }
      char mark = rows.layout().likelyDecimal();
      CSVFormat format = Records.format(rows.layout().delimiter());
      return row -> format.format(CsvWriter.exact(averages[row]).replace('.', mark));
    }
  }

  private void copy(String column, int[] donors, IntFunction<String> filling, OutputStream bytes)
      throws IOException {
    StringBuilder passed = new StringBuilder();
    try (InputStream in = source.get()) {
      Rows rows =
          new Rows(
              in, name, settings, CodingErrorAction.REPORT, other -> passed.append(other.raw()));
      Writer out = new BufferedWriter(new OutputStreamWriter(bytes, rows.decoding().charset()));
      out.append(rows.decoding().marked() ? "\uFEFF" : "").append(passed);
      passed.setLength(0);
      String heading = "donor_row";
      for (int k = 2; rows.header().contains(heading); k++) {
        heading = "donor_row_" + k;
      }
      out.write(join(rawCells(rows.rawHeader(), rows), heading, rows.rawHeader(), rows));
      int position = rows.header().indexOf(column);
      while (rows.next()) {
        String raw = rows.record().raw();
        List<String> cells = rawCells(raw, rows);
        int donor = donors[rows.count() - 1];
        if (donor >= 0) {
          cells.set(position, filling.apply(rows.count() - 1));
        }
        out.append(passed).write(join(cells, donor < 0 ? "" : "" + (donor + 1), raw, rows));
        passed.setLength(0);
      }
      out.append(passed).flush();
    }
  }

  private static String join(List<String> cells, String last, String raw, Rows rows) {
    String delimiter = String.valueOf(rows.layout().delimiter());
    int width = rows.header().size();
    return String.join(delimiter, cells.subList(0, Math.min(width, cells.size())))
        + delimiter.repeat(1 + Math.max(0, width - cells.size()))
        + last
        + raw.substring(contentLength(raw));
  }

  // Cuts a record that has already been parsed, keeping each cell's quotes and padding.
  private static List<String> rawCells(String raw, Rows rows) {
    List<String> cells = new ArrayList<>();
    int end = contentLength(raw);
    int start = 0;
    boolean quoted = false;
    boolean inside = false;
    for (int at = 0; at < end; at++) {
      char c = raw.charAt(at);
      if (c == '"' && (quoted || raw.substring(start, at).isBlank())) {
        quoted = true;
        inside = !inside;
      } else if (c == rows.layout().delimiter() && !inside) {
        cells.add(raw.substring(start, at));
        start = at + 1;
        quoted = false;
      }
    }
    cells.add(raw.substring(start, end));
    return cells;
  }

  private static int contentLength(String raw) {
    return raw.length()
        - (raw.endsWith("\r\n") ? 2 : raw.endsWith("\n") || raw.endsWith("\r") ? 1 : 0);
  }
}
