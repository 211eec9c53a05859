package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The targets that a table of questions makes of a sample, and how they make tables again. */
public record Questionnaire(List<Target> targets, List<QuestionLayout> questions) {
  /** That of a fit without a table. */
  public static final Questionnaire NONE = new Questionnaire(List.of(), List.of());

  /**
   * Codes every question. Its answers are those of all the data, so they do not depend on a subset.
   *
   * @param samples the rows in use, which are some of the data's
   * @param modelled whether a model predicts for the survey's rows, which then need their bases
   * @param taken the names of the fit's other estimates
   * @param waves the columns that tell several samples apart
   */
  public static Questionnaire of(
      QuestionTable table,
      Frame data,
      Samples samples,
      boolean modelled,
      Set<String> taken,
      Set<String> waves,
      Run run) {
    table.doubts.forEach(run::warn);
    Set<String> names = new HashSet<>(taken);
    Questionnaire all = new Questionnaire(new ArrayList<>(), new ArrayList<>());
    Map<String, BaseRows> bases = new HashMap<>();
    Map<String, Column.Categorical> waveOfRow = new LinkedHashMap<>();
    waves.forEach(name -> waveOfRow.put(name, data.categories(name)));
    for (QuestionRow row : table.rows) {
      Questionnaire own =
          row.reading(
              () -> {
                BaseRows asked =
                    bases.computeIfAbsent(
                        row.base(), base -> BaseRows.of(base, data, samples, modelled, run));
                Questionnaire coded = new QuestionCoder(row, data, asked, waveOfRow, run).code();
                for (QuestionLayout question : coded.questions) {
                  claim(question.name(), names);
                  question.lines().forEach(line -> claim(line.target(), names));
                }
                return coded;
              });
      all.targets.addAll(own.targets);
      all.questions.addAll(own.questions);
    }
    return all;
  }

  private static void claim(String estimate, Set<String> names) {
    if (!names.add(estimate)) {
      throw badInput(
          "There is already an estimate named '%s'. Remove one, or rename the question or the net.",
          estimate);
    }
  }
}
