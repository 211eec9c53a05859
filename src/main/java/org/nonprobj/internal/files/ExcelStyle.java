package org.nonprobj.internal.files;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nonprobj.internal.csv.CsvWriter;

/**
 * How a cell shows its number, where that changes what it is.
 *
 * @param digits the width to which zeros pad a whole number
 */
record ExcelStyle(boolean day, boolean time, int digits) {
  static final ExcelStyle GENERAL = new ExcelStyle(false, false, 0);

  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|standard");
  // The zone is dropped, as a spreadsheet shows the time as it is written.
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)?[T ]?(?:(\\d\\d):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)?"
              + "(?:Z|[-+]\\d\\d:?\\d\\d)?");

  /** Returns a format that has a number but no code in the file: ECMA-376, part 1, 18.8.30. */
  static ExcelStyle builtIn(int id) {
    return switch (id) {
      case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36 -> of("y");
      case 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81 -> of("y");
      case 18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80 -> of("h");
      case 22, 77 -> of("y h");
      default -> GENERAL;
    };
  }

  static ExcelStyle of(String format) {
    String code = DECORATION.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean time = code.matches(".*([hs]|\\[m).*");
    boolean day = code.matches(".*[yd].*") || (!time && code.contains("m"));
    return new ExcelStyle(day, time, code.matches("00+") ? code.length() : 0);
  }

  /** Writes the value of a cell of numbers. */
  String number(double serial, char mark, boolean from1904) {
    if (day) {
      // Excel counts a 29 February 1900.
      LocalDate epoch =
          from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
      return Dates.after(epoch, serial * Dates.DAY, time);
    }
    if (time) {
      return clock(serial * Dates.DAY);
    }
    String text = CsvWriter.exact(serial).replace('.', mark);
    boolean padded = digits > text.length() && text.matches("\\d+");
    return padded ? "0".repeat(digits - text.length()) + text : text;
  }

  /** Writes an ISO 8601 date, time or duration as the same value would be as a number. */
  String moment(String iso) {
    Matcher parts = ISO.matcher(iso);
    try {
      if (!parts.matches()) {
        return clock((double) Duration.parse(iso).toMillis() / 1000);
      }
      double seconds = 3600 * part(parts, 2) + 60 * part(parts, 3) + part(parts, 4);
      if (parts.group(1) == null) {
        return clock(seconds);
      }
      LocalDate date = LocalDate.parse(parts.group(1));
      // A time alone is often saved on the day before the calendar's first.
      if (time && !day && (date.getYear() < 1900 || date.equals(LocalDate.of(1904, 1, 1)))) {
        return clock(seconds);
      }
      return Dates.after(date, seconds, time || (!day && parts.group(2) != null));
    } catch (DateTimeException | ArithmeticException e) {
      return iso;
    }
  }

  private static double part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
  }

  private static String clock(double exact) {
    long seconds = Math.round(Math.abs(exact));
    String clock = (exact < 0 ? "-" : "") + "%02d:%02d:%02d";
    return String.format(Locale.ROOT, clock, seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
}
