package org.nonprobj.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The types in which some variables read the sample's columns, so as to match the references.
 *
 * @param bare the variables that are plain columns, which margins may band
 * @param prototypes a column of no rows for each one that is read
 * @param labels by column, those that the sample's bare codes take from a survey
 */
record ColumnTypes(
    @Nullable Margins margins,
    Set<String> bare,
    Map<String, Column> prototypes,
    Map<String, Map<String, String>> labels)
    implements Serializable {
  /** The types, an evaluator that learns on the sample in them, and the surveys in them. */
  record Aligned(ColumnTypes types, Evaluator learner, List<Frame> surveys) {
    Evaluator onSurvey(int s) {
      return learner.lessons().on(surveys.get(s));
    }

    Correspondence withSurvey(int s) {
      return new Correspondence(learner.frame(), surveys.get(s));
    }
  }

  /**
   * Finds the types.
   *
   * @param inSurveys for each survey, the variables that are read from it
   */
  static Aligned learn(Samples samples, List<Expr> variables, List<List<Expr>> inSurveys) {
    Set<String> bare =
        samples.columns(variables.stream().filter(v -> v instanceof Expr.Name).toList());
    ColumnTypes types =
        new ColumnTypes(samples.margins(), bare, new LinkedHashMap<>(), new HashMap<>());
    Frame sample = types.banded(samples.sample(), bare);
    Margins margins = samples.margins();
    for (String name : samples.columns(variables)) {
      if (margins != null && !bare.contains(name)) {
        sample = sample.with(name, margins.declare(name, sample));
      }
    }
    List<Frame> surveys = new ArrayList<>();
    // A later survey can change the sample's type, which the earlier ones must then follow.
    for (int round = 0; round < Math.min(2, inSurveys.size()); round++) {
      surveys.clear();
      for (int s = 0; s < inSurveys.size(); s++) {
        Frame survey =
            types.banded(samples.surveys().get(s).frame(), samples.columns(inSurveys.get(s)));
        Correspondence common = new Correspondence(sample, survey).aligned(inSurveys.get(s));
        sample = common.sample();
        surveys.add(common.survey());
      }
    }
    for (String name : samples.columns(variables)) {
      types.prototypes.put(name, sample.stored(name).rows(new int[0]));
      surveys.stream()
          .map(survey -> survey.notes(name))
          .filter(notes -> !notes.holdsCodes() && !notes.valueLabels().isEmpty())
          .forEach(notes -> types.labels.putIfAbsent(name, notes.valueLabels()));
    }
    WholeSample whole = samples.whole();
    WholeSample conformed =
        whole == null ? null : kernel -> whole.sum(chunk -> kernel.sums(types.conform(chunk)));
    return new Aligned(types, Functions.learning(sample, conformed), surveys);
  }

  /** Returns rows of the sample in these types. */
  Frame conform(Frame chunk) {
    Frame frame = banded(chunk, bare);
    for (Map.Entry<String, Column> type : prototypes.entrySet()) {
      String name = type.getKey();
      Column given = frame.stored(name);
      if (type.getValue() instanceof Column.Categorical text) {
        given =
            given instanceof Column.Numeric && labels.containsKey(name)
                ? given.asCategorical().renamed(labels.get(name))
                : frame.labelled(name, text.levels());
      }
      Column own = CommonTypes.like(type.getValue(), given);
      frame = frame.with(name, Objects.requireNonNullElseGet(own, given::asCategorical));
    }
    return frame;
  }

  private Frame banded(Frame frame, Set<String> read) {
    Frame result = frame;
    for (String name : bare) {
      if (margins != null && read.contains(name)) {
        result = result.with(name, margins.recode(name, frame));
      }
    }
    return result;
  }
}
