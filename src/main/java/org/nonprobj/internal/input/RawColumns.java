package org.nonprobj.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.HiddenGaps;
import org.nonprobj.internal.formula.LabelledUse;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

/**
 * Looks at the columns that formulas read, before any function hides what they hold.
 *
 * @param targets the variables that are estimated
 * @param compared those that are compared with the reference as numbers or levels
 * @param groups those that split the rows
 */
record RawColumns(Samples samples, List<Expr> targets, List<Expr> compared, List<Expr> groups) {
  /** Raises the warnings in the order of the columns, whatever the threads do. */
  void review(Run run) {
    List<String> names =
        List.copyOf(
            Formula.columns(
                Stream.of(targets, compared, groups).flatMap(List::stream).toList(),
                samples.sample()));
    List<Run> runs = names.stream().map(name -> run.aside()).toList();
    run.forEach(names.size(), k -> review(names.get(k), runs.get(k)));
    runs.forEach(own -> own.notices().forEach(run::warn));
    Stream.of(targets, compared, groups)
        .flatMap(List::stream)
        .forEach(variable -> HiddenGaps.inSample(variable, samples, run));
    Stream.concat(compared.stream(), samples.pooled() ? Stream.empty() : groups.stream())
        .forEach(variable -> HiddenGaps.inSurvey(variable, samples, run));
  }

  private static List<Expr> reading(String name, List<Expr> some, List<Expr> more) {
    return Stream.concat(some.stream(), more.stream())
        .filter(v -> v.columns().contains(name))
        .toList();
  }

  private void review(String name, Run run) {
    Frame sample = samples.sample();
    List<Expr> shared = reading(name, compared, groups);
    int supplier = shared.isEmpty() ? -1 : samples.supplier(Set.of(name));
    Frame survey =
        supplier < 0 || !samples.surveys().get(supplier).frame().has(name)
            ? null
            : samples.surveys().get(supplier).frame();
    ColumnNotes notes = sample.notes(name);
    notes.warnings().forEach(run::warn);
    Screen screen = new Screen(run);
    LabelledUse labelled = new LabelledUse(sample, name, run);
    Map<String, double[]> others = Map.of();
    if (survey != null) {
      survey.notes(name).warnings().forEach(run::warn);
      labelled.compare(shared, survey);
      others =
          survey.stored(name) instanceof Column.Numeric other
              ? Map.of(survey.description(), other.values())
              : others;
    }
    // A time is no code, and labels have their own warning.
    if (sample.stored(name) instanceof Column.Numeric own
        && notes.unit().isEmpty()
        && !reading(name, targets, shared).stream().allMatch(v -> v.use(name) == Expr.Use.LABELS)) {
      double[] answers = answers(own.values(), reading(name, targets, shared));
      screen.numbers(name, samples.whole() == null ? answers : new double[0], others);
    }
    // Text in the survey makes a bare covariate a factor, as margins can too.
    boolean levels =
        (survey != null && others.isEmpty())
            || (samples.margins() != null && samples.margins().hasLevels(List.of(name)));
    for (Expr variable : reading(name, targets, shared)) {
      boolean target = targets.contains(variable);
      if (target || !(variable instanceof Expr.Name) || (!levels && compared.contains(variable))) {
        labelled.review(variable, target);
      }
    }
  }

  /** A code that every variable turns into a gap does no harm. */
  private double[] answers(double[] values, List<Expr> variables) {
    if (!samples.gaps() || variables.stream().anyMatch(v -> v instanceof Expr.Name)) {
      return values;
    }
    List<Column> made = variables.stream().map(v -> Formula.values(v, samples.sample())).toList();
    return IntStream.range(0, values.length)
        .filter(i -> made.stream().anyMatch(column -> !column.isMissing(i)))
        .mapToDouble(i -> values[i])
        .toArray();
  }
}
