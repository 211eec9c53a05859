package org.nonprobj.internal.formula;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The model matrices of the two samples, with the same columns. Levels and data-dependent terms are
 * learned on the non-probability sample and applied to the survey.
 */
public record ModelMatrices(ModelMatrix sample, ModelMatrix survey) {
  /** Returns the matrix of one frame, whose rows must be complete. */
  public static ModelMatrix of(Formula formula, Frame sample) {
    Terms terms = terms(formula, sample);
    return TermCoder.matrix(terms, learn(terms, new Evaluator(sample)), sample.rows());
  }

  /**
   * Returns the matrices of both samples.
   *
   * @param sample complete rows
   * @param weights the survey's; a row of weight zero is not checked and gets another row's values
   * @param selection whether the survey must have every level of the sample, too
   */
  public static ModelMatrices of(
      Formula formula, Frame sample, Frame survey, double[] weights, boolean selection) {
    Terms terms = terms(formula, sample);
    WeightedRows weighted = WeightedRows.of(survey, weights);
    Map<Integer, Expr> used = terms.used();
    CommonTypes frames = CommonTypes.of(sample, weighted.frame(), used.values());
    Evaluator learner = new Evaluator(frames.sample());
    Map<Integer, Variable> learned = learn(terms, learner);
    Evaluator applier = learner.appliedTo(frames.survey());
    Map<Integer, Variable> applied = new HashMap<>();
    used.forEach(
        (position, expr) -> {
          Variable variable = Variable.of(expr, applier);
          if (learned.get(position) instanceof Variable.Factor own) {
            variable = onLevelsOf(own, (Variable.Factor) variable, frames, selection);
          }
          applied.put(position, variable);
        });
    return new ModelMatrices(
        TermCoder.matrix(terms, learned, sample.rows()),
        weighted.spread(TermCoder.matrix(terms, applied, frames.survey().rows())));
  }

  private static Terms terms(Formula formula, Frame sample) {
    Terms terms = formula.terms(sample);
    if (terms.list().isEmpty() && !terms.hasIntercept()) {
      throw new BadInputException(
          "`" + formula.option() + "` has no terms. Write ~ 1 for an intercept alone.");
    }
    if (sample.rows() == 0) {
      throw new BadInputException("There are no rows in " + sample.description() + ".");
    }
    return terms;
  }

  private static Map<Integer, Variable> learn(Terms terms, Evaluator evaluator) {
    Map<Integer, Variable> variables = new HashMap<>();
    terms
        .used()
        .forEach(
            (position, expr) ->
                variables.put(position, onUsedLevels(Variable.of(expr, evaluator), evaluator)));
    return variables;
  }

  private static Variable onUsedLevels(Variable variable, Evaluator evaluator) {
    if (!(variable instanceof Variable.Factor factor) || factor.logical()) {
      return variable;
    }
    List<String> used = factor.column().usedLevels();
    String name = Words.quote(factor.name());
    if (used.size() < 2) {
      throw new BadInputException(
          "%s has only the level %s in the rows used of %s. Remove it from the formula."
              .formatted(name, Words.list(used), evaluator.frame().description()));
    }
    if (used.size() > ModelMatrix.MOST_COLUMNS) {
      throw new BadInputException(
          "%s has %s levels, and the limit is %s. Merge levels, or leave out an identifier."
              .formatted(name, used.size(), ModelMatrix.MOST_COLUMNS));
    }
    Column.Categorical column = factor.column();
    return new Variable.Factor(factor.name(), column.withLevels(used, column.ordered()), false);
  }

  private static Variable onLevelsOf(
      Variable.Factor own, Variable.Factor other, CommonTypes frames, boolean selection) {
    List<String> inSample = own.column().usedLevels();
    List<String> inSurvey = other.column().usedLevels();
    refuseExtra(
        own.name(),
        without(inSurvey, inSample),
        frames.survey(),
        frames.sample(),
        "nobody can represent those units. Merge the level with another, check its spelling, or"
            + " restrict the survey to the part of the population that the sample covers.");
    if (selection) {
      refuseExtra(
          own.name(),
          without(inSample, inSurvey),
          frames.sample(),
          frames.survey(),
          "the selection model has no finite solution. Merge the level with another, or drop"
              + " those rows with `subset`.");
    }
    Column.Categorical column = own.column();
    return new Variable.Factor(
        own.name(), other.column().withLevels(column.levels(), column.ordered()), own.logical());
  }

  private static List<String> without(List<String> levels, List<String> others) {
    Set<String> known = new HashSet<>(others);
    return levels.stream().filter(level -> !known.contains(level)).toList();
  }

  private static void refuseExtra(
      String name, List<String> extra, Frame having, Frame lacking, String consequence) {
    if (!extra.isEmpty()) {
      throw new BadInputException(
          "%s has the %s %s in %s but not in %s, so %s"
              .formatted(
                  Words.quote(name),
                  extra.size() == 1 ? "level" : "levels",
                  Words.list(extra),
                  having.description(),
                  lacking.description(),
                  consequence));
    }
  }
}
