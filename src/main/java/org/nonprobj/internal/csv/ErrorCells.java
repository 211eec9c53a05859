package org.nonprobj.internal.csv;

import java.util.Set;
import java.util.regex.Pattern;
import org.nonprobj.internal.options.Notice;

/**
 * A spreadsheet's error values, in the languages that its CSV files spell them. None is an answer.
 */
public final class ErrorCells {
  // People and programs write these for a gap, as SPSS does #NULL!.
  private static final Set<String> GAPS =
      Set.of("#N/A", "#NULL!", "#NV", "#N/D", "#N/D!", "#N/B", "#NUL!", "#¡NULO!", "#NULO!");
  private static final Pattern FAILURE =
      Pattern.compile(
          "#[¡¿]?(?:DIV/0|VALUE|REF|NAME|NUM|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR"
              + "|WERT|BEZUG|ZAHL|VALEUR|NOM|NOMBRE|VALOR|VALORE|RIF|NOME|NÚM|DEEL/0|WAARDE|VERW"
              + "|NAAM|GETAL|DZIEL/0|ARG|ADR|NAZWA|LICZBA)[!?]|#GETTING_DATA|Err:5\\d\\d");

  private ErrorCells() {}

  /** Says whether a cell is an error value, which is always missing. */
  public static boolean isError(String cell) {
    return (cell.startsWith("#") && GAPS.contains(cell)) || isFailure(cell);
  }

  /** Says whether a cell is the error of a formula that went wrong. */
  static boolean isFailure(String cell) {
    return (cell.startsWith("#") || cell.startsWith("Err:")) && FAILURE.matcher(cell).matches();
  }

  /** Returns the warning for a column's first such cell. */
  static Notice doubt(String subject, String cell, long line) {
    return Notice.of(
        "error_cells",
        "%s has a spreadsheet's errors, first '%s' on line %s, which count as missing. Correct the"
            + " formulas, or empty those cells.",
        subject,
        cell,
        line);
  }
}
