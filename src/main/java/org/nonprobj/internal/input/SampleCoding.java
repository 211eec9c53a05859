package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.table.Frame;

/**
 * All that was learned of the sample. Its parts are in the order of the problem's, and each turns
 * the rows in use of any chunk, an empty one too, into the same columns and codes.
 *
 * @param filter gives those rows
 * @param caseWeights the name of their column, if there is one
 * @param intercepts for each outcome model, its random intercepts
 */
public record SampleCoding(
    RowFilter filter,
    @Nullable String caseWeights,
    List<TargetCoding> targets,
    @Nullable MatrixCoding selection,
    List<MatrixCoding> outcomes,
    List<List<GroupCoding>> intercepts,
    List<GroupCoding> breakdowns,
    List<MatrixCoding> auxiliaries)
    implements Serializable {
  /** Codes some of the rows in use, as a block that each pass sees afresh. */
  public Block block(Frame rows) {
    IdentityHashMap<MatrixCoding, ModelMatrix> shared = new IdentityHashMap<>();
    return new Block(
        caseWeights == null ? Vectors.filled(rows.rows(), 1) : rows.numbers(caseWeights),
        rowNumbers(rows),
        targets.stream().map(target -> target.apply(rows).values()).toList(),
        Stream.concat(Stream.ofNullable(selection), outcomes.stream())
            .map(coding -> shared.computeIfAbsent(coding, c -> c.apply(rows)))
            .toList(),
        breakdowns.stream().map(coding -> coding.apply(rows)).toList(),
        true);
  }

  /** Returns the problem that was read with this coding, with other rows as its sample. */
  public Problem problem(Problem read, Frame rows, double[] weights) {
    IdentityHashMap<MatrixCoding, ModelMatrix> shared = new IdentityHashMap<>();
    Model propensity =
        selection == null
            ? null
            : model(Objects.requireNonNull(read.selection()), selection, rows, shared);
    return new Problem(
        targets.stream().map(target -> target.apply(rows)).toList(),
        weights,
        rowNumbers(rows),
        propensity,
        IntStream.range(0, outcomes.size())
            .mapToObj(
                k ->
                    model(read.outcomes().get(k), outcomes.get(k), rows, shared)
                        .withGroups(
                            groups(read.outcomes().get(k).groups(), intercepts.get(k), rows)))
            .toList(),
        read.reference(),
        groups(read.breakdowns(), breakdowns, rows),
        IntStream.range(0, auxiliaries.size())
            .mapToObj(
                k -> {
                  Auxiliary old = read.auxiliaries().get(k);
                  Model own = model(old.own(), auxiliaries.get(k), rows, shared);
                  return new Auxiliary(old.name(), own, old.columns());
                })
            .toList(),
        read.settings());
  }

  private static int[] rowNumbers(Frame rows) {
    return IntStream.range(0, rows.rows()).map(i -> rows.rowNumber(i) - 1).toArray();
  }

  private static Model model(
      Model old,
      MatrixCoding coding,
      Frame rows,
      IdentityHashMap<MatrixCoding, ModelMatrix> shared) {
    ModelMatrix sample = shared.computeIfAbsent(coding, c -> c.apply(rows));
    return new Model(sample, old.reference(), old.groups(), old.surveys(), old.terms());
  }

  private static List<Domains> groups(List<Domains> old, List<GroupCoding> codings, Frame rows) {
    return IntStream.range(0, old.size())
        .mapToObj(
            k ->
                new Domains(
                    old.get(k).name(),
                    old.get(k).labels(),
                    codings.get(k).apply(rows),
                    old.get(k).referenceCodes()))
        .toList();
  }
}
