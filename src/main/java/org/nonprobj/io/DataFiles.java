package org.nonprobj.io;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Csv;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.InputFile;
import org.nonprobj.internal.margins.MarginFile;

/**
 * Reads a table from a file in any format that the command line reads: delimited text, Excel, SPSS,
 * Stata, SAS or Parquet, plain or compressed. The first bytes tell the format. Labelled codes
 * become levels, declared missing values are missing, and variable labels become titles.
 *
 * <p>SAS and Parquet need optional libraries, and the error names a missing one. Every fault of a
 * file is a {@link org.nonprobj.BadInputException}.
 */
public final class DataFiles {
  private DataFiles() {}

  /** Reads a table. */
  public static Table read(Path file) {
    return read(file, Csv.Options.defaults(), null);
  }

  /**
   * Reads a table that detection alone cannot settle.
   *
   * @param sheet a workbook's sheet, by name or by number from 1; else null
   * @throws org.nonprobj.BadInputException also for an option that does not apply to the file's
   *     format
   */
  public static Table read(Path file, Csv.Options options, @Nullable String sheet) {
    InputFile input = InputFile.of(file, () -> CsvReader.open(file));
    Dialect dialect = new Dialect(Internals.settings(options), sheet);
    dialect.given().forEach(option -> InputFile.refuseIfIdle(option, option, List.of(input)));
    return Internals.table(input.read(dialect));
  }

  /**
   * Reads margins for {@link org.nonprobj.Nonprob#poll} or {@link
   * org.nonprobj.Nonprob#popMargins(Table)}.
   */
  public static Table readMargins(Path file) {
    return readMargins(file, Csv.Options.defaults(), null);
  }

  /**
   * Reads margins as people keep them: a variable named only in its first row or above it, percent
   * signs, total rows, and columns of notes. The arguments are those of {@link #read(Path,
   * Csv.Options, String)}.
   *
   * @return the columns {@code variable}, {@code level} and {@code amount}
   */
  public static Table readMargins(Path file, Csv.Options options, @Nullable String sheet) {
    return Internals.table(MarginFile.tidy(Internals.frame(read(file, options, sheet))));
  }
}
