package org.nonprobj.internal.design;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.survey.CensusDesign;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.PoissonDesign;
import org.nonprobj.internal.survey.Stage;
import org.nonprobj.internal.survey.StagedDesign;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Checks a survey's design columns and turns them into the engine's design.
 *
 * @param frame every row of the survey
 * @param run for the warnings
 */
public record DesignReader(Frame frame, DesignColumns columns, Run run) {
  /** Returns the design, in which rows outside the subset have weight zero. */
  public Design design() {
    try {
      return read();
    } catch (BadInputException e) {
      throw Faults.inside("svydesign", e);
    }
  }

  private Design read() {
    if (frame.rows() == 0) {
      throw badInput("The %s has no rows.", kind());
    }
    if (columns.census) {
      return census();
    }
    checkCombination();
    List<Stage> stages = stages();
    double[] weights = weights(stages);
    BitSet inside = inside();
    double[] kept = Vectors.of(weights.length, i -> inside.get(i) ? weights[i] : 0);
    if (!(Vectors.sum(kept) > 0)) {
      throw badInput(
          "The survey's weights sum to %s, so it represents nobody. Check `weights`.",
          Vectors.sum(kept));
    }
    if (columns.replicates != null) {
      return columns.replicates.reader().design(frame, columns.weights, kept, run);
    }
    if (columns.poisson) {
      Message what = Message.of("the weight of a Poisson sample");
      check(frame, what, kept, d -> d == 0 || d >= 1, "1 or more");
      return PoissonDesign.of(kept);
    }
    StagedDesign design = StagedDesign.of(weights, stages, columns.lonelyPsu);
    return columns.subsets.isEmpty() ? design : design.subset(inside::get);
  }

  private void warn(String code, String template, Object value) {
    run.warn(new Notice(code, Message.of(template, value).inside("svydesign")));
  }

  private String kind() {
    return columns.census ? "census" : "survey";
  }

  private Design census() {
    String name = columns.weights;
    double[] counts = name == null ? Vectors.filled(frame.rows(), 1) : frame.numbers(name);
    Message what = Message.of("the count%s", name == null ? "" : " " + Words.quote(name));
    check(frame, what, counts, n -> n >= 0 && Double.isFinite(n), "a finite number, 0 or more");
    BitSet inside = inside();
    double[] kept = Vectors.of(counts.length, i -> inside.get(i) ? counts[i] : 0);
    if (Vectors.sum(kept) == 0) {
      throw badInput(
          "In the census, %s is 0 in every row, so it holds nobody. Check that column.", what);
    }
    return new CensusDesign(kept);
  }

  private void checkCombination() {
    if (columns.weights != null && !columns.probs.isEmpty()) {
      throw badInput("The survey has both `weights` and `probs`. Give one of them.");
    }
    boolean staged = !(columns.strata.isEmpty() && columns.ids.isEmpty() && columns.fpc.isEmpty());
    if (columns.replicates != null && (staged || columns.poisson)) {
      throw badInput(
          "Replicate weights already hold the survey's design. Give them without `strata`, `ids`,"
              + " `fpc` and `poisson`.");
    }
    if (columns.poisson && staged) {
      throw badInput(
          "A Poisson sample is described by its `weights` or `probs` alone. Leave out `strata`,"
              + " `ids` and `fpc`.");
    }
    int stages = Math.max(1, columns.ids.size());
    if (!columns.fpc.isEmpty() && columns.fpc.size() != stages) {
      throw badInput(
          "`fpc` names %s column(s) and the survey has %s stage(s). Give one for each stage of"
              + " `ids`.",
          columns.fpc.size(), stages);
    }
    if (columns.strata.size() > stages) {
      columns.strata.forEach(frame::stored);
      warn(
          "unused_strata",
          "`strata` takes one column for each stage, as in the survey package, so %s played no"
              + " part. To cross several columns, combine them into one.",
          columns.strata.subList(stages, columns.strata.size()));
    }
  }

  private List<Stage> stages() {
    List<Stage> stages = new ArrayList<>();
    for (int s = 0; s < Math.max(1, columns.ids.size()); s++) {
      int[] clusters = columns.ids.isEmpty() ? null : codes("ids", columns.ids.get(s)).codes();
      if (columns.strata.isEmpty()) {
        stages.add(new Stage(null, row -> "1", clusters, null, null));
        continue;
      }
      Column.Categorical strata =
          codes("strata", columns.strata.get(Math.min(s, columns.strata.size() - 1)));
      if (s == 0 && clusters != null && !columns.nest) {
        checkNested(strata.codes(), clusters);
      }
      stages.add(new Stage(strata.codes(), strata::level, clusters, null, null));
    }
    return columns.fpc.isEmpty() ? stages : corrected(stages);
  }

  private Column.Categorical codes(String option, String name) {
    Column.Categorical column = frame.categories(name);
    int gap = column.gaps().nextSetBit(0);
    if (gap >= 0) {
      throw badInput(
          "The `%s` column '%s' is missing in %s. Every row needs a value.",
          option, name, frame.place(gap));
    }
    return column;
  }

