package org.nonprobj;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Groups;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Frame;

/** Evaluates a request's formulas on its tables, giving the engine's numeric problem. */
final class ProblemReader {
  private final Request request;
  private final Formula targets;
  private final @Nullable Formula selection;
  private final List<Formula> outcomes;
  private Frame sample;
  private int outsideSubset;
  private int withMissing;

  ProblemReader(Request request) {
    this.request = request;
    targets = targetFormula(request);
    Set<String> outsideDot = new HashSet<>(targets.targetColumns());
    if (request.caseWeightColumn != null) {
      outsideDot.add(request.caseWeightColumn);
    }
    selection = request.selection == null ? null : request.selection.dotWithout(outsideDot);
    outcomes = request.outcomes.stream().map(outcome -> outcome.dotWithout(outsideDot)).toList();
    sample = request.data.frame().describedAs("the sample");
  }

  private static Formula targetFormula(Request request) {
    if (!request.outcomes.isEmpty()) {
      return request.outcomes.get(0);
    }
    if (request.selection == null || request.target == null) {
      throw new BadInputException(
          "Give `selection` and `target` for inverse probability weighting, `outcome` for mass"
              + " imputation, or `selection` and `outcome` for a doubly robust estimate.");
    }
    return request.target;
  }

  int rowsOutsideSubset() {
    return outsideSubset;
  }

  int rowsWithMissing() {
    return withMissing;
  }

  Problem read(Run run) {
    SurveyDesign svydesign = request.svydesign;
    Reference reference =
        Reference.of(
            svydesign == null ? List.of() : List.of(svydesign.design(run)),
            request.popTotals,
            request.popMeans,
            request.popSize);
    Frame survey =
        svydesign == null
            ? null
            : request.surveyColumns == null
                ? svydesign.frame()
                : request.surveyColumns.frame().describedAs("the survey");
    dropRows();
    int[] rowNumbers =
        outsideSubset + withMissing == 0
            ? null
            : IntStream.range(0, sample.rows()).map(i -> sample.rowNumber(i) - 1).toArray();
    List<Target> values = targets.targets(sample);
    checkSameTargets(values);
    return new Problem(
        values,
        caseWeights(rowNumbers),
        rowNumbers,
        selection == null ? null : model(selection, reference, survey, true),
        outcomes.stream().map(outcome -> model(outcome, reference, survey, false)).toList(),
        reference,
        Stream.ofNullable(domains(reference, survey)).toList(),
        List.of(),
        request.settings());
  }

  private void dropRows() {
    int all = sample.rows();
    if (request.subset != null) {
      sample = sample.selectRows(Condition.rows("subset", request.subset, sample));
    }
    outsideSubset = all - sample.rows();
    BitSet missing = targets.missingTargets(sample);
    Stream.concat(Stream.of(selection, request.strata).filter(Objects::nonNull), outcomes.stream())
        .forEach(formula -> missing.or(formula.missingCovariates(sample)));
    withMissing = missing.cardinality();
    if (withMissing > 0 && request.naAction == NaAction.FAIL) {
      throw new BadInputException(
          "Missing values are in "
              + withMissing
              + " rows, first in "
              + sample.place(missing.nextSetBit(0))
              + ", and `na_action` is na.fail. Fill them in, or use na.omit.");
    }
    if (withMissing > 0) {
      sample =
          sample.selectRows(
              IntStream.range(0, sample.rows()).filter(i -> !missing.get(i)).toArray());
    }
    if (sample.rows() == 0) {
      throw new BadInputException(
          "The non-probability sample is empty: of its "
              + all
              + " rows, "
              + outsideSubset
              + " are outside `subset` and "
              + withMissing
              + " have missing values. Check `data`, `subset` and the columns that the formulas"
              + " use.");
    }
  }

  private void checkSameTargets(List<Target> values) {
    List<String> names = values.stream().map(Target::name).toList();
    for (Formula other :
        Stream.concat(outcomes.stream(), Stream.ofNullable(request.target)).toList()) {
      List<String> others =
          other.equals(targets) ? names : other.targets(sample).stream().map(Target::name).toList();
      if (!Set.copyOf(others).equals(Set.copyOf(names))) {
        throw new BadInputException(
            "`outcome` has the targets "
                + Words.list(names)
                + ", but "
                + Words.quote(other.toString())
                + " has "
                + Words.list(others)
                + ". Name the same ones, or drop `target`.");
      }
    }
  }

  private double[] caseWeights(int @Nullable [] rowNumbers) {
    if (request.caseWeightColumn != null) {
      return sample.numbers(request.caseWeightColumn);
    }
    double[] given = request.caseWeights;
    if (given == null) {
      return Vectors.filled(sample.rows(), 1);
    }
    return rowNumbers == null ? given : Vectors.gather(given, rowNumbers);
  }

  private Model model(
      Formula formula, Reference reference, @Nullable Frame survey, boolean forSelection) {
    if (survey == null) {
      return reference.model(ModelMatrices.of(formula, sample), List.of());
    }
    ModelMatrices matrices =
        ModelMatrices.of(formula, sample, survey, reference.weights(), forSelection);
    return new Model(matrices.sample(), matrices.survey());
  }

  private @Nullable Domains domains(Reference reference, @Nullable Frame survey) {
    if (request.strata == null) {
      return null;
    }
    // Weighting averages over the sample alone, so the survey need not know the domains.
    Frame grouped =
        survey != null
                && (!outcomes.isEmpty()
                    || request.strata.targetColumns().stream().allMatch(survey::has))
            ? survey
            : null;
    Groups groups = Groups.of(request.strata, sample, grouped, reference.weights());
    return new Domains(
        request.strata.toString().substring(1),
        groups.labels(),
        groups.sample(),
        grouped == null ? null : groups.survey());
  }
}
