package org.nonprobj.internal.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a table.
 *
 * @param text as people read it; empty for a number that its column's sizes will round
 * @param value as programs read it: text, a boolean, a number in full with 1 for 100%, or null for
 *     none
 * @param marks letters and flags that follow it
 */
public record Cell(String text, @Nullable Object value, String marks) {
  /** Stands for a figure of too few respondents, and holds nothing of it. */
  static final Cell HIDDEN = new Cell("x", null, "");

  /** Returns the cells, or as many hidden ones. */
  static List<Cell> unless(boolean hidden, List<Cell> cells) {
    return hidden ? Collections.nCopies(cells.size(), HIDDEN) : cells;
  }

  static Cell of(@Nullable Object value) {
    return value instanceof Cell cell
        ? cell
        : new Cell(value == null || value instanceof Double ? "" : value.toString(), value, "");
  }

  private static Cell of(String text, double value) {
    return new Cell(text, value, "");
  }

  static Cell number(double value, int decimals) {
    return of(Rounding.fixed(value, decimals), value);
  }

  static Cell percent(double share, int decimals) {
    return of(Rounding.fixed(100 * share, decimals) + (Double.isFinite(share) ? "%" : ""), share);
  }

  static Cell brief(double value) {
    return of(Rounding.brief(value), value);
  }

  /** Returns numbers that people read to the digits that an SE supports, or to four with NaN. */
  static List<Cell> rounded(double se, double... values) {
    return Arrays.stream(values).mapToObj(value -> of(Rounding.to(value, se), value)).toList();
  }

  /** Returns NaN unless the cell holds a finite number. */
  double number() {
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : Double.NaN;
  }

  boolean isHidden() {
    return value == null && !text.isEmpty();
  }

  boolean isEmpty() {
    return value == null || (value instanceof Double number && number.isNaN());
  }

  /** Gives a number without a text the one that suits its column. */
  Cell orRounded(DoubleFunction<String> alike) {
    return text.isEmpty() && value instanceof Double number
        ? of(alike.apply(number), number)
        : this;
  }

  Cell plusOrMinus() {
    return isEmpty() ? this : new Cell("±" + text, value, marks);
  }

  Cell marked(String with) {
    return isHidden() ? this : new Cell(text, value, with);
  }
}
