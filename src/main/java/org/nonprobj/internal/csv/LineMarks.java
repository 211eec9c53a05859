package org.nonprobj.internal.csv;

import java.util.List;
import java.util.regex.Pattern;

/**
 * How a line differs from the rows above it. It is taken for a note or a summary only on marks that
 * no respondent leaves, and having few answers is not one. A weaker likeness is a doubt.
 */
final class LineMarks {
  private static final String SUMMARY =
      "(?:(?:grand|overall|(?:un)?weighted|valid|sub-?) ?)?(?:totals?|sums?|averages?|avg|means?"
          + "|medians?|counts?|n|base|sample size|sd|std?\\.? ?dev|std|standard (?:deviation|error)"
          + "|variance|min|max|minimum|maximum|summe|gesamt|mittelwert|durchschnitt|anzahl|moyenne"
          + "|somme|promedio|suma|totale|totaal|gemiddelde|razem|ogółem|średnia)";
  private static final Pattern NAME = Pattern.compile("(?iu)" + SUMMARY + "\\.?(?: ?\\(.*\\))?:?");
  private static final Pattern MENTION =
      Pattern.compile("(?iu)" + SUMMARY + " .*|.* (?:total|average|count)");
  private static final Pattern NOTE =
      Pattern.compile(
          "(?isu)(?:(?:data )?sources?|(?:foot)?notes?|base|nb|key|legend|fieldwork|quelle|fuente"
              + "|fonte|bron|źródło) ?\\d?:.*|\\(?n ?= ?\\d.*|(?:[*†‡©]++ ?|# )\\p{L}.* .*");

  private final boolean apart;
  private final boolean enough;

  /** Text that is new to its column, and is the line's first cell or the name of a summary. */
  private String label = "";

  private UsualCells underLabel = new UsualCells();
  private int figures;
  private int oddNumbers;
  private int words;
  private boolean wordAmongFigures;

  /** Whether it has a word that a row above has too. */
  private boolean answered;

  /** How many columns it leaves empty that every row fills, and whether the first of those. */
  private int lacking;

  private boolean lacksFirst;

  enum Verdict {
    DATA,
    DOUBT,
    FOOTER
  }

  /**
   * Looks at a line.
   *
   * @param apart whether an empty line or a footer comes between the data and this line
   * @param enough whether the columns have seen enough rows to know what is usual
   */
  LineMarks(FileLine line, List<UsualCells> columns, boolean apart, boolean enough) {
    this.apart = apart;
    this.enough = enough;
    boolean first = true;
    for (int k = 0; k < columns.size(); k++) {
      UsualCells column = columns.get(k);
      String cell = line.cell(k);
      if (cell.isEmpty() && column.always()) {
        lacking++;
        lacksFirst |= first;
      } else if (!UsualCells.isGap(cell)) {
        count(cell, column);
      }
      first &= !column.always();
    }
  }

  private void count(String cell, UsualCells column) {
    if (UsualCells.isFigure(cell)) {
      figures++;
      oddNumbers += enough && column.isOddNumber(cell) ? 1 : 0;
      return;
    }
    if (column.has(cell)) {
      answered = true;
    } else {
      wordAmongFigures |= column.holdsFigures();
      if (words == 0 && (figures == 0 || (lacksFirst && NAME.matcher(cell).matches()))) {
        label = cell;
        underLabel = column;
      }
    }
    words++;
  }

  Verdict verdict() {
    if (label.isEmpty()) {
      return words == 0 && enough ? ofFigures() : doubtIf(enough && isApartAndUnlike());
    }
    boolean displaced = underLabel.holdsFigures() || (underLabel.isEmpty() && lacksFirst);
    return NAME.matcher(label).matches() || NOTE.matcher(label).matches()
        ? ofKnownLabel(displaced)
        : ofOtherLabel(displaced || underLabel.isOddText(label));
  }

  private Verdict ofFigures() {
    if (apart && lacking > 0 && (oddNumbers > 0 || lacksFirst)) {
      return Verdict.FOOTER;
    }
    return doubtIf(hasOddNumbers() || lacksFirst || isApartAndUnlike());
  }

  private Verdict ofKnownLabel(boolean displaced) {
    if (answered) {
      return doubtIf(displaced || apart);
    }
    // N, SD and Max may be an answer, a state and a name.
    boolean sparse = label.length() > 3 && (lacking > 0 || words + figures == 1);
    return displaced || apart || oddNumbers > 0 || sparse ? Verdict.FOOTER : Verdict.DOUBT;
  }

  private Verdict ofOtherLabel(boolean oddText) {
    boolean phrase = label.contains(" ");
    boolean mention = MENTION.matcher(label).matches();
    boolean note = figures == 0 && (apart ? oddText || phrase : oddText && phrase);
    boolean summary = underLabel.holdsFigures() && (apart || oddNumbers > 0 || mention);
    if (!answered && lacking > 0 && (note || summary)) {
      return Verdict.FOOTER;
    }
    // An identifier alone is a respondent who answered nothing.
    boolean prose = figures == 0 && (phrase || (words == 1 && !UsualCells.hasDigit(label)));
    boolean unlike =
        mention
            || hasOddNumbers()
            || (figures == 0 && words > 1 && wordAmongFigures)
            || (lacking > 0 && (oddText || (prose && (enough || lacking > 2))));
    return doubtIf((unlike && !answered) || isApartAndUnlike() || (apart && oddText));
  }

  private boolean hasOddNumbers() {
    return oddNumbers > 0 && (lacking > 0 || 2 * oddNumbers >= figures);
  }

  private boolean isApartAndUnlike() {
    return apart && (lacking > 0 || oddNumbers > 0);
  }

  private static Verdict doubtIf(boolean doubt) {
    return doubt ? Verdict.DOUBT : Verdict.DATA;
  }
}