  private void checkNested(int[] strata, int[] clusters) {
    Map<Integer, Integer> firstRow = new HashMap<>();
    for (int i = 0; i < strata.length; i++) {
      Integer first = firstRow.putIfAbsent(clusters[i], i);
      if (first != null && strata[first] != strata[i]) {
        throw badInput(
            "Clusters are not nested in strata: rows %s and %s of the survey have the same '%s' and"
                + " a different '%s'. If clusters are numbered within each stratum, set `nest`.",
            frame.rowNumber(first), frame.rowNumber(i), columns.ids.get(0), columns.strata.get(0));
      }
    }
  }

  private List<Stage> corrected(List<Stage> stages) {
    int[][] drawn = StagedDesign.sampleSizes(stages, frame.rows());
    boolean sizes =
        columns.fpc.stream().anyMatch(c -> Arrays.stream(frame.numbers(c)).anyMatch(v -> v > 1));
    List<Stage> corrected = new ArrayList<>();
    for (int s = 0; s < stages.size(); s++) {
      Message what = Message.of("the `fpc` column '%s'", columns.fpc.get(s));
      double[] given = frame.numbers(columns.fpc.get(s));
      String rule = "population sizes throughout, or else sampling fractions throughout";
      check(frame, what, given, v -> v >= (sizes ? 1 : 0), rule);
      double[] population = new double[given.length];
      for (int i = 0; i < given.length; i++) {
        population[i] = sizes ? given[i] : drawn[s][i] / given[i];
        if (population[i] < drawn[s][i]) {
          throw badInput(
              "In %s, %s gives a population of %s, but %s were drawn from that stratum.",
              frame.place(i), what, given[i], drawn[s][i]);
        }
      }
      corrected.add(stages.get(s).withPopulationSizes(population));
    }
    int varies = StagedDesign.firstRowOfAnotherSize(corrected, frame.rows());
    if (varies >= 0) {
      warn(
          "fpc_varies",
          "`fpc` varies within the stratum of %s, so each cluster takes its own correction. If that"
              + " is not meant, check `fpc` and `strata`.",
          frame.place(varies));
    }
    return corrected;
  }

  private double[] weights(List<Stage> stages) {
    if (columns.weights != null) {
      return finite(frame, "weights", columns.weights);
    }
    double[] weights = Vectors.filled(frame.rows(), 1);
    if (!columns.probs.isEmpty()) {
      for (String name : columns.probs) {
        double[] probs = frame.numbers(name);
        Message what = Message.of("the `probs` column '%s'", name);
        check(frame, what, probs, p -> p > 0 && p <= 1, "above 0 and at most 1");
        Arrays.setAll(weights, i -> weights[i] / probs[i]);
      }
    } else if (!columns.fpc.isEmpty()) {
      int[][] drawn = StagedDesign.sampleSizes(stages, frame.rows());
      for (int s = 0; s < drawn.length; s++) {
        double[] population = Objects.requireNonNull(stages.get(s).populationSizes());
        for (int i = 0; i < weights.length; i++) {
          weights[i] *= population[i] / drawn[s][i];
        }
      }
    } else {
      run.warn(
          "no_weights",
          "The survey has no `weights`, `probs` or `fpc`, so every row has weight 1 and the"
              + " population is taken to be the survey itself.");
    }
    check(
        frame, Message.of("the weight from `probs` or `fpc`"), weights, Double::isFinite, "finite");
    return weights;
  }

  private BitSet inside() {
    BitSet inside = new BitSet();
    inside.set(0, frame.rows());
    for (String condition : columns.subsets) {
      BitSet holds = new BitSet();
      Arrays.stream(Condition.rows("subset", condition, frame)).forEach(holds::set);
      inside.and(holds);
    }
    for (String condition : columns.subsets) {
      Run own = run.aside();
      Condition.review("subset", condition, frame.selectRows(inside.stream().toArray()), null, own);
      own.notices().forEach(n -> run.warn(new Notice(n.code(), n.message().inside("svydesign"))));
    }
    if (inside.isEmpty()) {
      throw badInput("No row of the %s meets its `subset`, %s.", kind(), columns.subsets);
    }
    return inside;
  }

  /** Returns a column of an option that needs a finite number in every row. */
  public static double[] finite(Frame frame, String option, String name) {
    double[] values = frame.numbers(name);
    Message what = Message.of("the `%s` column '%s'", option, name);
    check(frame, what, values, Double::isFinite, "a finite number in every row");
    return values;
  }

  private static void check(
      Frame frame, Message what, double[] values, DoublePredicate valid, String rule) {
    for (int i = 0; i < values.length; i++) {
      if (!valid.test(values[i])) {
        String found = Double.isNaN(values[i]) ? "missing" : Words.number(values[i]);
        throw badInput("In %s, %s is %s. It must be %s.", frame.place(i), what, found, rule);
      }
    }
  }
}
