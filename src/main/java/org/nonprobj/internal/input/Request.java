package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Interval;
import org.nonprobj.NaAction;
import org.nonprobj.Progress;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.table.Frame;

/** All that a fit is asked for: its data, formulas and references, and its {@link Settings}. */
public record Request(OptionValues values) {
  public static final Option<Formula> SELECTION = Option.object("selection", null);
  public static final Option<List<Formula>> OUTCOMES = Option.object("outcome", List.of());
  public static final Option<Formula> TARGET = Option.object("target", null);
  public static final Option<List<Survey>> SURVEYS = Option.object("svydesign", List.of());
  public static final Option<Margins> MARGINS = Option.object("pop_margins", null);
  public static final Option<Map<String, Double>> TOTALS = Option.object("pop_totals", null);
  public static final Option<Map<String, Double>> MEANS = Option.object("pop_means", null);
  public static final Option<Double> SIZE = Option.object("pop_size", null);
  public static final Option<ByRow<int[]>> SUBSET = Option.object("subset", null);
  public static final Option<List<Formula>> STRATA = Option.object("strata", List.of());
  public static final Option<ByRow<double[]>> CASE_WEIGHTS = Option.object("case_weights", null);

  public static final Option<ByRow<double[]>> BASE_WEIGHTS = Option.object("base_weights", null);
  public static final Option<Formula> WITHIN = Option.object("within", null);
  public static final Option<QuestionTable> QUESTIONS = Option.object("questions", null);
  public static final Option<Frame> DATA = Option.object("data", null);
  public static final Option<FrameLearner> LEARNER = Option.object("learner", null);
  public static final Option<Long> SEED = Option.object("seed", null);
  public static final Option<Progress> PROGRESS = Option.object("progress", Progress.NONE);

  /** R's formula, in place of the text among the options of inference. */
  public static final Option<Formula> BENCHMARKS = Option.object("benchmarks", null);

  /** A formula whose columns R compares with the reference, in place of held-out variables. */
  public static final Option<Formula> COMPARED = Option.object("x", null);

  /** The table that Java's margins were read from, whose column of groups may be named later. */
  public static final Option<Frame> MARGIN_CELLS = Option.object("margin_cells", null);

  private static final List<Option<?>> RECORDED =
      List.of(
          SELECTION,
          OUTCOMES,
          TARGET,
          SURVEYS,
          MARGINS,
          TOTALS,
          MEANS,
          SIZE,
          SUBSET,
          STRATA,
          CASE_WEIGHTS,
          BASE_WEIGHTS,
          WITHIN,
          QUESTIONS);

  /** The usual defaults. */
  public static final Request DEFAULTS =
      new Request(
          OptionValues.defaults(
              Stream.of(
                      RECORDED,
                      Settings.ALL,
                      List.<Option<?>>of(
                          DATA, LEARNER, SEED, PROGRESS, BENCHMARKS, COMPARED, MARGIN_CELLS))
                  .flatMap(List::stream)
                  .toList()));

  /** The pollster's defaults. */
  public static final Request POLL =
      DEFAULTS
          .with(Settings.NA_ACTION, NaAction.PASS)
          .with(Settings.SELECTION, ControlSel.defaults().withEstMethod(EstMethod.RAKING))
          .with(
              Settings.INFERENCE,
              ControlInf.defaults().withInterval(Interval.ADJUSTED).with("total_error", "auto"));

  /**
   * Something that is given for each row: by a condition or a column's name, or else as an array.
   *
   * @param text that condition or name, or words for the array
   */
  public record ByRow<T>(String text, @Nullable T given) implements Serializable {
    @Override
    public String toString() {
      return text;
    }
  }

  /** Starts from the defaults. */
  public static Request of(Frame data) {
    return DEFAULTS.with(DATA, data);
  }

  /** Returns a copy with one value changed. */
  public <T> Request with(Option<T> option, T value) {
    return new Request(values.with(option, value));
  }

  /** Returns the value of an option that has one. */
  public <T> T get(Option<T> option) {
    return values.get(option);
  }

  /** Returns the value of an option that may be absent. */
  public <T> @Nullable T find(Option<T> option) {
    return values.find(option);
  }

  /** Says whether an option that may be absent was given. */
  public boolean has(Option<?> option) {
    return find(option) != null;
  }

  /** Says whether the sample comes with its weights, and nothing is given to adjust them by. */
  public boolean alreadyWeighted() {
    return has(BASE_WEIGHTS)
        && get(OUTCOMES).isEmpty()
        && get(SURVEYS).isEmpty()
        && Stream.of(SELECTION, MARGINS, TOTALS, MEANS).noneMatch(this::has);
  }

  /** Returns the request with the model and the reference that know nothing but a size. */
  Request withoutAdjustment() {
    return with(SELECTION, Formula.oneSided("selection", "~ 1"))
        .with(MEANS, Map.of())
        .with(SIZE, has(SIZE) ? get(SIZE) : Double.POSITIVE_INFINITY);
  }

  /** Starts the run of a fit, with a seed that is drawn if none was given. */
  public Run run() {
    Long seed = find(SEED);
    return new Run(
        get(Settings.INFERENCE).cores(),
        seed != null ? seed : ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE),
        get(PROGRESS));
  }

  /** Returns those of the {@link #options} that differ from their defaults. */
  public Map<String, String> changedOptions() {
    Map<String, String> changed = new LinkedHashMap<>(options());
    changed.entrySet().removeAll(DEFAULTS.options().entrySet());
    return changed;
  }

  /** Returns the choices by their R names. */
  public Map<String, String> options() {
    Map<String, String> all = new LinkedHashMap<>(values.only(RECORDED).asMap());
    all.putAll(values.only(Settings.RECORDED).asMap());
    if (has(LEARNER)) {
      all.put(Settings.METHOD.name(), "learner");
    }
    get(Settings.SELECTION)
        .asMap()
        .forEach((name, text) -> all.put("control_selection." + name, text));
    get(Settings.OUTCOME).asMap().forEach((name, text) -> all.put("control_outcome." + name, text));
    get(Settings.INFERENCE)
        .asMap()
        .forEach((name, text) -> all.put("control_inference." + name, text));
    return Collections.unmodifiableMap(all);
  }
}
