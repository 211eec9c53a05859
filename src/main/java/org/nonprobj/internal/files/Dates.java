package org.nonprobj.internal.files;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import org.nonprobj.internal.table.Spelling;

/** Writes dates as ISO text, which sorts in order of time. */
final class Dates {
  static final double DAY = 86_400;

  private static final double FARTHEST = 1e13;

  private Dates() {}

  /** Writes the day or the moment that is some seconds after the start of {@code epoch}. */
  static String after(LocalDate epoch, double seconds, boolean withTime) {
    if (Math.abs(seconds) > FARTHEST) {
      return Spelling.asInR(seconds);
    }
    return text(epoch.atStartOfDay().plus(Math.round(1000 * seconds), ChronoUnit.MILLIS), withTime);
  }

  static String text(LocalDateTime moment, boolean withTime) {
    String day = moment.toLocalDate().toString();
    return withTime ? day + " " + DateTimeFormatter.ISO_LOCAL_TIME.format(moment) : day;
  }
}
