package org.nonprobj.internal.report;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a table.
 *
 * @param text as people read it; empty for a number that its column's sizes will round
 * @param value as programs read it: text, a number in full with 1 for 100%, or null for none
 * @param marks letters and flags that follow it
 */
public record Cell(String text, @Nullable Object value, String marks) {
  static Cell of(@Nullable Object value) {
    return value instanceof Cell cell
        ? cell
        : new Cell(value == null || value instanceof Double ? "" : value.toString(), value, "");
  }

  static Cell number(double value, int decimals) {
    return new Cell(Rounding.fixed(value, decimals), value, "");
  }

  static Cell percent(double share, int decimals) {
    return new Cell(
        Rounding.fixed(100 * share, decimals) + (Double.isFinite(share) ? "%" : ""), share, "");
  }

  static Cell brief(double value) {
    return new Cell(Rounding.brief(value), value, "");
  }

  /** Returns numbers that people read to the digits that an SE supports, or to four with NaN. */
  static List<Cell> rounded(double se, double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> new Cell(Rounding.to(value, se), value, ""))
        .toList();
  }

  /** Returns NaN unless the cell holds a finite number. */
  double number() {
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : Double.NaN;
  }

  boolean isEmpty() {
    return value == null || (value instanceof Double number && number.isNaN());
  }

  Cell plusOrMinus() {
    return isEmpty() ? this : new Cell("±" + text, value, marks);
  }

  Cell marked(String with) {
    return new Cell(text, value, with);
  }
}
