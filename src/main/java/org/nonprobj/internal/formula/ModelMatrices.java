package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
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
                    position,
                    onUsedLevels(Variable.of(expr, learner, samples.gaps()), samples, run)));
    MatrixCoding coding =
        new MatrixCoding(terms, frames.types(), learner.constants(), learned, samples.gaps());

    Correspondence.Role role =
        selection ? Correspondence.Role.SELECTION : Correspondence.Role.COVARIATE;
    List<ModelMatrix> surveys = new ArrayList<>();
    for (int s = 0; s < supplied.size(); s++) {
      Correspondence pair = new Correspondence(frames.sample(), frames.surveys().get(s));
      Evaluator applier = Evaluator.applying(pair.survey(), learner.constants());
      Map<Integer, Column> applied = new HashMap<>();
      supplied
          .get(s)
          .forEach(
              (position, expr) ->
                  applied.put(
                      position,
                      pair.checked(
                          expr,
                          Objects.requireNonNull(learned.get(position)).column(),
                          Variable.of(expr, applier, samples.gaps()).column(),
                          role,
                          run)));
      surveys.add(samples.surveys().get(s).spread(coding.matrix(applied, pair.survey())));
    }
    return new ModelMatrices(
        coding, TermCoder.matrix(terms, learned, samples.sample().rows()), surveys);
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
      throw badInput(
          "'%s' has %s levels in %s rows%s, so it is likely an identifier or free text. Leave it"
              + " out, or merge its levels.",
          name,
          used.size(),
          samples.rows(),
          tooMany ? ", and the limit is " + ModelMatrix.MOST_COLUMNS : "");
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
          factor.levels().size() == TermCoder.MOST_ORDERED_LEVELS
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
