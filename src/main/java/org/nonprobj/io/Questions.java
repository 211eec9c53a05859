package org.nonprobj.io;

import java.nio.file.Path;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.InputFile;
import org.nonprobj.internal.questions.Draft;
import org.nonprobj.internal.questions.QuestionTable;

/** Drafts and reads the table that {@link org.nonprobj.Nonprob#questions} takes. */
public final class Questions {
  private Questions() {}

  /**
   * Drafts a row for each question of a sample, from its labels, its multiple-response sets and the
   * stems of its columns' names. Identifiers, weights, dates and free text are left out.
   *
   * @throws org.nonprobj.BadInputException if no column looks like a question
   */
  public static Table draft(Table sample) {
    return Internals.table(new Draft(Internals.frame(sample)).table());
  }

  /**
   * Reads the table from a CSV file or a workbook. Every cell is text, so that a missing answer
   * such as "N/A" stays what it is.
   *
   * @throws org.nonprobj.BadInputException for any fault of the file
   */
  public static Table read(Path file) {
    InputFile input = InputFile.of(file, () -> CsvReader.open(file));
    return Internals.table(
        input.read(new Dialect(QuestionTable.asText(ReadOptions.DEFAULTS), null)));
  }
}
