package org.nonprobj.internal.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.csv.TextGuard;
import org.nonprobj.internal.table.Spelling;

/** Builds comma-separated text whose rows, unless blank, all have the widest row's cells. */
final class CsvText {
  private final boolean inert;
  private final List<byte[]> lines = new ArrayList<>();
  private final IntStream.Builder widths = IntStream.builder();
  private final StringBuilder line = new StringBuilder();
  private int cell;
  private int written;
  private boolean runnable;

  /** With {@code inert}, text that a spreadsheet would run gets an apostrophe in front. */
  CsvText(boolean inert) {
    this.inert = inert;
  }

  /** Adds a cell that needs no quotes. */
  void plain(String text) {
    if (!text.isEmpty()) {
      for (int k = Math.max(1, written); k <= cell; k++) {
        line.append(',');
      }
      line.append(text);
      written = cell + 1;
    }
    cell++;
  }

  /** Adds a cell of any text. */
  void words(String text) {
    quote(text, isFormula(text.strip()));
  }

  /** Adds text that is no gap unless it is empty, even if it spells NA. */
  void answer(String text) {
    quote(text, isFormula(text) || TextGuard.spellsGap(text));
  }

  private void quote(String text, boolean guarded) {
    if (text.isBlank()) {
      plain("");
    } else {
      runnable |= guarded;
      plain('"' + (inert && guarded ? "'" : "") + text.replace("\"", "\"\"") + '"');
    }
  }

  // Dashes alone are a gap or a rule, and run nothing.
  private static boolean isFormula(String text) {
    return TextGuard.isNeeded(text)
        && Double.isNaN(Spelling.number(text.replace(',', '.')))
        && !text.matches("[-=]+");
  }

  /** Says whether the row has no text so far, and if so starts it again. */
  boolean restartIfBlank() {
    cell = written == 0 ? 0 : cell;
    return written == 0;
  }

  void endRow() {
    lines.add(line.toString().getBytes(StandardCharsets.UTF_8));
    widths.add(written);
    line.setLength(0);
    cell = 0;
    written = 0;
  }

  /** Says whether {@code inert} makes a difference to the cells so far. */
  boolean runnable() {
    return runnable;
  }

  int rows() {
    return lines.size();
  }

  byte[] bytes(Source source) throws IOException {
    int[] filled = widths.build().toArray();
    int width = Arrays.stream(filled).max().orElse(0);
    long padding = Arrays.stream(filled).filter(w -> w > 0).mapToLong(w -> width - w).sum();
    Archives.checkExpansion(source, Files.size(source.file()), padding);
    byte[] commas = ",".repeat(width).getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int k = 0; k < filled.length; k++) {
      out.write(lines.get(k));
      out.write(commas, 0, filled[k] == 0 ? 0 : width - filled[k]);
      out.write('\n');
    }
    return out.toByteArray();
  }
}
