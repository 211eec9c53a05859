package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;

/**
 * Numbers the combinations of some variables that occur in the sample or in the first survey. A
 * label joins a group's levels by a colon, and the first variable varies slowest.
 *
 * @param levels those of each variable
 * @param cells for each variable after the first, the pairs of an earlier group and a level that
 *     occur
 */
public record GroupCoding(
    String option,
    List<Expr> variables,
    ColumnTypes types,
    Evaluator.Lessons lessons,
    boolean gaps,
    List<List<String>> levels,
    List<int[]> cells)
    implements Serializable {
  /** A coding, with the groups of the rows that it was learned on. */
  public record Learned(GroupCoding coding, Domains domains) {}

  /**
   * Learns the domains of a formula such as {@code ~ region + size}.
   *
   * @param inSurvey whether the survey must know them; otherwise it is grouped if it can be
   */
  public static Learned domains(Formula formula, Samples samples, boolean inSurvey, Run run) {
    List<Expr> variables = formula.variables(samples.sample());
    if (variables.isEmpty()) {
      throw badInput(
          "`%s` must name columns after the tilde, as in '~ region + size'.", formula.option());
    }
    boolean shared =
        !samples.surveys().isEmpty()
            && !samples.pooled()
            && (inSurvey
                || samples.columns(variables).stream()
                    .allMatch(samples.surveys().get(0).frame()::has));
    return learn(formula.option(), variables, samples, shared, samples.gaps(), run);
  }

  /** Learns the groups of each random intercept of a formula. None may be missing. */
  public static List<Learned> intercepts(Formula formula, Samples samples, Run run) {
    boolean shared = !samples.surveys().isEmpty() && !samples.pooled();
    return formula.terms(samples.sample()).groups().stream()
        .map(variables -> learn(formula.option(), variables, samples, shared, false, run))
        .toList();
  }

  private static Learned learn(
      String option, List<Expr> variables, Samples samples, boolean shared, boolean gaps, Run run) {
    ColumnTypes.Aligned frames =
        ColumnTypes.learn(samples, variables, shared ? List.of(variables) : List.of());
    Evaluator learner = frames.learner();
    // The level rows of a sample in chunks show no more groups than there may be domains.
    int most =
        option.equals("strata") || samples.whole() != null ? Domains.MOST : Integer.MAX_VALUE;
    List<List<String>> levels = new ArrayList<>();
    List<int[]> cells = new ArrayList<>();
    GroupCoding coding =
        new GroupCoding(option, variables, frames.types(), learner.lessons(), gaps, levels, cells);
    Categorical groups = null;
    for (Expr variable : variables) {
      Column own = coding.values(variable, learner);
      Column both = own;
      if (shared) {
        Column given = coding.values(variable, frames.onSurvey(0));
        boolean whole = samples.whole() == null;
        both = Column.stack(own, frames.withSurvey(0).group(variable, own, given, whole, run));
      }
      Categorical next = both.asCategorical();
      List<String> used = next.usedLevels();
      // Text has no order of its own, so a level of the survey alone takes its place among the
      // others.
      boolean sorts =
          own instanceof Categorical text && text.text() && text.usedLevels().size() < used.size();
      next = next.withLevels(sorts ? Levels.sorted(used) : used, false);
      coding.refuseTooMany(next.levels().size(), most);
      levels.add(next.levels());
      if (groups != null) {
        cells.add(coding.occurring(groups, next, most));
      }
      groups = groups == null ? next : crossed(groups, next, cells.get(cells.size() - 1));
    }
    int[] codes = Objects.requireNonNull(groups).codes();
    int split = learner.frame().rows();
    int[] surveyed = Arrays.copyOfRange(codes, split, codes.length);
    int[] reference = shared ? samples.surveys().get(0).spread(surveyed, Column.MISSING) : null;
    String name = variables.stream().map(Expr::label).collect(Collectors.joining(":"));
    return new Learned(
        coding, new Domains(name, groups.levels(), Arrays.copyOf(codes, split), reference));
  }

  /** Returns the group of some of the sample's rows in use, or -1 where a variable is missing. */
  public int[] apply(Frame chunk) {
    Evaluator evaluator = lessons.on(types.conform(chunk));
    Categorical groups = null;
    for (int k = 0; k < variables.size(); k++) {
      Categorical given = values(variables.get(k), evaluator).asCategorical();
      Categorical next = Variable.onLevels(variables.get(k).text(), given, levels.get(k), chunk);
      groups = groups == null ? next : crossed(groups, next, cells.get(k - 1));
    }
    return Objects.requireNonNull(groups).codes();
  }

  private Column values(Expr variable, Evaluator evaluator) {
    Column column = evaluator.column(variable);
    if (!gaps) {
      Variable.refuseMissing(variable.text(), column, evaluator.frame(), option.equals("strata"));
    }
    return column;
  }

  private static int pair(Categorical outer, Categorical inner, int row) {
    return outer.isMissing(row) || inner.isMissing(row)
        ? Column.MISSING
        : outer.codes()[row] * inner.levels().size() + inner.codes()[row];
  }

  private int[] occurring(Categorical outer, Categorical inner, int most) {
    refuseTooMany((long) outer.levels().size() * inner.levels().size(), Integer.MAX_VALUE);
    BitSet seen = new BitSet();
    IntStream.range(0, outer.size())
        .map(i -> pair(outer, inner, i))
        .filter(p -> p >= 0)
        .forEach(seen::set);
    refuseTooMany(seen.cardinality(), most);
    return seen.stream().toArray();
  }

  private static Categorical crossed(Categorical outer, Categorical inner, int[] pairs) {
    int size = inner.levels().size();
    int[] codes = new int[outer.size()];
    for (int i = 0; i < codes.length; i++) {
      int pair = pair(outer, inner, i);
      codes[i] = pair < 0 ? Column.MISSING : Arrays.binarySearch(pairs, pair);
      if (pair >= 0 && codes[i] < 0) {
        throw badInput(
            "The sample has a new group since it was first read. Keep the data fixed during a"
                + " fit.");
      }
    }
    List<String> labels =
        Arrays.stream(pairs)
            .mapToObj(c -> outer.levels().get(c / size) + ":" + inner.levels().get(c % size))
            .toList();
    return new Categorical(codes, labels, false);
  }

  private void refuseTooMany(long groups, int limit) {
    if (groups > limit) {
      throw badInput(
          "`%s` makes %s groups, and the limit is %s. Group by fewer or coarser columns.",
          option, groups, limit);
    }
  }
}
