package org.nonprobj.internal.files;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;

/**
 * A column on its way to another format.
 *
 * @param cells numbers, truth values or text: codes, and never their labels
 * @param numbers for text that has numbers among it, each row's or NaN; else none
 */
record StoredColumn(StoredVariable variable, Column cells, double... numbers) {
  boolean isMixed() {
    return numbers.length > 0;
  }

  /** Returns the distinct cells of a column of text; else none. */
  List<String> texts() {
    return cells instanceof Column.Categorical text ? text.levels() : List.of();
  }

  /**
   * Returns text that is all days or all moments as the seconds after the start of {@code epoch};
   * else null. Every reader gives dates as such text.
   *
   * @param earliest the first day that the format can hold
   */
  double @Nullable [] seconds(LocalDate epoch, LocalDate earliest) {
    List<String> texts = texts();
    if (texts.isEmpty() || !variable.labels().isEmpty()) {
      return null;
    }
    double[] seconds = new double[texts.size()];
    for (int k = 0; k < seconds.length; k++) {
      LocalDateTime moment = Dates.parse(texts.get(k), withTime());
      if (moment == null || moment.toLocalDate().isBefore(earliest)) {
        return null;
      }
      seconds[k] = (double) ChronoUnit.MILLIS.between(epoch.atStartOfDay(), moment) / 1000;
    }
    return cells.asCategorical().byCode(seconds);
  }

  /** Says whether a column of dates has the time of day. */
  boolean withTime() {
    return texts().get(0).contains(" ");
  }
}
