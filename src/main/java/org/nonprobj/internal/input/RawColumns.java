package org.nonprobj.internal.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Looks at the columns that formulas read, before any function hides what they hold.
 *
 * @param targets the variables that are estimated
 * @param compared those that are compared with the reference as numbers or levels
 * @param groups those that split the rows
 */
record RawColumns(Samples samples, List<Expr> targets, List<Expr> compared, List<Expr> groups) {
  private static final Pattern NO_ANSWER =
      Pattern.compile(
          "(?i)refus|don.?t know|do not know|^dk\\b|not sure|no answer|not answered|missing|not"
              + " appl|inappl|^n/?a$|skip|not asked|prefer not|declined");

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
    Map<String, double[]> others = Map.of();
    if (survey != null) {
      survey.notes(name).warnings().forEach(run::warn);
      if (notes.holdsCodes()
          && survey.notes(name).holdsCodes()
          && shared.stream().anyMatch(v -> v.use(name) != Expr.Use.LABELS)) {
        Set<String> used = new HashSet<>(sample.categories(name).usedLevels());
        used.addAll(survey.categories(name).usedLevels());
        screen.labels(
            name, labels(notes, used), labels(survey.notes(name), used), survey.description());
      }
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
      if (!notes.valueLabels().isEmpty() && notes.warnings().isEmpty()) {
        reviewLabelled(name, answers, survey != null && others.isEmpty(), run);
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

  private static Map<String, String> labels(ColumnNotes notes, Collection<String> codes) {
    Map<String, String> labels =
        new TreeMap<>(
            Comparator.comparingDouble(Spelling::number).thenComparing(Comparator.naturalOrder()));
    labels.putAll(notes.valueLabels());
    labels.keySet().retainAll(codes);
    return labels;
  }

  /**
   * A label is the sign that a code may be no quantity. Any two codes serve as a covariate, and 0
   * and 1 as a target.
   *
   * @param textInSurvey whether the survey makes a bare covariate a factor, as margins can too
   */
  private void reviewLabelled(String name, double[] answers, boolean textInSurvey, Run run) {
    boolean levels =
        textInSurvey || (samples.margins() != null && samples.margins().hasLevels(List.of(name)));
    List<String> codes = new Column.Numeric(answers).asCategorical().levels();
    Map<String, String> labels = labels(samples.sample().notes(name), codes);
    List<String> all =
        labels.keySet().stream().map(code -> code + " = " + labels.get(code)).toList();
    List<String> unanswered =
        all.stream().filter(each -> NO_ANSWER.matcher(each.split(" = ", 2)[1]).find()).toList();
    for (Expr variable : reading(name, targets, compared)) {
      boolean target = targets.contains(variable);
      Column values = Formula.values(variable, samples.sample());
      if (variable.use(name).compareTo(Expr.Use.SCALE) < 0
          || (levels && !target && variable instanceof Expr.Name)
          || !(values instanceof Column.Numeric || values instanceof Column.Matrix)) {
        continue;
      }
      boolean harmless =
          variable.use(name) == Expr.Use.SCALE
              || List.of("0", "1").containsAll(codes)
              || (codes.size() <= 2 && !target);
      if (!unanswered.isEmpty()) {
        run.warn(
            "labelled_as_number",
            "'%s' counts %s as a number. Make such codes missing, or in R write"
                + " haven::as_factor(%s) for categories.",
            name,
            unanswered,
            name);
      } else if (labels.size() == codes.size() && !harmless) {
        run.warn(
            "labelled_as_number",
            "'%s' has the codes %s, which were used as numbers. In R, write haven::as_factor(%s)"
                + " for categories, or as.numeric(%s) for a scale.",
            name,
            all,
            name,
            name);
      }
    }
  }
}
