package org.nonprobj.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;

/**
 * Picks a few rows that show every level and group of some formulas, so that a coding can be
 * learned without the whole sample. The level rows of several chunks' level rows are those of all.
 */
public final class LevelRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** Values of a number that has a margin, enough to show a term that the margin cannot serve. */
  private static final int VALUES = 200;

  private final List<Key> keys = new ArrayList<>();
  private final @Nullable Margins margins;

  /**
   * Variables whose combinations are wanted. Numbers count as levels only when {@code grouping}.
   */
  private record Key(List<Expr> variables, boolean grouping, boolean banded, int most)
      implements Serializable {}

  /**
   * Prepares the search.
   *
   * @param schema the sample's columns, on any rows or none
   * @param models the formulas of models
   */
  public LevelRows(
      Frame schema,
      List<Frame> surveys,
      @Nullable Margins given,
      @Nullable Formula targets,
      List<Formula> models,
      List<Formula> strata) {
    margins = given == null ? null : given.on(schema, Run.serial(0));
    Set<String> read = new LinkedHashSet<>();
    if (targets != null) {
      targets.targets().forEach(target -> add(List.of(target), false));
    }
    for (Formula model : models) {
      Terms terms = model.terms(schema);
      terms.used().forEach(variable -> add(List.of(Polynomials.argument(variable)), false));
      terms.groups().forEach(group -> add(group, true));
      read.addAll(Formula.columns(terms.used(), schema));
    }
    strata.forEach(formula -> add(formula.variables(schema), true));
    for (String name : read) {
      Predicate<Frame> text =
          survey -> survey.has(name) && survey.stored(name) instanceof Categorical;
      add(List.of(new Expr.Name(name)), surveys.stream().anyMatch(text));
    }
    for (List<String> term : margins == null ? List.<List<String>>of() : margins.terms()) {
      List<Expr> names = term.stream().filter(read::contains).<Expr>map(Expr.Name::new).toList();
      add(names, true);
      names.forEach(name -> keys.add(new Key(List.of(name), true, false, VALUES)));
    }
  }

  private void add(List<Expr> variables, boolean grouping) {
    keys.add(new Key(variables, grouping, true, Domains.MOST + 1));
    if (variables.size() > 1) {
      // A row that lacks one variable can be the only one with a level of another.
      variables.forEach(variable -> add(List.of(variable), true));
    }
  }

  /** Returns the positions, ascending, of the level rows among some of the rows in use. */
  public int[] among(Frame chunk) {
    BitSet rows = new BitSet();
    for (Key key : keys) {
      long[] cells = new long[chunk.rows()];
      for (Expr variable : key.variables) {
        Column column =
            key.banded && margins != null && variable instanceof Expr.Name name
                ? margins.recode(name.name(), chunk)
                : variable instanceof Expr.Name name
                    ? chunk.stored(name.name())
                    : Formula.values(variable, chunk);
        if (column instanceof Column.Numeric && !key.grouping) {
          Arrays.setAll(cells, i -> column.isMissing(i) ? 0 : 1);
        } else {
          Categorical levels = column.asCategorical();
          Arrays.setAll(
              cells, i -> cells[i] * (levels.levels().size() + 1) + levels.codes()[i] + 1);
        }
      }
      Set<Long> seen = new HashSet<>();
      for (int i = 0; i < cells.length && seen.size() <= key.most; i++) {
        if (seen.add(cells[i])) {
          rows.set(i);
        }
      }
    }
    return rows.stream().toArray();
  }
}
