package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Words;

/**
 * What the user says about a file. Null leaves a choice to detection.
 *
 * @param skip the number of lines above the header
 * @param missing the spellings of a missing value besides the empty cell
 * @param missingIn by column, further ones that hold in it alone
 * @param categorical the columns whose cells are categories whatever they look like
 * @param wanted the columns to read; the others keep only their names
 */
public record ReadOptions(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Integer skip,
    @Nullable Set<String> missing,
    Map<String, Set<String>> missingIn,
    Predicate<String> categorical,
    Predicate<String> wanted) {
  /** Detects everything and reads every column. */
  public static final ReadOptions DEFAULTS =
      new ReadOptions(null, null, null, null, null, Map.of(), name -> false, name -> true);

  private static final Set<String> MISSING = Set.of("NA", "<NA>", "NaN", "NULL", ".");
  private static final Set<String> MISSING_IN_ANY_CASE = Set.of("n/a", "nan", "null", "\\n");
  // Among categories these may be real answers.
  private static final Set<String> MISSING_NUMBER =
      Set.of("na", "n.a.", "none", "missing", "#null!", "-", "--", "–", "—", "..", "...", ":", "?");

  /** Sets the character between cells. */
  public ReadOptions withDelimiter(char value) {
    if (Character.isLetterOrDigit(value) || "\"\r\n".indexOf(value) >= 0) {
      throw badInput("`delimiter` cannot be a letter, a digit, a quote or a line end.");
    }
    return new ReadOptions(value, decimal, encoding, skip, missing, missingIn, categorical, wanted);
  }

  /** Sets the decimal mark. */
  public ReadOptions withDecimal(char value) {
    if (value != '.' && value != ',') {
      throw badInput("`decimal` must be a point or a comma, not '%s'.", value);
    }
    return new ReadOptions(
        delimiter, value, encoding, skip, missing, missingIn, categorical, wanted);
  }

  /** Sets the encoding. */
  public ReadOptions withEncoding(Charset value) {
    return new ReadOptions(
        delimiter,
        decimal,
        Objects.requireNonNull(value),
        skip,
        missing,
        missingIn,
        categorical,
        wanted);
  }

  /** Sets the number of lines above the header. */
  public ReadOptions withSkip(int value) {
    if (value < 0) {
      throw badInput("`skip` must be zero or more, not %s.", value);
    }
    return new ReadOptions(
        delimiter, decimal, encoding, value, missing, missingIn, categorical, wanted);
  }

  /** Sets the spellings of a missing value. */
  public ReadOptions withMissing(Collection<String> value) {
    return new ReadOptions(
        delimiter, decimal, encoding, skip, Set.copyOf(value), missingIn, categorical, wanted);
  }

  /** Adds spellings of a missing value to some columns alone. */
  public ReadOptions withMissing(Collection<String> columns, Collection<String> value) {
    Map<String, Set<String>> all = new TreeMap<>(missingIn);
    for (String column : columns) {
      Set<String> own = new HashSet<>(all.getOrDefault(column, Set.of()));
      own.addAll(value);
      all.put(column, Set.copyOf(own));
    }
    return new ReadOptions(delimiter, decimal, encoding, skip, missing, all, categorical, wanted);
  }

  /**
   * Refuses missing values for a column that is not among these.
   *
   * @param place what has them, such as a file's quoted name
   */
  public void checkColumns(Collection<String> columns, String place) {
    for (String name : missingIn.keySet()) {
      if (!columns.contains(name)) {
        throw badInput(
            "`missing` names '%s', which is no column of %s.%s",
            name, place, Words.suggest(name, columns));
      }
    }
  }

  /** Sets the columns that are categories. */
  public ReadOptions withCategorical(Predicate<String> value) {
    return new ReadOptions(delimiter, decimal, encoding, skip, missing, missingIn, value, wanted);
  }

  /** Sets the columns to read. */
  public ReadOptions withWanted(Predicate<String> value) {
    return new ReadOptions(
        delimiter,
        decimal,
        encoding,
        skip,
        missing,
        missingIn,
        categorical,
        Objects.requireNonNull(value));
  }

  boolean isMissing(String cell) {
    return cell.isEmpty()
        || ErrorCells.isError(cell)
        || (missing == null
            ? MISSING.contains(cell) || MISSING_IN_ANY_CASE.contains(cell.toLowerCase(Locale.ROOT))
            : missing.contains(cell) || spellsCode(cell));
  }

  /** Returns the spellings of missing that are numbers, as a column with this mark reads them. */
  double[] missingCodes(char mark) {
    DoubleStream.Builder codes = DoubleStream.builder();
    for (String code : Objects.requireNonNullElse(missing, Set.<String>of())) {
      double value = Numbers.read(code, mark, true);
      codes.add(Double.isNaN(value) ? Numbers.read(code, mark == '.' ? ',' : '.', true) : value);
    }
    return codes.build().filter(Double::isFinite).toArray();
  }

  /** Turns those of the first values that are missing codes into NaN. */
  public static void clearCodes(double[] codes, double[] values, int count) {
    for (double code : codes) {
      clearCode(code, values, count);
    }
  }

  /** Does so for one code, and says whether any value was it. */
  static boolean clearCode(double code, double[] values, int count) {
    boolean found = false;
    for (int at = 0; at < count; at++) {
      found |= values[at] == code;
      values[at] = values[at] == code ? Double.NaN : values[at];
    }
    return found;
  }

  // -99.0 and -99,0 are -99. Whether 9,000 is 9 is left to the column's decimal mark.
  private boolean spellsCode(String cell) {
    double point = Numbers.read(cell, '.', true);
    double comma = Numbers.read(cell, ',', true);
    return !(Double.isNaN(point) && Double.isNaN(comma))
        && (Double.isNaN(point) || Arrays.stream(missingCodes('.')).anyMatch(code -> code == point))
        && (Double.isNaN(comma)
            || Arrays.stream(missingCodes(',')).anyMatch(code -> code == comma));
  }

  boolean isMissingNumber(String cell) {
    return isMissing(cell)
        || (missing == null && MISSING_NUMBER.contains(cell.toLowerCase(Locale.ROOT)));
  }
}
