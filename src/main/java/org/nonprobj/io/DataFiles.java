package org.nonprobj.io;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Csv;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.access.ResultWeights;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.InputFile;
import org.nonprobj.internal.files.WeightedFile;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginTable;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Frame;

/**
 * Reads a table from a file in any format that the command line reads: delimited text, Excel, SPSS,
 * Stata, SAS or Parquet, plain or compressed. The first bytes tell the format. Labelled codes
 * become levels, declared missing values are missing, and variable labels become titles. It also
 * writes such a file back with its weights.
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
    Dialect dialect = new Dialect(Internals.settings(options), sheet);
    return Internals.table(InputFile.of(file, dialect).read(dialect));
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

  /**
   * Writes a copy of the file that a fit's data came from, with the column {@code weight} and any
   * replicate weights added, whole or not at all. A name that ends in {@code .sav} gives an SPSS
   * file, {@code .xlsx} a workbook, and any other CSV. A workbook from another format needs
   * org.dhatim:fastexcel, which nonprobj.jar holds.
   *
   * @return the warnings about what the copy changes
   * @throws org.nonprobj.BadInputException if the rows of {@code from} are not those of the fit's
   *     data in their order, if {@code file} is {@code from}, or if its format cannot hold them
   * @throws java.io.UncheckedIOException if writing fails
   */
  public static List<Warning> writeWeighted(NonprobResult result, Path from, Path file) {
    return writeWeighted(result, from, file, Csv.Options.defaults(), null);
  }

  /** Does so for a file that {@link #read(Path, Csv.Options, String)} read with these arguments. */
  public static List<Warning> writeWeighted(
      NonprobResult result, Path from, Path file, Csv.Options options, @Nullable String sheet) {
    Frame data = Internals.fitted(result).request().get(Request.DATA);
    Dialect dialect = new Dialect(Internals.settings(options), sheet);
    return WeightedFile.write(data, ResultWeights.of(result), from, dialect, file).stream()
        .map(Notice::warning)
        .toList();
  }

  private static List<MarginSheet> sheets(Path file, Csv.Options options, @Nullable String sheet) {
    Dialect dialect = new Dialect(Internals.settings(options), sheet);
    return InputFile.of(file, dialect).margins(dialect);
  }

  private static Table tidy(List<MarginSheet> sheets) {
    return Internals.table(new MarginTable(sheets, name -> false).frame());
  }
}
