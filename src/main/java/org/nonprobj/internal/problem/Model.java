package org.nonprobj.internal.problem;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Term;

/**
 * One formula's columns in the non-probability sample and in the reference. Under {@code na.pass} a
 * value may be NaN and a code -1, until the engine fills them.
 *
 * @param reference a survey's rows, or one row of means for known totals or several references
 * @param groups the random intercepts, in the formula's order
 * @param surveys the columns in each survey, with their gaps
 * @param terms the columns as people see them
 */
public record Model(
    ModelMatrix sample,
    ModelMatrix reference,
    List<Domains> groups,
    List<ModelMatrix> surveys,
    List<Term> terms) {
  /** Creates the model of a sample and one survey. */
  public Model(ModelMatrix sample, ModelMatrix survey) {
    this(sample, survey, List.of(), List.of(survey), Term.of(sample));
  }

  /** Returns the model with these random intercepts. */
  public Model withGroups(List<Domains> intercepts) {
    return new Model(sample, reference, intercepts, surveys, terms);
  }

  /** Checks that both matrices have the same, distinct columns. */
  public Model {
    if (!sample.names().equals(reference.names())) {
      throw badInput(
          "The two samples give different columns: %s and %s. Give each covariate the same type and"
              + " levels in both.",
          sample.names(), reference.names());
    }
    if (sample.columns() == 0) {
      throw badInput("The model has no columns. Add an intercept or a covariate.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : sample.names()) {
      if (!seen.add(name)) {
        throw badInput("Two terms give a column named '%s'. Rename one of the variables.", name);
      }
    }
  }

  /** Returns these columns followed by those that only the other model has. */
  public Model union(Model other) {
    ModelMatrix columns = sample.union(other.sample);
    if (columns.columns() == sample.columns()) {
      return this;
    }
    List<Term> all = new ArrayList<>(terms);
    for (Term term : other.terms) {
      if (terms.stream().noneMatch(own -> own.label().equals(term.label()))) {
        int[] moved =
            Arrays.stream(term.columns())
                .map(j -> j < 0 ? j : columns.names().indexOf(other.sample.names().get(j)))
                .toArray();
        all.add(new Term(term.label(), term.levels(), moved, term.factor()));
      }
    }
    return new Model(
        columns,
        reference.union(other.reference),
        groups,
        IntStream.range(0, surveys.size())
            .mapToObj(s -> surveys.get(s).union(other.surveys.get(s)))
            .toList(),
        all);
  }

  /** Says whether the other model has the same columns with the same values. */
  public boolean sameAs(Model other) {
    return sample.sameAs(other.sample) && reference.sameAs(other.reference);
  }
}
