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
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginTable;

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
    return Internals.table(input.read(dialect(input, options, sheet)));
  }

  /**
   * Reads margins for {@link org.nonprobj.Nonprob#poll} or {@link
   * org.nonprobj.Nonprob#popMargins(Table)}.
   */
  public static Table readMargins(Path file) {
    return readMargins(file, Csv.Options.defaults(), null);
  }

  /** Reads the margins of several files as one table. */
  public static Table readMargins(List<Path> files) {
    return tidy(
        files.stream()
            .flatMap(file -> sheets(file, Csv.Options.defaults(), null).stream())
            .toList());
  }

  /**
   * Reads margins as people lay them out: a list of variables and levels, a table for each
   * variable, or a crossing, with any titles, totals and notes. Without {@code sheet}, it reads
   * every sheet of a workbook. The arguments are those of {@link #read(Path, Csv.Options, String)}.
   *
   * @return the columns {@code variable}, {@code level} and {@code amount}. A variable that the
   *     file leaves unnamed starts with a question mark, and a fit finds it by its levels
   */
  public static Table readMargins(Path file, Csv.Options options, @Nullable String sheet) {
    return tidy(sheets(file, options, sheet));
  }

  private static List<MarginSheet> sheets(Path file, Csv.Options options, @Nullable String sheet) {
    InputFile input = InputFile.of(file, () -> CsvReader.open(file));
    return input.margins(dialect(input, options, sheet));
  }

  private static Table tidy(List<MarginSheet> sheets) {
    return Internals.table(new MarginTable(sheets, name -> false).frame());
  }

  private static Dialect dialect(InputFile input, Csv.Options options, @Nullable String sheet) {
    Dialect dialect = new Dialect(Internals.settings(options), sheet);
    dialect.given().forEach(option -> InputFile.refuseIfIdle(option, option, List.of(input)));
    return dialect;
  }
}
