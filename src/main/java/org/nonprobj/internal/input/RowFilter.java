package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nonprobj.NaAction;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.table.Frame;

/** Picks the rows of the sample that a fit uses, by {@code subset} and {@code na_action}. */
public final class RowFilter implements Serializable {
  private static final long serialVersionUID = 1;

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
    Frame frame = chunk.describedAs("the sample");
    if (formulas.subset() != null) {
      frame = frame.selectRows(Condition.rows("subset", formulas.subset(), frame));
    }
    Map<String, BitSet> targets =
        formulas.targets() == null ? Map.of() : formulas.targets().missingTargets(frame);
    Map<String, BitSet> covariates = new LinkedHashMap<>();
    Map<String, BitSet> groups = new LinkedHashMap<>();
    for (Formula model : formulas.models()) {
      covariates.putAll(model.missingCovariates(frame));
      groups.putAll(model.missingGroups(frame));
    }
    for (Formula strata : formulas.strata()) {
      groups.putAll(strata.missingCovariates(frame));
    }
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
            chunk.rows() - frame.rows(),
            omit ? missing.cardinality() : 0,
            uncovered.cardinality(),
            gaps,
            omit && formulas.naAction() == NaAction.FAIL
                ? frame.place(missing.nextSetBit(0))
                : null));
  }

  private static BitSet union(Map<String, BitSet> rows) {
    BitSet union = new BitSet();
    rows.values().forEach(union::or);
    return union;
  }
}
