package org.nonprobj.internal.problem;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.options.Words;

/**
 * One formula's columns in the non-probability sample and in the reference. Under {@code na.pass} a
 * value may be NaN and a code -1, until the engine fills them.
 *
 * @param groups the random intercepts, in the formula's order
 */
public record Model(ModelMatrix sample, ModelMatrix reference, List<Domains> groups) {
  /** Creates a model without random intercepts. */
  public Model(ModelMatrix sample, ModelMatrix reference) {
    this(sample, reference, List.of());
  }

  /** Returns the model with these random intercepts. */
  public Model withGroups(List<Domains> intercepts) {
    return new Model(sample, reference, intercepts);
  }

  /** Checks that both matrices have the same, distinct columns. */
  public Model {
    if (!sample.names().equals(reference.names())) {
      throw new BadInputException(
          "The two samples give different columns: "
              + Words.list(sample.names())
              + " and "
              + Words.list(reference.names())
              + ". Give each covariate the same type and levels in both.");
    }
    if (sample.columns() == 0) {
      throw new BadInputException("The model has no columns. Add an intercept or a covariate.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : sample.names()) {
      if (!seen.add(name)) {
        throw new BadInputException(
            "Two terms give a column named "
                + Words.quote(name)
                + ". Rename one of the variables.");
      }
    }
  }

  /** Returns these columns followed by those that only the other model has. */
  public Model union(Model other) {
    Set<String> own = new HashSet<>(sample.names());
    int[] extra =
        IntStream.range(0, other.sample.columns())
            .filter(j -> !own.contains(other.sample.names().get(j)))
            .toArray();
    return extra.length == 0
        ? this
        : new Model(
            sample.append(other.sample.selectColumns(extra)),
            reference.append(other.reference.selectColumns(extra)));
  }

  /** Says whether the other model has the same columns with the same values. */
  public boolean sameAs(Model other) {
    return sample.sameAs(other.sample) && reference.sameAs(other.reference);
  }
}
