package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.NaAction;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Picks the rows of the sample that a fit uses, by {@code subset}, base weight and {@code
 * na_action}.
 */
public final class RowFilter implements Serializable {
  private static final long serialVersionUID = 1;

  private static final double LARGEST_BASE = 1e100;

  private final Formulas formulas;

  /**
   * The rows in use, and the count of the others.
   *
   * @param rows they keep their numbers, which {@link Frame#rowNumber} gives
   */
  public record Kept(Frame rows, Dropped dropped) {}

  RowFilter(Formulas formulas) {
    this.formulas = formulas;
  }

  /** Filters the sample or a chunk of it. */
  public Kept apply(Frame chunk) {
    Frame frame = chunk;
    Request.ByRow<int[]> subset = formulas.subset();
    if (subset != null) {
      frame =
          frame.selectRows(
              subset.given() != null
                  ? subset.given()
                  : Condition.rows("subset", subset.text(), frame));
    }
    int inside = frame.rows();
    frame = withBaseWeight(frame);
    Map<String, BitSet> targets = new LinkedHashMap<>();
    Map<String, SoleAnswer> answers = new LinkedHashMap<>();
    for (Expr target : formulas.targetVariables()) {
      Column values = Formula.values(target, frame);
      targets.putIfAbsent(target.label(), values.gaps());
      answers.put(target.label(), SoleAnswer.of(values));
    }
    Map<String, BitSet> covariates = gaps(formulas.covariates(frame), frame);
    Map<String, BitSet> groups = gaps(formulas.groups(frame), frame);
    BitSet uncovered = union(covariates);
    BitSet missing = union(targets);
    missing.or(union(groups));
    missing.or(uncovered);
    // Rows without a covariate or without any target would go whatever else they lacked.
    BitSet useless = new BitSet();
    useless.set(0, targets.isEmpty() ? 0 : frame.rows());
    targets.values().forEach(useless::and);
    useless.or(uncovered);
    Map<String, Dropped.Gaps> gaps = new LinkedHashMap<>();
    for (Map<String, BitSet> role : List.of(targets, groups, covariates)) {
      role.forEach(
          (name, rows) -> {
            BitSet needless = (BitSet) rows.clone();
            needless.andNot(useless);
            gaps.put(name, new Dropped.Gaps(rows.cardinality(), !needless.isEmpty()));
          });
    }
    boolean omit = formulas.naAction() != NaAction.PASS && !missing.isEmpty();
    return new Kept(
        omit
            ? frame.selectRows(
                IntStream.range(0, frame.rows()).filter(i -> !missing.get(i)).toArray())
            : frame,
        new Dropped(
            chunk.rows(),
            chunk.rows() - inside,
            inside - frame.rows(),
            omit ? missing.cardinality() : 0,
            uncovered.cardinality(),
            gaps,
            answers,
            omit && formulas.naAction() == NaAction.FAIL
                ? frame.place(missing.nextSetBit(0))
                : null));
  }

  private Frame withBaseWeight(Frame frame) {
    double[] base = baseWeights(frame);
    if (base == null) {
      return frame;
    }
    for (int i = 0; i < base.length; i++) {
      if (!(base[i] == 0 || (base[i] >= 1 / LARGEST_BASE && base[i] <= LARGEST_BASE))) {
        throw badInput(
            "`base_weights` must be 0, or from 1e-100 to 1e100, but %s has %s. Correct the weight,"
                + " or leave such rows out with `subset`.",
            frame.place(i), Double.isNaN(base[i]) ? "none" : Words.number(base[i]));
      }
    }
    return frame.selectRows(Vectors.support(base));
  }

  /** Returns the case weights of some of the sample's rows. */
  double[] caseWeights(Frame rows) {
    Request.ByRow<double[]> weights = formulas.caseWeights();
    return weights == null ? Vectors.filled(rows.rows(), 1) : numbers(weights, rows);
  }

  /** Returns their base weights, if they have any. */
  double @Nullable [] baseWeights(Frame rows) {
    Request.ByRow<double[]> weights = formulas.baseWeights();
    return weights == null ? null : numbers(weights, rows);
  }

  private static double[] numbers(Request.ByRow<double[]> weights, Frame rows) {
    double[] given = weights.given();
    int[] positions = rows.positions();
    return given == null
        ? rows.numbers(weights.text())
        : positions == null ? given : Vectors.gather(given, positions);
  }

  /** Returns the rows that lack each variable, by its name. */
  static Map<String, BitSet> gaps(List<Expr> variables, Frame frame) {
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    variables.forEach(
        v -> gaps.computeIfAbsent(v.label(), name -> Formula.values(v, frame).gaps()));
    return gaps;
  }

  static BitSet union(Map<String, BitSet> rows) {
    BitSet union = new BitSet();
    rows.values().forEach(union::or);
    return union;
  }
}
