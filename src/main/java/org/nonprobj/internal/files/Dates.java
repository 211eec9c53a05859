package org.nonprobj.internal.files;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Spelling;

/** Writes dates as ISO text, which sorts in order of time. */
final class Dates {
  static final double DAY = 86_400;

  private static final double FARTHEST = 1e13;
  private static final Pattern WRITTEN = Pattern.compile("\\d{4}-\\d\\d-\\d\\d( [\\d:.]{8,12})?");

  private Dates() {}

  /** Writes the day or the moment that is some seconds after the start of {@code epoch}. */
  static String after(LocalDate epoch, double seconds, boolean withTime) {
    if (Math.abs(seconds) > FARTHEST) {
      return Spelling.asInR(seconds);
    }
    return text(epoch.atStartOfDay().plus(Math.round(1000 * seconds), ChronoUnit.MILLIS), withTime);
  }

  /** Reads what {@link #text} writes, to the millisecond; anything else gives null. */
  static @Nullable LocalDateTime parse(String text, boolean withTime) {
    if (!WRITTEN.matcher(text).matches()) {
      return null;
    }
    try {
      LocalDateTime moment =
          LocalDateTime.parse(withTime ? text.replace(' ', 'T') : text + "T00:00");
      return text(moment, withTime).equals(text) ? moment : null;
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  static String text(LocalDateTime moment, boolean withTime) {
    String day = moment.toLocalDate().toString();
    return withTime ? day + " " + DateTimeFormatter.ISO_LOCAL_TIME.format(moment) : day;
  }
}
