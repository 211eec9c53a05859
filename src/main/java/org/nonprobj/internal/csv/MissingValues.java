package org.nonprobj.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Spelling;

/** What means missing in one column: what does in the whole file, and the column's own codes. */
public final class MissingValues {
  private final ReadOptions file;
  private final Set<String> own;
  private final ReadOptions ownAlone;

  /** Takes a column's part of a file's options. */
  public MissingValues(String column, ReadOptions file) {
    this.file = file;
    own = file.missingIn().getOrDefault(column, Set.of());
    ownAlone = ReadOptions.DEFAULTS.withMissing(own);
  }

  /** Returns the spellings, codes and labels that the user listed. */
  public Set<String> listed() {
    Set<String> all = new HashSet<>(Objects.requireNonNullElse(file.missing(), Set.of()));
    all.addAll(own);
    return all;
  }

  boolean isMissing(String cell) {
    return file.isMissing(cell) || (!own.isEmpty() && ownAlone.isMissing(cell));
  }

  boolean isMissingNumber(String cell) {
    return file.isMissingNumber(cell) || (!own.isEmpty() && ownAlone.isMissing(cell));
  }

  /** Returns those that are numbers, as a column with this decimal mark reads them. */
  double[] codes(char mark) {
    return DoubleStream.concat(
            Arrays.stream(file.missingCodes(mark)), Arrays.stream(ownAlone.missingCodes(mark)))
        .toArray();
  }

  /** Passes on a column's {@link #doubts}, which a copy raises even if no fit uses it. */
  public static void passOn(ColumnNotes notes, Consumer<Notice> doubts) {
    notes.warnings().stream().filter(n -> n.code().equals("missing_among_answers")).forEach(doubts);
  }

  /**
   * Warns of codes that were given for all columns, and look like real answers in this one.
   *
   * @param taken the codes that some row had
   * @param answers the values that are left
   * @param labels by code
   */
  public List<Notice> doubts(
      String subject, Collection<Double> taken, double[] answers, Map<String, String> labels) {
    List<String> codes = new ArrayList<>();
    List<String> shown = new ArrayList<>();
    for (double code : taken.stream().sorted().toList()) {
      String spelled = Spelling.label(code);
      String label = labels.getOrDefault(spelled, spelled);
      boolean meant =
          ownAlone.isMissing(spelled) || (!label.equals(spelled) && listed().contains(label));
      boolean real =
          label.equals(spelled) ? NoAnswers.liesAmong(code, answers) : !NoAnswers.isSaidBy(label);
      if (real && !meant) {
        codes.add(spelled);
        shown.add(label.equals(spelled) ? spelled : spelled + " = " + label);
      }
    }
    return codes.isEmpty()
        ? List.of()
        : List.of(
            Notice.of(
                "missing_among_answers",
                "%s lost %s, which `missing` lists for all columns, but which looks like a real"
                    + " answer here. Name only the columns in which it means missing, as in %s.",
                subject,
                shown,
                Message.of("`missing` '%s'", "a, b = " + String.join(", ", codes))));
  }
}
