package org.nonprobj.internal.questions;

import java.util.List;
import java.util.Locale;

/** How a question's answers are stored. */
enum QuestionType {
  /** One answer, in one column. */
  SINGLE,
  /** A quantity, in one column. */
  NUMBER,
  /** Any of some options: a column for each, or one column of "A;B". */
  MULTIPLE,
  /** Any of some options, as the first, second and further mentions. */
  MENTIONS,
  /** Several items with the same answers, a column for each. */
  GRID;

  /** Returns the type that some columns have unless the table names one. */
  static QuestionType of(List<ColumnAnswers> columns) {
    if (columns.size() == 1) {
      ColumnAnswers only = columns.get(0);
      return only.isQuantity() ? NUMBER : Ticks.areJoined(only) ? MULTIPLE : SINGLE;
    }
    if (columns.stream().allMatch(Ticks::isTick)) {
      return MULTIPLE;
    }
    return Ticks.areMentions(columns) ? MENTIONS : GRID;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
