package org.nonprobj.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The combinations of a formula's variables that occur in either sample.
 *
 * @param labels each group's levels, joined by a colon; the first variable varies slowest
 * @param sample each row's group; empty without that frame
 * @param survey each row's group, -1 where its weight is zero; empty without that frame
 */
public record Groups(List<String> labels, int[] sample, int[] survey) {

  /** Groups the rows of one frame or both. A missing value is an error, unless its weight is 0. */
  public static Groups of(
      Formula formula,
      @Nullable Frame sample,
      @Nullable Frame survey,
      double @Nullable [] surveyWeights) {
    WeightedRows weighted =
        survey == null ? null : WeightedRows.of(survey, Objects.requireNonNull(surveyWeights));
    List<Frame> frames =
        Stream.of(sample, weighted == null ? null : weighted.frame())
            .filter(Objects::nonNull)
            .toList();
    Collection<Expr> variables = formula.terms(frames.get(0)).used().values();
    if (formula.hasResponse() || variables.isEmpty()) {
      throw new BadInputException(
          "`" + formula.option() + "` must name columns after the tilde, as in '~ region + size'.");
    }
    if (frames.size() == 2) {
      CommonTypes common = CommonTypes.of(frames.get(0), frames.get(1), variables);
      frames = List.of(common.sample(), common.survey());
    }
    Column.Categorical groups = null;
    for (Expr variable : variables) {
      Column.Categorical next = stacked(variable, frames);
      refuseTooMany(formula, next.levels().size());
      groups = groups == null ? next : crossed(formula, groups, next);
    }
    int[] codes = Objects.requireNonNull(groups).codes();
    int split = sample == null ? 0 : sample.rows();
    int[] rest = Arrays.copyOfRange(codes, split, codes.length);
    return new Groups(
        groups.levels(),
        Arrays.copyOf(codes, split),
        weighted == null ? rest : weighted.spread(rest, Column.MISSING));
  }

  private static Column.Categorical stacked(Expr variable, List<Frame> frames) {
    List<Column.Categorical> columns = new ArrayList<>();
    Set<String> levels = new LinkedHashSet<>();
    Evaluator learner = new Evaluator(frames.get(0));
    for (Frame frame : frames) {
      Column.Categorical column =
          (columns.isEmpty() ? learner : learner.appliedTo(frame)).column(variable).asCategorical();
      Variable.refuseMissing(variable.text(), column, frame);
      columns.add(column);
      levels.addAll(column.levels());
    }
    List<String> all = List.copyOf(levels);
    int[] codes =
        columns.stream()
            .flatMapToInt(column -> Arrays.stream(column.withLevels(all, false).codes()))
            .toArray();
    Column.Categorical stacked = new Column.Categorical(codes, all, false);
    return stacked.withLevels(stacked.usedLevels(), false);
  }

  private static Column.Categorical crossed(
      Formula formula, Column.Categorical outer, Column.Categorical inner) {
    int size = inner.levels().size();
    int[] codes = new int[outer.size()];
    BitSet seen = new BitSet();
    for (int i = 0; i < codes.length; i++) {
      codes[i] = outer.codes()[i] * size + inner.codes()[i];
      seen.set(codes[i]);
    }
    refuseTooMany(formula, seen.cardinality());
    int[] cells = seen.stream().toArray();
    Arrays.setAll(codes, i -> Arrays.binarySearch(cells, codes[i]));
    List<String> labels =
        Arrays.stream(cells)
            .mapToObj(c -> outer.levels().get(c / size) + ":" + inner.levels().get(c % size))
            .toList();
    return new Column.Categorical(codes, labels, false);
  }

  private static void refuseTooMany(Formula formula, int groups) {
    if (groups > Domains.MOST) {
      throw new BadInputException(
          "`%s` makes %s groups, and the limit is %s. Group by fewer or coarser columns."
              .formatted(formula.option(), groups, Domains.MOST));
    }
  }
}
