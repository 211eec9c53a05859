package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The model matrices of the sample and of each survey, with the same columns. Levels and
 * data-dependent terms are learned on the sample. A survey's row of weight zero is not checked and
 * gets another row's values, and a variable that it does not supply is missing in every row.
 */
public record ModelMatrices(MatrixCoding coding, ModelMatrix sample, List<ModelMatrix> surveys) {
  /** Returns the matrix of one frame, whose rows must be complete. */
  public static ModelMatrix of(Formula formula, Frame sample) {
    return of(formula, Samples.of(sample), false).sample();
  }

  /** Returns the matrices of a sample and one survey, whose rows must be complete. */
  public static ModelMatrices of(
      Formula formula, Frame sample, Frame survey, double[] weights, boolean selection) {
    return of(formula, Samples.of(sample, WeightedRows.of(survey, weights)), selection);
  }

  /**
   * Learns a formula's coding and applies it.
   *
   * @param selection whether a survey must have every level of the sample, too
   */
  public static ModelMatrices of(Formula formula, Samples samples, boolean selection) {
    Terms terms = terms(formula, samples.sample());
    List<Map<Integer, Expr>> supplied = supplied(terms, samples);
    ColumnTypes.Aligned frames =
        ColumnTypes.learn(
            samples, terms.used().values(), supplied.stream().map(Map::values).toList());
    Evaluator learner = frames.types().learner(frames.sample(), samples.whole());
    Map<Integer, Variable> learned = new HashMap<>();
    terms
        .used()
        .forEach(
            (position, expr) ->
                learned.put(
                    position, onUsedLevels(Variable.of(expr, learner, samples.gaps()), samples)));
    MatrixCoding coding =
        new MatrixCoding(terms, frames.types(), learner.constants(), learned, samples.gaps());
    List<ModelMatrix> surveys = new ArrayList<>();
    for (int s = 0; s < supplied.size(); s++) {
      Frame survey = frames.surveys().get(s);
      Evaluator applier = Evaluator.applying(survey, learner.constants());
      SharedLevels levels = new SharedLevels(frames.sample(), survey);
      Map<Integer, Variable> applied = new HashMap<>();
      supplied
          .get(s)
          .forEach(
              (position, expr) -> {
                Variable variable = Variable.of(expr, applier, samples.gaps());
                variable.refuseEmpty(survey);
                if (learned.get(position) instanceof Variable.Factor own) {
                  levels.check(
                      expr, own.column(), ((Variable.Factor) variable).column(), selection);
                }
                applied.put(position, variable);
              });
      surveys.add(samples.surveys().get(s).spread(coding.matrix(applied, survey)));
    }
    return new ModelMatrices(
        coding, TermCoder.matrix(terms, learned, samples.sample().rows()), surveys);
  }

  /** Returns the first survey's matrix. */
  public ModelMatrix survey() {
    return surveys.get(0);
  }

  private static Terms terms(Formula formula, Frame sample) {
    Terms terms = formula.terms(sample);
    if (terms.list().isEmpty() && !terms.hasIntercept()) {
      throw badInput("`%s` has no terms. Write ~ 1 for an intercept alone.", formula.option());
    }
    if (sample.rows() == 0) {
      throw badInput("There are no rows in %s.", sample.description());
    }
    return terms;
  }

  /** Returns, for each survey, the variables of the terms that it supplies. */
  private static List<Map<Integer, Expr>> supplied(Terms terms, Samples samples) {
    List<Map<Integer, Expr>> supplied =
        samples.surveys().stream().<Map<Integer, Expr>>map(survey -> new TreeMap<>()).toList();
    Margins margins = samples.margins();
    for (BitSet term : terms.list()) {
      List<Expr> parts = term.stream().mapToObj(terms::variable).toList();
      boolean hasMean =
          samples.pooled()
              && margins != null
              && parts.size() == 1
              && margins.hasMean(parts.get(0).label());
      int survey = hasMean ? -1 : samples.supplier(samples.columns(parts));
      if (survey >= 0) {
        term.stream().forEach(v -> supplied.get(survey).put(v, terms.variable(v)));
      }
    }
    return supplied;
  }

  private static Variable onUsedLevels(Variable variable, Samples samples) {
    if (!(variable instanceof Variable.Factor factor) || factor.logical()) {
      return variable;
    }
    List<String> used = factor.column().usedLevels();
    if (used.size() < 2) {
      throw badInput(
          "'%s' has only the level %s in the rows used of %s. Remove it from the formula.",
          factor.name(), used, samples.sample().description());
    }
    samples.refuseIdentifier(factor.name(), used.size(), ModelMatrix.MOST_COLUMNS);
    Column.Categorical column = factor.column();
    return new Variable.Factor(factor.name(), column.withLevels(used, column.ordered()), false);
  }
}
