package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Models;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.table.Frame;

/**
 * All that was learned of the sample. Its parts are in the order of the problem's, and each turns
 * the rows in use of any chunk, an empty one too, into the same columns and codes.
 *
 * @param filter gives those rows, and their weights
 * @param intercepts for each outcome model, its random intercepts
 */
public record SampleCoding(
    RowFilter filter,
    List<TargetCoding> targets,
    List<MatrixCoding> models,
    List<List<GroupCoding>> intercepts,
    List<GroupCoding> breakdowns,
    List<MatrixCoding> auxiliaries)
    implements Serializable {

  /** Codes some of the rows in use, as a block that each pass sees afresh. */
  public Block block(Frame rows) {
    return new Block(
            filter.caseWeights(rows),
            rows.positions(),
            targets.stream().map(target -> target.apply(rows).values()).toList(),
            matrices(rows),
            breakdowns.stream().map(coding -> coding.apply(rows)).toList(),
            true)
        .withBase(filter.baseWeights(rows));
  }

  /** Returns the problem that was read with this coding, with other rows as its sample. */
  public Problem problem(Problem read, Frame rows, double[] weights) {
    List<ModelMatrix> matrices = matrices(rows);
    int firstOutcome = models.size() - intercepts.size();
    List<Model> coded = new ArrayList<>();
    for (Model old : read.models()) {
      int k = coded.size();
      List<Domains> groups =
          k < firstOutcome
              ? List.of()
              : groups(old.groups(), intercepts.get(k - firstOutcome), rows);
      coded.add(on(matrices.get(k), old, groups));
    }
    List<Auxiliary> held = new ArrayList<>();
    for (Auxiliary old : read.fitted().auxiliaries()) {
      Model own = on(auxiliaries.get(held.size()).apply(rows), old.own(), List.of());
      held.add(new Auxiliary(old.name(), own, old.columns()));
    }
    return Problem.inMemory(
            targets.stream().map(target -> target.apply(rows)).toList(),
            weights,
            rows.positions(),
            new Models(read.selection(), read.outcomes(), held, null, null).with(coded, null),
            read.reference(),
            groups(read.breakdowns(), breakdowns, rows),
            read.plan())
        .withBase(filter.baseWeights(rows));
  }

  private static Model on(ModelMatrix sample, Model old, List<Domains> groups) {
    return new Model(sample, old.reference(), groups, old.surveys(), old.terms());
  }

  private List<ModelMatrix> matrices(Frame rows) {
    IdentityHashMap<MatrixCoding, ModelMatrix> shared = new IdentityHashMap<>();
    return models.stream()
        .map(coding -> shared.computeIfAbsent(coding, c -> c.apply(rows)))
        .toList();
  }

  private static List<Domains> groups(List<Domains> old, List<GroupCoding> codings, Frame rows) {
    List<Domains> groups = new ArrayList<>();
    for (Domains each : old) {
      int[] codes = codings.get(groups.size()).apply(rows);
      groups.add(new Domains(each.name(), each.labels(), codes, each.referenceCodes()));
    }
    return groups;
  }
}
