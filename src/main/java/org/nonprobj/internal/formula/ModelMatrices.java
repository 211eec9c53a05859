package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;

/**
 * The model matrices of the sample and of each survey, with the same columns. Levels and
 * data-dependent terms are learned on the sample. A survey's row of weight zero is not checked and
 * gets another row's values, and a variable that it does not supply is missing in every row.
 */
public record ModelMatrices(MatrixCoding coding, ModelMatrix sample, List<ModelMatrix> surveys) {
  /** With this many levels, a factor that has one for nearly every row is no category. */
  private static final int MANY_LEVELS = 100;

  /**
   * Learns a formula's coding and applies it.
   *
   * @param selection whether a survey must have every level of the sample, too
   */
  public static ModelMatrices of(Formula formula, Samples samples, boolean selection, Run run) {
    Terms terms = formula.terms(samples.sample());
    if (terms.list().isEmpty() && !terms.hasIntercept()) {
      throw badInput("`%s` has no terms. Write ~ 1 for an intercept alone.", formula.option());
    }
    List<List<Expr>> supplied = supplied(terms, samples);
    ColumnTypes.Aligned frames = ColumnTypes.learn(samples, terms.used(), supplied);
    boolean gaps = samples.gaps();
    Map<String, Variable> learned = new LinkedHashMap<>();
    for (Expr expr : terms.used()) {
      learned.put(
          expr.text(), onUsedLevels(Variable.of(expr, frames.learner(), gaps), samples, run));
    }
    List<Variable> shapes = learned.values().stream().map(variable -> variable.missing(0)).toList();
    MatrixCoding coding =
        new MatrixCoding(terms, frames.types(), frames.learner().lessons(), shapes, gaps);
    List<ModelMatrix> surveys = new ArrayList<>();
    for (int s = 0; s < supplied.size(); s++) {
      Map<String, Column> applied = new HashMap<>();
      for (Expr expr : supplied.get(s)) {
        Column own = Objects.requireNonNull(learned.get(expr.text())).column();
        Column given = Variable.of(expr, frames.onSurvey(s), gaps).column();
        applied.put(expr.text(), frames.withSurvey(s).covariate(expr, own, given, selection));
      }
      surveys.add(samples.surveys().get(s).spread(coding.matrix(applied, frames.surveys().get(s))));
    }
    TermCoder coder = new TermCoder(terms, List.copyOf(learned.values()), samples.sample().rows());
    return new ModelMatrices(coding, coder.matrix(), surveys);
  }

  /** Returns the sample's matrix on other rows. Terms that read more than some columns are gaps. */
  public ModelMatrix on(Frame rows, List<String> columns) {
    Evaluator evaluator = coding.lessons().on(coding.types().conform(rows));
    Map<String, Column> given = new HashMap<>();
    for (Expr expr : coding.terms().used()) {
      if (columns.containsAll(Formula.columns(List.of(expr), rows))) {
        given.put(expr.text(), Variable.of(expr, evaluator, true).column());
      }
    }
    return coding.matrix(given, rows);
  }

  /** Returns, for each survey, the variables of the terms that it supplies. */
  private static List<List<Expr>> supplied(Terms terms, Samples samples) {
    List<BitSet> supplied = samples.surveys().stream().map(survey -> new BitSet()).toList();
    Margins margins = samples.margins();
    for (BitSet term : terms.list()) {
      List<Expr> parts = terms.variables(term);
      boolean hasMean =
          samples.pooled()
              && margins != null
              && parts.size() == 1
              && margins.hasMean(parts.get(0).label());
      int survey = hasMean ? -1 : samples.supplier(samples.columns(parts));
      if (survey >= 0) {
        supplied.get(survey).or(term);
      }
    }
    return supplied.stream().map(terms::variables).toList();
  }

  private static Variable onUsedLevels(Variable variable, Samples samples, Run run) {
    if (!(variable.column() instanceof Categorical declared)) {
      return variable;
    }
    String name = variable.name();
    List<String> used = declared.usedLevels();
    if (used.size() < 2) {
      throw badInput(
          "'%s' has only the level %s in the rows used of %s. Remove it from the formula.",
          name, used, samples.sample().description());
    }
    boolean tooMany = used.size() > ModelMatrix.MOST_COLUMNS;
    if (tooMany || (used.size() >= MANY_LEVELS && used.size() > 0.9 * (double) samples.rows())) {
      String limit = tooMany ? ", and the limit is " + ModelMatrix.MOST_COLUMNS : "";
      throw badInput(
          "'%s' has %s levels in %s rows%s, so it is likely an identifier or free text. Leave it"
              + " out, or merge its levels.",
          name, used.size(), samples.rows(), limit);
    }
    Categorical factor = declared.withLevels(used, declared.ordered());
    if (!samples.totals().isEmpty()) {
      checkTotals(name, declared.levels().get(0), factor, samples.totals(), run);
    }
    return new Variable(name, factor);
  }

  /** Totals name no baseline, so the units of a level that the sample lacks could join another. */
  private static void checkTotals(
      String name, String baseline, Categorical factor, Set<String> totals, Run run) {
    Column.Matrix scores = TermCoder.scores(name, factor);
    String first = name + factor.levels().get(0);
    if (scores != null) {
      // Contrasts change with the number of levels, which shows in the names of their columns.
      Categorical wider =
          factor.withLevels(Levels.union(factor.levels(), List.of("")), factor.ordered());
      List<String> more =
          factor.contrasts() == null && factor.levels().size() == TermCoder.MOST_ORDERED_LEVELS
              ? List.of()
              : Objects.requireNonNull(TermCoder.scores(name, wider)).suffixes();
      for (String suffix : more) {
        if (!scores.suffixes().contains(suffix)
            && !factor.levels().contains(suffix)
            && totals.contains(name + suffix)) {
          throw badInput(
              "'%s' has a level in the totals ('%s') that the sample lacks, so nobody can represent"
                  + " those units. Merge it with another level in both, or take its units out of"
                  + " every total.",
              name, name + suffix);
        }
      }
    } else if (!factor.levels().contains(baseline)
        && !totals.contains(name + baseline)
        && !totals.contains(first)) {
      run.warn(
          "absent_baseline",
          "'%s' has the first level '%s' in no row of the sample. If the totals include its units,"
              + " they were counted as '%s': give the total of '%s' too. If they do not, drop the"
              + " unused level.",
          name,
          baseline,
          factor.levels().get(0),
          first);
    }
  }
}
