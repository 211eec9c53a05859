package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nonprobj.ControlInf;
import org.nonprobj.Diagnostics;
import org.nonprobj.Holdout;
import org.nonprobj.Interval;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.input.Dropped;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.Survey;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Target;

/** The lines above a fit's tables, each a label and its text. */
public final class Overview {
  private static final Map<String, String> ESTIMATORS =
      Map.of(
          "ipw", "inverse probability weighting", "mi", "mass imputation", "dr", "doubly robust");
  private static final int MOST_NAMED_APART = 3;
  private static final Choice[] RANDOM = {
    Choice.MATCHING, Choice.VARIABLE_SELECTION, Choice.RESAMPLING, Choice.EXPORTED_REPLICATES
  };

  private final Fitted fitted;
  private final Solution solution;
  private final ControlInf inference;
  private final Map<String, String> lines = new LinkedHashMap<>();

  Overview(Fitted fitted) {
    this.fitted = fitted;
    solution = fitted.solution();
    inference = fitted.plan().inference();
  }

  /** Returns the level that each target of two levels counts. */
  static Map<String, String> counted(Fitted fitted) {
    Map<String, String> counted = new LinkedHashMap<>();
    for (Target target : fitted.solution().problem().targets()) {
      if (target.levels().size() == 2) {
        counted.put(target.name(), target.levels().get(1));
      }
    }
    return counted;
  }

  /** Says which level a target counts. */
  public static String share(String target, String level) {
    return target + " is the share of " + Words.quote(level);
  }

  Map<String, String> lines(Function<Message, String> spelling) {
    String kind =
        alreadyWeighted() ? "already weighted" : ESTIMATORS.get(fitted.plan().estimator());
    lines.put("Estimator", kind + ": " + solution.method());
    Dropped dropped = fitted.reading().dropped();
    lines.put("Sample", dropped.kept() + " rows");
    if (dropped.outsideSubset() > 0) {
      add("Sample", dropped.outsideSubset() + " outside the subset");
    }
    if (dropped.weightless() > 0) {
      add("Sample", dropped.weightless() + " dropped for a base weight of zero");
    }
    if (dropped.withMissing() > 0) {
      add("Sample", dropped.withMissing() + " dropped for missing values");
    }
    if (fitted.plan().has(Choice.BASE_WEIGHTS) && !alreadyWeighted()) {
      add("Sample", "with base weights");
    }
    references();
    targets();
    boolean known = solution.popSizeFixed() || !fitted.plan().has(Choice.SAMPLED_REFERENCE);
    String size = Rounding.brief(solution.popSize()) + (known ? ", known" : ", estimated");
    add("Population", Double.isInfinite(solution.popSize()) ? "only proportions count" : size);
    if (!fitted.plan().has(Choice.NO_TARGET)) {
      variance(spelling);
    }
    matching();
    weights();
    return lines;
  }

  /** Names the level that each target counts; many that count the same share a sentence. */
  private void targets() {
    Map<String, List<String>> byLevel = new LinkedHashMap<>();
    counted(fitted)
        .forEach(
            (target, level) ->
                byLevel.computeIfAbsent(level, first -> new ArrayList<>()).add(target));
    byLevel.forEach(
        (level, targets) -> {
          if (targets.size() > MOST_NAMED_APART) {
            add("Target", share("each of " + String.join(", ", targets), level));
          } else {
            targets.forEach(target -> add("Target", share(target, level)));
          }
        });
  }

  private boolean alreadyWeighted() {
    return fitted.plan().has(Choice.ALREADY_WEIGHTED);
  }

  private void add(String label, String words) {
    lines.merge(label, words, (before, next) -> before + "; " + next);
  }

  /** Says a few words on each reference, so that a forgotten option shows. */
  private void references() {
    List<String> words = new ArrayList<>();
    Stream.of(Request.MARGINS, Request.TOTALS, Request.MEANS)
        .filter(fitted.request()::has)
        .forEach(option -> words.add(option.name().replace("pop_", "known ")));
    List<Survey> surveys = fitted.request().get(Request.SURVEYS);
    for (Survey survey : surveys) {
      int rows = surveys.size() == 1 ? fitted.surveyRows() : survey.frame().rows();
      words.add(
          (survey.census() ? "census of " + rows + " " : "survey of " + rows + " rows; ")
              + survey.outline());
    }
    for (int k = 0; k < words.size(); k++) {
      add(words.size() == 1 ? "Reference" : "Reference " + (k + 1), words.get(k));
    }
  }

  private void variance(Function<Message, String> spelling) {
    if (!fitted.plan().se()) {
      add("Variance", "not estimated");
      return;
    }
    boolean adjusted = inference.interval() == Interval.ADJUSTED;
    add("Variance", inference.varMethod() + (adjusted ? ", with adjusted intervals" : ""));
    long held = solution.holdouts().stream().map(Holdout::variable).distinct().count();
    if (alreadyWeighted()) {
      add("Intervals", "count sampling error alone, and treat the weights as fixed");
    } else if (held == 0) {
      String more =
          inference.totalError()
              ? "a warning says why `total_error` could not be had"
              : "`total_error` adds the bias that may be left";
      add("Intervals", "count sampling error alone; " + spelling.apply(Message.of(more)));
    } else {
      String assumed =
          "assumes that each target is about as biased as the %s %s: a guide, not a guarantee";
      String what = inference.benchmarks().isEmpty() ? "held-out variables" : "benchmarks";
      Groups groups = solution.problem().groups();
      add(
          "Total error",
          groups == null
              ? assumed.formatted(held, what)
              : assumed.formatted(what, "of each group"));
    }
  }

  private void matching() {
    Map<String, Imputation> imputations = solution.imputationsByTarget();
    imputations.forEach(
        (target, found) -> {
          String whose = imputations.size() > 1 ? " for " + target : "";
          if (found.k() > 0) {
            add("Donors", "k = " + found.k() + whose);
          }
          List<String> weights =
              Arrays.stream(found.modelWeights()).mapToObj(Rounding::brief).toList();
          if (!weights.isEmpty()) {
            add("Model weights", String.join(", ", weights) + whose);
          }
        });
    if (Stream.of(RANDOM).anyMatch(fitted.plan()::has)) {
      add("Seed", Long.toString(fitted.seed()));
    }
  }

  private void weights() {
    Diagnostics figures = solution.diagnostics();
    if (fitted.plan().has(Choice.WEIGHTS)) {
      add("Weights", "effective sample size " + Rounding.fixed(figures.effectiveSize(), 0));
      add(
          "Weights",
          String.format(
              Locale.ROOT,
              "the largest is %.1f, or %.2f%% of their sum",
              figures.largestWeight(),
              100 * figures.largestWeightShare()));
      add("Design effect", Rounding.fixed(solution.designEffect(), 2));
    }
    double[] weights = WeightingTables.relativeWeights(fitted);
    if (weights.length > 0 && !fitted.request().has(Request.CASE_WEIGHTS)) {
      DoubleSummaryStatistics all = Arrays.stream(weights).summaryStatistics();
      String range =
          Rounding.to(all.getMin(), all.getMin()) + " to " + Rounding.fixed(all.getMax(), 2);
      add("Design effect", "the weights run from " + range + " times their mean");
    }
    if (!Double.isNaN(figures.uncoveredShare())) {
      String beyond = Words.percent(figures.uncoveredShare());
      add("Overlap", beyond + " of the population lies beyond the sample's range");
    }
  }
}
