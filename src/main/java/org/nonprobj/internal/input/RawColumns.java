package org.nonprobj.internal.input;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Looks at the columns that formulas read, before any function hides what they hold. */
public final class RawColumns {
  private RawColumns() {}

  static void review(Formulas formulas, Samples samples, Run run) {
    Frame sample = samples.sample();
    Set<String> shared = formulas.covariates(sample);
    formulas.outcomes().forEach(outcome -> shared.addAll(outcome.groupColumns(sample)));
    Stream.concat(formulas.strata().stream(), Stream.ofNullable(formulas.benchmarks()))
        .forEach(formula -> shared.addAll(formula.covariates(sample)));
    Set<String> own =
        new LinkedHashSet<>(
            formulas.targets() == null ? Set.of() : formulas.targets().targetColumns());
    own.addAll(shared);
    own.removeIf(name -> !sample.has(name));
    for (String name : own) {
      int supplier = shared.contains(name) ? samples.supplier(Set.of(name)) : -1;
      Frame survey = supplier < 0 ? null : samples.surveys().get(supplier).frame();
      review(
          name,
          sample,
          samples.whole() == null,
          survey != null && survey.has(name) ? survey : null,
          run);
    }
    Stream.concat(
            Stream.ofNullable(formulas.caseWeights()),
            Stream.ofNullable(formulas.subset())
                .flatMap(text -> Formula.columnsIn("subset", text).stream()))
        .forEach(name -> raiseNotes(name, sample, run));
  }

  /** Reviews columns of the one table of a fit. */
  public static void review(Collection<String> names, Frame frame, Run run) {
    for (String name : names) {
      raiseNotes(name, frame, run);
      if (frame.stored(name) instanceof Column.Numeric numbers) {
        new Screen(run, false).numbers(name, numbers.values(), Map.of());
      }
    }
  }

  private static void review(
      String name, Frame sample, boolean allRows, @Nullable Frame survey, Run run) {
    raiseNotes(name, sample, run);
    if (survey != null) {
      raiseNotes(name, survey, run);
    }
    if (sample.stored(name) instanceof Column.Numeric own) {
      Screen screen = new Screen(run, false);
      Map<String, double[]> others = Map.of();
      if (survey != null && survey.stored(name) instanceof Column.Numeric other) {
        screen.labels(
            name,
            sample.notes(name).valueLabels(),
            survey.notes(name).valueLabels(),
            survey.description());
        others = Map.of(survey.description(), other.values());
      }
      screen.numbers(name, allRows ? own.values() : new double[0], others);
    }
  }

  private static void raiseNotes(String name, Frame frame, Run run) {
    frame.notes(name).warnings().forEach(run::warn);
  }
}
