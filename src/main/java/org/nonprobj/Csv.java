package org.nonprobj;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.function.Predicate;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.WholeFile;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Frame;

/**
 * Reads and writes delimited text.
 *
 * <p>Reading detects gzip, Unicode byte-order marks, the separator, the decimal mark, title rows
 * and each column's type. Codes such as {@code 02} stay categories. Where a file is ambiguous, a
 * {@link BadInputException} names the cell and the option that settles it; a fault in one column is
 * raised only when that column is used.
 */
public final class Csv {
  private Csv() {}

  /**
   * Reads a file, and detects all that {@link Options} could say.
   *
   * @throws BadInputException if the file cannot be read, or its layout is ambiguous
   */
  public static Table read(Path file) {
    return read(file, Options.defaults());
  }

  /**
   * Reads a file that detection alone cannot settle.
   *
   * @throws BadInputException if the file cannot be read, or does not fit the options
   */
  public static Table read(Path file, Options options) {
    try (InputStream bytes = CsvReader.open(file)) {
      return read(bytes, String.valueOf(file.getFileName()), options);
    } catch (IOException e) {
      throw CsvReader.unreadable(Words.quote(file.toString()), e);
    }
  }

  /**
   * Reads a stream to its end and leaves it open. Messages call it {@code name}.
   *
   * @throws BadInputException if the stream cannot be read, or does not fit the options
   */
  public static Table read(InputStream bytes, String name, Options options) {
    Frame frame = CsvReader.read(bytes, Words.quote(name), options.settings);
    options.settings.checkColumns(frame.names(), Words.quote(name));
    return new Table(frame);
  }

  /**
   * Writes a table, whole or not at all, as comma-separated UTF-8 with NA for missing values. A
   * name that ends in {@code .gz} is compressed. Text that a spreadsheet would run as a formula
   * gets an apostrophe in front, which reading takes off.
   *
   * @throws java.io.UncheckedIOException if writing fails
   */
  public static void write(Table table, Path file) {
    WholeFile.write(file, bytes -> CsvWriter.write(table.frame(), bytes));
  }

  /** What to assume about a file in place of detecting it. Options are immutable. */
  public static final class Options {
    private static final Options DEFAULTS = new Options(ReadOptions.DEFAULTS);

    private final ReadOptions settings;

    private Options(ReadOptions settings) {
      this.settings = settings;
    }

    /** Returns the options that detect everything. */
    public static Options defaults() {
      return DEFAULTS;
    }

    /**
     * Splits cells at this character. By default it is detected.
     *
     * @throws BadInputException for a letter, a digit, a double quote or a line end
     */
    public Options withDelimiter(char delimiter) {
      return new Options(settings.withDelimiter(delimiter));
    }

    /**
     * Reads numbers with this decimal mark. By default it is detected.
     *
     * @throws BadInputException unless it is a point or a comma
     */
    public Options withDecimal(char decimal) {
      return new Options(settings.withDecimal(decimal));
    }

    /** Reads a file that has no byte-order mark in this encoding; UTF-8 by default. */
    public Options withEncoding(Charset encoding) {
      return new Options(settings.withEncoding(encoding));
    }

    /**
     * Skips this many lines above the header. By default the header is the first line that names
     * every column.
     *
     * @throws BadInputException for a negative number
     */
    public Options withSkip(int lines) {
      return new Options(settings.withSkip(lines));
    }

    /**
     * Replaces the usual spellings of a missing value, such as NA, N/A, NULL and a point. A number
     * matches by value, so -99 covers -99.0. An empty cell is always missing.
     */
    public Options withMissing(Collection<String> spellings) {
      return new Options(settings.withMissing(spellings));
    }

    /**
     * Makes some codes, spellings or value labels missing in these columns alone, beside what is
     * missing in every column. Calls add up. Reading a file that lacks one of the columns is an
     * error.
     */
    public Options withMissing(Collection<String> columns, Collection<String> spellings) {
      return new Options(settings.withMissing(columns, spellings));
    }

    /**
     * Reads these columns as categories, exactly as written, whatever they look like; none by
     * default. A name that the file lacks is ignored.
     */
    public Options withCategorical(Collection<String> columns) {
      return new Options(settings.withCategorical(Set.copyOf(columns)::contains));
    }

    /**
     * Reads only the columns whose names pass a test, to save memory; all by default. Using another
     * is an error.
     */
    public Options withColumns(Predicate<String> wanted) {
      return new Options(settings.withWanted(wanted));
    }
  }
}
